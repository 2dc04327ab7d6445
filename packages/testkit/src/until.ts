import { setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '@chat/api';

/** What a block of assertions gives. */
type Nothing = ReturnType<() => void>;

/** Matches only a result such as `Item | undefined`. */
type Search<T> = [T] extends [Nothing] ? never : undefined extends T ? unknown : never;

/** @deprecated This check may give `undefined`, which passes at once. End it with `?? false`. */
export function until<T>(
  check: (() => T | Promise<T>) & Search<T>,
  timeoutMs?: number,
): Promise<Exclude<T, false | null>>;
/**
 * Waits until `check` returns without throwing, and with anything but `false` or `null`, so it can hold
 * assertions or a condition. When time runs out (default 20 s), rejects with the last failure.
 */
// eslint-disable-next-line @typescript-eslint/unified-signatures -- only the first is deprecated
export function until<T>(check: () => T | Promise<T>, timeoutMs?: number): Promise<Exclude<T, false | null>>;
export async function until(check: () => unknown, timeoutMs = 20_000): Promise<unknown> {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    let failure = `${check.toString()} stayed false`;
    try {
      const result = await check();
      if (result !== false && result !== null) return result;
    } catch (error) {
      failure = describeError(error);
    }
    if (performance.now() > deadline) throw new Error(`Gave up after ${timeoutMs} ms: ${failure}`);
    await sleep(10);
  }
}
