import { expect, test } from '@jest/globals';
import { judge } from './verdict.js';

test('allows repeats, and messages whose acceptance was never seen', () => {
  expect(judge([1, 2, 4], [1, 2, 1, 2, 3, 4])).toEqual({
    accepted: 3,
    missing: [],
    outOfOrder: [],
    duplicates: 2,
    unconfirmed: 1,
  });
});

test('finds what is missing, and what first arrived too late', () => {
  expect(judge([1, 2, 3, 4, 5], [1, 4, 2, 3])).toMatchObject({ missing: [5], outOfOrder: [2, 3] });
});
