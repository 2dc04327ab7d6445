import { expect, test } from '@jest/globals';
import { Arrivals, hasPassed, NumberSet } from './verdict.js';

function judge(accepted: number[], heard: (number | 'gap')[]) {
  const [set, arrivals] = [new NumberSet(), new Arrivals()];
  for (const number of accepted) set.add(number);
  for (const each of heard) {
    if (each === 'gap') arrivals.announcement();
    else arrivals.message(each);
  }
  const verdict = arrivals.judge(set);
  return { ...verdict, passed: hasPassed(verdict) };
}

test('allows repeats, and messages whose acceptance was never seen', () => {
  expect(judge([1, 2, 4_000], [1, 2, 1, 2, 3, 4_000])).toEqual({
    arrived: 3,
    missingUnannounced: { count: 0, first: [] },
    missingAnnounced: 0,
    outOfOrder: { count: 0, first: [] },
    duplicates: 2,
    unconfirmed: 1,
    passed: true,
  });
});

test('fails for what is missing, and for what first arrived too late', () => {
  expect(judge([1, 2, 3], [1, 2])).toMatchObject({ missingUnannounced: { first: [3] }, passed: false });
  expect(judge([1, 2, 3, 4], [1, 4, 2, 3])).toMatchObject({ outOfOrder: { first: [2, 3] }, passed: false });
});

test('an announcement covers the gap that it stands in, also among repeats', () => {
  expect(judge([1, 2, 3, 4], [1, 'gap', 1, 4])).toMatchObject({ missingAnnounced: 2, passed: true });
});

test.each<(number | 'gap')[]>([
  [1, 'gap', 2, 4, 5],
  [1, 2, 4, 'gap', 5],
])('an announcement elsewhere does not: %s %s %s %s %s', (...heard) => {
  expect(judge([1, 2, 3, 4, 5], heard)).toMatchObject({ missingUnannounced: { first: [3] }, passed: false });
});

test('nor does it excuse a message that comes late', () => {
  expect(judge([1, 2, 3], [1, 'gap', 3, 2])).toMatchObject({ outOfOrder: { first: [2] }, passed: false });
});
