import type { LogLevel } from '@chat/api';
import type { SourceOptions } from './config/sources.js';
import type { LogFormat } from './log/log-choices.js';

/** What the command line asks for. */
export interface Flags extends SourceOptions {
  /** A subcommand and its arguments. Empty to run the hub. */
  readonly words: readonly string[];
  /** The flags that the subcommand declares. */
  readonly ownFlags: Readonly<Record<string, boolean>>;
  readonly data: string;
  readonly headless: boolean;
  /** Undefined leaves it to whether anything is configured. */
  readonly sandbox: boolean | undefined;
  readonly logLevel: LogLevel;
  readonly logFormat: LogFormat;
}

export const DEFAULT_FLAGS: Flags = {
  words: [],
  ownFlags: {},
  etc: 'etc',
  config: undefined,
  set: [],
  data: 'data',
  headless: false,
  sandbox: undefined,
  logLevel: 'info',
  logFormat: 'text',
};
