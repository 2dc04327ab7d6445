import { expect, test } from '@jest/globals';
import { atLeastOne, defineService, many, one, optional } from './index.js';

test('two tokens with one id are equal, and cannot be changed', () => {
  expect(defineService('Clock')).toEqual(defineService('Clock'));
  expect(Object.isFrozen(defineService('Clock'))).toBe(true);
});

test.each([
  [one, '1..1'],
  [optional, '0..1'],
  [many, '0..n'],
  [atLeastOne, '1..n'],
])('%p refers with %s', (refer, cardinality) => {
  const [service, filter] = [defineService('Clock'), { zone: 'UTC' }];
  expect(refer(service, filter)).toEqual({ service, cardinality, filter });
});
