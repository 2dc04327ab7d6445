import type { Component } from './component.js';

/** A subcommand that a bundle adds to the app's command line, such as `chat-all export`. No hub runs meanwhile. */
export interface Subcommand {
  readonly name: string;
  readonly summary: string;
  /** Positional arguments: `<required>` or `[optional]`. */
  readonly parameters?: string;
  /** A rejection is shown as one message, and the exit status is 1. */
  run(args: readonly string[], context: { readonly dataDir: string }): Promise<void>;
}

/** The default export of a package that plugs into a hub. */
export interface Bundle {
  readonly components: readonly Component[];
  readonly subcommands?: readonly Subcommand[];
}

/** Declares a bundle. Its name and version are those of its package. */
export function defineBundle(bundle: Bundle): Bundle {
  return bundle;
}
