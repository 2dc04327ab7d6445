import { describeError } from './error.js';
import type { HealthReporter } from './health.js';
import type { Logger } from './logger.js';

/** The first and the longest pause between attempts. Defaults: 500 ms and 30 s. */
export interface Backoff {
  readonly firstMs?: number | undefined;
  readonly maxMs?: number | undefined;
}

/** The pause after so many failures in a row: doubling, capped, and up to a quarter shorter at random. */
export function backoffDelay(failures: number, { firstMs = 500, maxMs = 30_000 }: Backoff = {}): number {
  return Math.min(maxMs, firstMs * 2 ** Math.max(0, failures - 1)) * (1 - Math.random() / 4);
}

/** Who connects, until when, and where to report. */
export interface ConnectionOptions {
  /** The far side as users know it, such as `IRC server irc.example.org:6697`. */
  readonly name: string;
  readonly signal: AbortSignal;
  readonly health: HealthReporter;
  readonly log?: Logger | undefined;
  readonly backoff?: Backoff | undefined;
}

/** A connection that ends sooner counts as a failed attempt, so a flapping peer is not hammered. */
const STABLE_MS = 10_000;

/**
 * Runs `connect` again and again, with back-off, until `signal` aborts. `connect` calls `up` once it is usable,
 * and settles when its connection is over or `signal` aborts. An outage costs one warning for each new reason.
 */
export async function keepConnected(
  { name, signal, health, log, backoff }: ConnectionOptions,
  connect: (up: () => void) => Promise<unknown>,
): Promise<void> {
  const stopped = (): boolean => signal.aborted;
  const reported = new Set<string>();
  let failures = 0;
  while (!stopped()) {
    let upSince = Infinity;
    let reason = 'the connection was closed';
    try {
      await connect(() => {
        upSince = performance.now();
        health.set('up');
        log?.info(`Connected to ${name}.`);
      });
    } catch (error) {
      reason = describeError(error).replace(/\.$/, '');
    }
    if (stopped()) return;
    if (performance.now() - upSince > STABLE_MS) {
      failures = 0;
      reported.clear();
    }
    const isNews = reported.size < 3 && !reported.has(reason);
    if (isNews) reported.add(reason);
    log?.[isNews ? 'warn' : 'debug'](`No connection to ${name}: ${reason}. Trying again in the background.`);
    health.set('down', reason);
    await pause(backoffDelay(++failures, backoff), signal);
  }
}

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, signal.aborted ? 0 : ms);
    signal.addEventListener('abort', end);
  });
}
