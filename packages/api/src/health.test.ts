import { expect, test } from '@jest/globals';
import { createHealth } from './index.js';

test('starts as connecting, and tells watchers of real changes until they leave', () => {
  const health = createHealth();
  expect(health.current).toEqual({ state: 'connecting' });
  const seen = [];
  const leave = health.watch((now) => seen.push(now));
  for (const reason of ['refused', 'refused', 'timed out']) health.set('down', reason);
  health.set('up');
  leave();
  health.set('down');
  expect(seen).toEqual([
    { state: 'down', reason: 'refused' },
    { state: 'down', reason: 'timed out' },
    { state: 'up' },
  ]);
});
