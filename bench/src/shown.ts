import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { type SeenPost, until } from '@chat/testkit';
import type { Side } from './networks.js';
import { marksIn } from './talk.js';

const PATIENCE_MS = 120_000;

/** Waits until a side's posts pass a check. Looking takes at most a quarter of the time, as the fakes share this process. */
export function untilPosts(
  { network }: Side,
  check: (posts: readonly SeenPost[]) => unknown,
): Promise<unknown> {
  let pauseMs = 0;
  return until(async () => {
    await sleep(pauseMs);
    const began = performance.now();
    try {
      await check((await network?.posts()) ?? []);
      return true;
    } finally {
      pauseMs = 3 * (performance.now() - began);
    }
  }, PATIENCE_MS);
}

/** Waits until the lines with these marks show on a side, and by default in this order. A quotation may repeat one. */
export function showsAll(side: Side, marks: readonly string[], isOrdered = true): Promise<unknown> {
  const wanted = new Set(marks);
  return untilPosts(side, (posts) => {
    const shown = [...new Set(posts.flatMap(({ text }) => marksIn(text)))].filter((mark) => wanted.has(mark));
    assert.equal(shown.length, marks.length, `${side.pid} shows ${shown.length} of ${marks.length} lines`);
    assert.ok(!isOrdered || shown.join() === marks.join(), `${side.pid} keeps the order`);
  });
}
