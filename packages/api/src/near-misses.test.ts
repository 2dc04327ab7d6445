import { expect, test } from '@jest/globals';
import { nearMisses } from './near-misses.js';

test.each([
  ['dev', 'Dev'],
  ['dev', '#dev'],
  ['büro', 'buro'],
  ['main', 'mian'],
  ['general', 'generall'],
])('takes %s for what %s means', (meant, typed) => {
  expect([...nearMisses([meant, 'other', typed])]).toEqual([[typed, meant]]);
});

test('leaves names alone that are short, numbered or lettered', () => {
  expect(nearMisses(['dev', 'des', 'floor1', 'floor2', 'floor12', 'team-a', 'team-b']).size).toBe(0);
});
