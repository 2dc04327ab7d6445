import { statSync } from 'node:fs';
import { ChatError, describeError } from '@chat/api';
import type { Assignment } from './assignment.js';
import type { Catalogue, Declared } from './catalogue.js';
import { configPlaces, readConfigFile } from './config-file.js';
import { type CfgFile, listEtc, readEtc } from './etc-folder.js';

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
export class Sources {
  files: readonly CfgFile[] = [];
  /** Why a whole source could not be read. */
  problems: readonly string[] = [];
  /** What `fingerprint` was just before the last reading. */
  readAt = '';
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
    this.readAt = this.fingerprint();
    try {
      this.files = readEtc(this.options.etc);
    } catch (error) {
      problems.push(describeError(error));
    }
    try {
      this.#configFile = await readConfigFile(this.options.config);
    } catch (error) {
      problems.push(describeError(error));
    }
    this.problems = problems;
  }

  /** Changes whenever a file that matters appears, changes or goes. */
  fingerprint(): string {
    try {
      const stamps = [...listEtc(this.options.etc), ...configPlaces(this.options.config)].map((path) => {
        try {
          const stats = statSync(path, { throwIfNoEntry: false });
          return stats ? `${path} ${stats.ino} ${stats.size} ${stats.ctimeMs}` : '';
        } catch (error) {
          return describeError(error);
        }
      });
      return stamps.join();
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
    return { byPid, warnings: [...unknown.values()] };
  }
}
