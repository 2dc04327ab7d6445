import { expect, test } from '@jest/globals';
import { completions, namePattern, searchPattern } from './words.js';

test('finds a name only as a word of its own, whatever signs it has', () => {
  expect('Ann: annoy Joann, @ann'.split(namePattern('ann')!)).toEqual([
    '',
    'Ann',
    ': annoy Joann, @',
    'ann',
    '',
  ]);
  expect(namePattern('a.b[m]')!.test('hi a.b[m]!')).toBe(true);
  expect(namePattern('a.b')!.test('axb')).toBe(false);
  expect(namePattern('')).toBeUndefined();
});

test('finds the words of a search at the start of a word', () => {
  expect('Deploy redeploy büro'.split(searchPattern('"dep" (bü')!)).toEqual([
    '',
    'Dep',
    'loy redeploy ',
    'bü',
    'ro',
  ]);
  expect(searchPattern('*')).toBeUndefined();
});

test('completes the last word to each name that starts with it', () => {
  const names = ['Alice', 'bob', 'alan', 'Alice'];
  expect(completions('al', names)).toEqual(['Alice: ', 'alan: ']);
  expect(completions('ask @B', names)).toEqual(['ask @bob ']);
  expect(completions('ask ', names)).toEqual([]);
});
