import { join, resolve } from 'node:path';
import { ChatError, describeError } from '@chat/api';
import { entriesOf, fingerprintOf, type Watched } from '@chat/api/files';
import { readText } from '../text-file.js';
import type { Assignment } from './assignment.js';
import type { Catalogue, Declared } from './catalogue.js';
import { configPlaces, readConfigFile } from './config-file.js';
import { type CfgFile, cfgFile, isCfg, misnamed } from './etc-folder.js';

/** Where the command line says that settings are. */
export interface SourceOptions {
  readonly etc: string;
  readonly config: string | undefined;
  readonly set: readonly Assignment[];
}

/** All that was said about one PID, weakest first. */
export interface Gathered {
  readonly declared: Declared;
  readonly assignments: Assignment[];
}

/** The three places of settings, as last read. One that cannot be read keeps what it had. */
export class Sources implements Watched {
  files: readonly CfgFile[] = [];
  /** Why a whole source could not be read. */
  problems: readonly string[] = [];
  /** About whole files that could be read. */
  warnings: readonly string[] = [];
  readAt = '';
  /** The paths in the etc folder that are not read. */
  #others: readonly string[] = [];
  #configFile: readonly Assignment[] = [];

  constructor(readonly options: SourceOptions) {}

  /** At start-up there is nothing to fall back on, so a source that cannot be read is fatal. */
  static async open(options: SourceOptions): Promise<Sources> {
    const sources = new Sources(options);
    await sources.read();
    if (sources.problems.length > 0) throw new ChatError('UNREADABLE_CONFIG', sources.problems.join('\n'));
    return sources;
  }

  get isEmpty(): boolean {
    return this.files.length + this.#configFile.length + this.options.set.length === 0;
  }

  async read(): Promise<void> {
    const problems: string[] = [];
    const warnings: string[] = [];
    const warn = (warning: string): void => void warnings.push(warning);
    this.readAt = this.fingerprint();
    try {
      const paths = this.#listEtc();
      this.files = paths.filter(isCfg).map((path) => cfgFile(path, () => readText(path, warn)));
      this.#others = paths.filter(
        (path) => !isCfg(path) && !configPlaces(this.options.config).includes(resolve(path)),
      );
    } catch (error) {
      problems.push(describeError(error));
    }
    try {
      this.#configFile = await readConfigFile(this.options.config, warn);
    } catch (error) {
      problems.push(describeError(error));
    }
    this.problems = problems;
    this.warnings = warnings;
  }

  fingerprint(): string {
    try {
      const paths = this.#listEtc();
      return paths.join() + fingerprintOf([...paths.filter(isCfg), ...configPlaces(this.options.config)]);
    } catch (error) {
      return describeError(error);
    }
  }

  /** Sorts everything by PID. `files` stands in for etc/, to try an edit out. */
  gather(catalogue: Catalogue, files = this.files): { byPid: Map<string, Gathered>; warnings: string[] } {
    const byPid = new Map<string, Gathered>();
    const unknown = new Map<string, string>();
    const all = [
      ...this.#configFile.map((qualified) => catalogue.split(qualified)),
      ...files.flatMap(({ pid, assignments }) => assignments.map((assignment) => [pid, assignment] as const)),
      ...this.options.set.map((qualified) => catalogue.split(qualified)),
    ];
    for (const [written, assignment] of all) {
      try {
        const { pid, declared } = catalogue.lookUp(written);
        const gathered = byPid.get(pid) ?? { declared, assignments: [] };
        byPid.set(pid, gathered);
        gathered.assignments.push(assignment);
      } catch (error) {
        if (!unknown.has(written)) unknown.set(written, `${assignment.source}: ${describeError(error)}`);
      }
    }
    const unread = this.#others.flatMap((path) => misnamed(path, catalogue) ?? []);
    return { byPid, warnings: [...unread, ...unknown.values()] };
  }

  #listEtc(): string[] {
    return entriesOf(this.options.etc).map(({ name }) => join(this.options.etc, name));
  }
}
