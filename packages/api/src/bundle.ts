import type { Component } from './component.js';
import type { KeptData } from './kept-data.js';

/** A subcommand that a bundle adds to the app's command line, such as `chat-all export`. No hub runs meanwhile. */
export interface Subcommand {
  readonly name: string;
  readonly summary: string;
  /**
   * Positional arguments: `<required>` or `[optional]`. Or `[words..]` alone, which takes the rest of the command
   * line from its first word on as it is, flags included.
   */
  readonly parameters?: string;
  /** Flags that take no value, each with its line of help: `{ 'dry-run': 'Write nothing' }`. */
  readonly flags?: Readonly<Record<string, string>>;
  /** Resolves to the exit status, or to nothing for 0. A rejection is shown as one message, and the status is 1. */
  run(args: readonly string[], context: SubcommandContext): Promise<void> | Promise<number | undefined>;
}

/** What the rest of the command line means for a subcommand. */
export interface SubcommandContext {
  /** The absolute paths of `--data` and `--etc`. The folders may not exist. */
  readonly dataDir: string;
  readonly etcDir: string;
  /** The app's command, for messages: `chat-all`. */
  readonly program: string;
  /** Whether each of its own flags was given. */
  readonly flags: Readonly<Record<string, boolean>>;
  /** The text of a user's file in UTF-8, UTF-16 or Windows-1252, piece by piece. It throws at bytes that are none. */
  readonly textOf: (input: AsyncIterable<Buffer>) => AsyncIterable<string>;
  /** Shows how far it is, in one line and only on a terminal. Call it without a text before printing anything else. */
  readonly progress: (text?: string) => void;
  /** Loads the app's bundles, and gives the `data` of each. Rejects if one does not load. */
  readonly keptData: () => Promise<readonly KeptData[]>;
}

/** The default export of a package that plugs into a hub. */
export interface Bundle {
  readonly components: readonly Component[];
  readonly subcommands?: readonly Subcommand[];
  readonly data?: KeptData;
}

/** Declares a bundle. Its name and version are those of its package. */
export function defineBundle(bundle: Bundle): Bundle {
  return bundle;
}
