import { describeError } from './error.js';
import { type HealthReporter, watcherFailed } from './health.js';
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
interface ConnectionOptions {
  /** The far side as users know it, such as `IRC server irc.example.org:6697`. */
  readonly name: string;
  readonly signal: AbortSignal;
  readonly health: HealthReporter;
  readonly log?: Logger | undefined;
  readonly backoff?: Backoff | undefined;
}

/** A connection that ends sooner counts as a failed attempt, so a flapping peer is not hammered. */
const STABLE_MS = 10_000;
const LONGEST_PAUSE_MS = 86_400_000;

/**
 * Runs `connect` again and again, with back-off, until `signal` aborts. `connect` calls `up` once it is usable,
 * and settles when its connection is over or `signal` aborts. An outage costs one warning for each new reason.
 * An error with a `retryAfterMs` makes the next pause at least that long.
 */
export async function keepConnected(
  { name, signal, health, log, backoff }: ConnectionOptions,
  connect: (up: () => void) => Promise<unknown>,
): Promise<void> {
  const stopped = (): boolean => signal.aborted;
  const reported = new Set<string>();
  const show: HealthReporter['set'] = (state, reason) => {
    try {
      health.set(state, reason);
    } catch (error) {
      log?.error(watcherFailed(error));
    }
  };
  let failures = 0;
  while (!stopped()) {
    let upSince = Infinity;
    let reason = 'the connection was closed';
    let leastPause = 0;
    try {
      await connect(() => {
        upSince = performance.now();
        show('up');
        log?.info(`Connected to ${name}.`);
      });
    } catch (error) {
      reason = describeError(error).replace(/\.$/, '');
      leastPause = Math.min(
        Number((Object(error) as { retryAfterMs?: unknown }).retryAfterMs) || 0,
        LONGEST_PAUSE_MS,
      );
    }
    if (stopped()) return;
    if (performance.now() - upSince > STABLE_MS) {
      failures = 0;
      reported.clear();
    }
    const isNews = reported.size < 3 && !reported.has(reason);
    if (isNews) reported.add(reason);
    log?.[isNews ? 'warn' : 'debug'](`No connection to ${name}: ${reason}. Trying again in the background.`);
    show('down', reason);
    await pause(Math.max(leastPause, backoffDelay(++failures, backoff)), signal);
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
