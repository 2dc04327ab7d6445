import { setTimeout as sleep } from 'node:timers/promises';
import { backoffDelay } from '../../reconnect.js';

const LONGEST_WAIT_MS = 3_600_000;

/** A rate limit: nothing was done. The engine waits, as long as the network says, and then joins the lines that have piled up. */
export class TryAgain extends Error {
  constructor(
    reason: string,
    readonly retryAfterMs?: number,
  ) {
    super(reason);
  }
}

/** The hub cannot speak here now. The reason shows in `status`, and the messages wait for a slow retry. */
export class EndpointDown extends Error {
  constructor(
    reason: string,
    readonly retryAfterMs?: number,
  ) {
    super(reason);
  }
}

/** The network will never take this message. It is counted, and those behind it go on. */
export class Refused extends Error {
  /** The caller of `onMessage` finds `kind` in the error's code, behind the network's name: `IRC_REFUSED`. */
  constructor(
    reason: string,
    readonly kind = 'REFUSED',
  ) {
    super(reason);
  }
}

/** The post is no longer there, as a moderator has removed it. It stays so, whatever its author changes. */
export class Gone extends Refused {}

/** Whether the network has said to wait, and so has made no post. */
export function isDelay(error: unknown): error is TryAgain | EndpointDown {
  return error instanceof TryAgain || error instanceof EndpointDown;
}

/** The pause after so many failures in a row: what the network has asked for, or else one that grows. */
export function pauseAfter(error: unknown, failures: number, usualMs = backoffDelay(failures)): number {
  const asked = isDelay(error) ? (error.retryAfterMs ?? 0) : 0;
  return asked > 0 ? Math.min(asked, LONGEST_WAIT_MS) : usualMs;
}

/** Repeats a call that only reads, for as long as it meets a rate limit. Writes are the engine's to repeat. */
export async function patiently<T>(signal: AbortSignal, call: () => Promise<T>): Promise<T> {
  for (let failures = 1; ; failures++) {
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof TryAgain)) throw error;
      await sleep(pauseAfter(error, failures), undefined, { signal });
    }
  }
}
