import { setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '@chat/api';

/**
 * Waits until `check` returns without throwing, and with anything but `false` or `null`, so it can hold
 * assertions or a condition. `undefined` passes: write `found ?? false`. When time runs out (default 20 s), rejects with the last failure.
 */
export async function until<T>(
  check: () => T | Promise<T>,
  timeoutMs = 20_000,
): Promise<Exclude<T, false | null>> {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    let failure = `${check.toString()} stayed false`;
    try {
      const result = await check();
      if (result !== false && result !== null) return result as Exclude<T, false | null>;
    } catch (error) {
      failure = describeError(error);
    }
    if (performance.now() > deadline) throw new Error(`Gave up after ${timeoutMs} ms: ${failure}`);
    await sleep(10);
  }
}
