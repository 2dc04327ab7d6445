import { type BrickDaemonOptions, startDaemon } from './daemon.js';

/** A running simulator, as far as other packages' tests may rely on it. */
export interface BrickDaemon {
  /** The settings of the PID `tf` that reach it, without the secret. */
  readonly settings: { readonly host: string; readonly port: number };
  /** The rows of the first display. */
  readonly screen: readonly string[];
  motion(): void;
  press(button: number): Promise<void>;
  /** Cuts its connections and stops listening, until `open`. */
  close(): Promise<void>;
  open(): Promise<void>;
}

/** Starts a simulated Brick Daemon on a loopback port. End it with `close`. */
export function startBrickDaemon(options: BrickDaemonOptions = {}): Promise<BrickDaemon> {
  return startDaemon(options);
}
