import { setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '@chat/api';

/**
 * Waits until `check` gives a result, or until its assertions pass. `false` and `null` are no result, and neither is
 * `undefined` from a check that asserts nothing, such as a `find`. When time runs out, rejects with the last failure.
 */
export async function until<T>(
  check: () => T | Promise<T>,
  timeoutMs = 20_000,
): Promise<Exclude<T, false | null | undefined>> {
  const deadline = performance.now() + timeoutMs;
  const source = check.toString();
  for (let failure; ; await sleep(10)) {
    try {
      const before = expectations();
      const result: unknown = await check();
      const hasAsserted = /\b(assert|expect|throw)\b/.test(source) || expectations() > before;
      const passes = result === undefined ? hasAsserted : result !== false && result !== null;
      if (passes) return result as Exclude<T, false | null | undefined>;
      failure = `${source} stayed ${String(result)}`;
    } catch (error) {
      failure = describeError(error);
    }
    if (performance.now() > deadline) throw new Error(`Gave up after ${timeoutMs} ms: ${failure}`);
  }
}

/** How often the test has called `expect`, where its runner counts that. It shows the assertions inside a helper. */
function expectations(): number {
  const runner = globalThis as { expect?: { getState?(): { assertionCalls: number } } };
  return runner.expect?.getState?.().assertionCalls ?? 0;
}
