import { expect, test } from '@jest/globals';
import { SerialQueue } from './serial-queue.js';

test('runs one task at a time, in order, and goes on after one that fails', async () => {
  const queue = new SerialQueue();
  const ended = [];
  const results = Promise.allSettled([
    queue.run(() => new Promise(setImmediate).then(() => ended.push('slow'))),
    queue.run(() => Promise.reject(new Error('broken'))),
    queue.run(() => ended.push('quick')),
  ]);
  expect(queue.isIdle).toBe(false);
  expect(await results).toMatchObject([{ value: 1 }, { reason: { message: 'broken' } }, { value: 2 }]);
  expect(ended).toEqual(['slow', 'quick']);
  expect(queue.isIdle).toBe(true);
});
