// What `@chat/testkit` means in this repository's tests: the testkit, with an `until` that cannot pass by accident.
import { expect } from '@jest/globals';
import { until as lenientUntil } from '../../packages/testkit/src/until.js';

export * from '../../packages/testkit/src/index.js';

/**
 * The testkit's `until` takes `undefined` for a block of assertions that passed, and so also passes on a
 * `list.find(…)` that found nothing. This one takes `undefined` only from a check that does assert.
 */
export function until<T>(check: () => T | Promise<T>, timeoutMs?: number) {
  const source = check.toString();
  const assertsWithoutJest = /\b(assert|throw)\b/.test(source);
  return lenientUntil(async () => {
    const before = expect.getState().assertionCalls;
    const result = await check();
    const hasAsserted = assertsWithoutJest || expect.getState().assertionCalls > before;
    if (result === false || result === null || (result === undefined && !hasAsserted)) {
      throw new Error(`${source} stayed ${String(result)}`);
    }
    return result;
  }, timeoutMs);
}
