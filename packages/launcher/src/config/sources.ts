import { basename, join, resolve } from 'node:path';
import { ChatError, describeError } from '@chat/api';
import { entriesOf, fingerprintOf, shownPath, type Watched } from '@chat/api/files';
import { readText } from '../text-file.js';
import type { Assignment } from './assignment.js';
import { parseCfg } from './cfg-format.js';
import { configPlaces, readConfigFile } from './config-file.js';

/** Where the command line says that settings are. */
export interface SourceOptions {
  readonly etc: string;
  readonly config?: string | undefined;
  readonly set?: readonly Assignment[];
}

/** The three places of settings, as last read. One that cannot be read keeps what it had. */
export class Sources implements Watched {
  /** Each `<pid>.cfg`, by its path. */
  files: ReadonlyMap<string, readonly Assignment[]> = new Map();
  /** Why a whole source could not be read. */
  problems: readonly string[] = [];
  /** About whole files that could be read. */
  warnings: readonly string[] = [];
  readAt = '';
  /** The paths in the etc folder that are not read. */
  others: readonly string[] = [];
  configFile: readonly Assignment[] = [];

  constructor(readonly options: SourceOptions) {}

  /** At start-up there is nothing to fall back on, so a source that cannot be read is fatal. */
  static async open(options: SourceOptions): Promise<Sources> {
    const sources = new Sources(options);
    await sources.read();
    if (sources.problems.length > 0) throw new ChatError('UNREADABLE_CONFIG', sources.problems.join('\n'));
    return sources;
  }

  get isEmpty(): boolean {
    return this.files.size + this.configFile.length === 0 && !this.options.set?.length;
  }

  async read(): Promise<void> {
    const problems: string[] = [];
    const warnings: string[] = [];
    const warn = (warning: string): void => void warnings.push(warning);
    this.readAt = this.fingerprint();
    try {
      const paths = this.#listEtc();
      this.files = new Map(
        paths.filter(isCfg).map((path) => [path, cfgFile(path, () => readText(path, warn))]),
      );
      const places = configPlaces(this.options.config);
      this.others = paths.filter((path) => !isCfg(path) && !places.includes(resolve(path)));
    } catch (error) {
      problems.push(describeError(error));
    }
    try {
      this.configFile = await readConfigFile(this.options.config, warn);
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

  #listEtc(): string[] {
    return entriesOf(this.options.etc).map(({ name }) => join(this.options.etc, name));
  }
}

function isCfg(path: string): boolean {
  return /\.cfg$/i.test(path);
}

/** The PID of a `.cfg`, as its name spells it. */
export function pidOf(path: string): string {
  return basename(path).replace(/\.cfg$/i, '');
}

/** What cannot be read or parsed becomes the file's problem. */
export function cfgFile(path: string, read: () => string): Assignment[] {
  const mention = { pid: pidOf(path), key: '', value: '', source: shownPath(path) };
  try {
    return [mention, ...parseCfg(read(), mention.source).map((line) => ({ ...mention, ...line }))];
  } catch (error) {
    return [{ ...mention, problem: describeError(error) }];
  }
}
