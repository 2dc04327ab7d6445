import assert from 'node:assert/strict';
import { expect, test } from '@jest/globals';
import { until } from './until.js';

test('waits until a search finds something', async () => {
  const list = [];
  const found = until(() => list.find((item) => item === 'late'));
  setImmediate(() => list.push('late'));
  expect(await found).toBe('late');
});

test('names a search that never finds anything', async () => {
  await expect(until(() => [].at(0), 0)).rejects.toThrow(/\[\]\.at\(0\) stayed undefined/);
});

test('waits for assertions to pass, also those in a helper', async () => {
  let tries = 0;
  const inHelper = () => expect(++tries).toBe(2);
  await until(() => inHelper());
  await until(() => assert.equal(++tries, 4));
  expect(tries).toBe(4);
});
