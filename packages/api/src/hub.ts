import type { LogLevel } from './logger.js';
import { defineService } from './service.js';

/** The running application. Like all services of the host, it is there before any bundle starts. */
export interface Hub {
  /** The absolute path of the folder for a bundle's files. It may not exist yet, or be read-only. */
  readonly dataDir: string;
  /** True if no bundle may use the terminal. */
  readonly headless: boolean;
  /** Resolves once start-up has settled. Awaiting it inside `activate` would wait for oneself. */
  readonly ready: Promise<void>;
  /** Shows a line to whoever runs the hub, and keeps it out of the log. */
  announce(text: string): void;
  /**
   * Takes out of a text each secret of the settings, and what came from `${env:}` or `${file:}`. Every error, reason and
   * problem passes through it on its way to a person; the log does that itself. Names, such as a room's, need not.
   */
  readonly mask: (text: string) => string;
  /**
   * Stops the hub after a bounded wait for what is undelivered. A number is the exit status. A text is a failure:
   * the hub shows it, and stops at once with status 1.
   */
  stop(outcome?: number | string): void;
  /** The folder whose bundles are installed at every start, as users know it: `etc/bundles`. */
  readonly bundlesDir: string;
  /** The bundles whose latest code is not in use. `Components.watch` tells of changes. */
  brokenBundles(): readonly BrokenBundle[];
}

/** A bundle that did not load, or whose update did not start. */
export interface BrokenBundle {
  readonly name: string;
  /** Whole sentences: the file and line where they are known, the cause, and whether an earlier version runs on. */
  readonly problem: string;
}

export const Hub = defineService<Hub>('Hub');

/** One line of the log. */
export interface LogEntry {
  readonly time: number;
  readonly level: LogLevel;
  /** The component that wrote it. */
  readonly source: string;
  readonly text: string;
}

/** The hub's log. */
export interface Log {
  level: LogLevel;
  /** The newest entries, oldest first; the last 1,000 are kept. */
  tail(count: number): readonly LogEntry[];
}

export const Log = defineService<Log>('Log');
