import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { clockTime, didYouMean, plainText } from './index.js';

test.each([
  ['\x1b[1;31mred\x1b[0m \x9b2J', 'red '],
  ['\x1b]0;title\x07a\x1b]8;;link\x1b\\b', 'ab'],
  ['a\r\nb\rc\u2028d\u0085e', 'a\nb\nc\nd\ne'],
  ['\0\x07\x7f\u202eabc\u2066', 'abc'],
  ['tab\tä 👩‍👩‍👧', 'tab\tä 👩‍👩‍👧'],
])('plain text of %j is %j', (text, plain) => {
  expect(plainText(text)).toBe(plain);
});

test('plain text has no control character, however sequences are nested', () => {
  const unit = fc.constantFrom(...'\x1b\x9b\x07\0\r\n[]\\;1mJa');
  const isPlain = (text) => !/\p{Cc}/u.test(plainText(text).replaceAll('\n', ''));
  fc.assert(fc.property(fc.string({ unit }), isPlain), { seed: 1, numRuns: 1_000 });
});

test('the clock shows local time, padded', () => {
  expect(clockTime(new Date(2020, 0, 2, 3, 4, 5).getTime())).toBe('03:04:05');
});

test.each([
  ['sever', 'server'],
  ['PORT', 'port'],
  ['prot', 'port'],
  ['channels', 'channels'],
])('takes %s for %s', (word, meant) => {
  expect(didYouMean(word, ['server', 'port', 'channel', 'channels'])).toBe(` Did you mean "${meant}"?`);
});

test.each(['', 'x', 'colour'])('suggests nothing for %p', (word) => {
  expect(didYouMean(word, ['server', 'port'])).toBe('');
});
