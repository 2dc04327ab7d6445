import type { LogLevel } from '@chat/api';
import type { SourceOptions } from './config/sources.js';

/** What the command line asks for. */
export interface Flags extends SourceOptions {
  /** A subcommand and its arguments. Empty to run the hub. */
  readonly words: readonly string[];
  /** The flags that the subcommand declares. */
  readonly ownFlags: Readonly<Record<string, boolean>>;
  readonly data: string;
  readonly headless?: boolean | undefined;
  /** Undefined leaves it to whether anything is configured. */
  readonly sandbox?: boolean | undefined;
  readonly 'log-level': LogLevel;
  readonly 'log-format': 'text' | 'json';
}

/** What a flag is if it is not given. They stand apart from the parser, which a plain start does not load. */
export const DEFAULTS = { etc: 'etc', data: 'data', 'log-level': 'info', 'log-format': 'text' } as const;
