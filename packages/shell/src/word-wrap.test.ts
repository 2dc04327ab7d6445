import { expect, test } from '@jest/globals';
import { wordWrapped } from './layout.js';

test.each([
  ['a line that just fits', 'one two three four x', 'one two three four x'],
  ['a sentence', 'one two three four five\nsix', 'one two three four\n  five\nsix'],
  ['an indented line', '  one two three four five', '  one two three four\n    five'],
  ['a message', '03:04:05 ada: one two three', '03:04:05 ada: one\n         | two three'],
  ['its later line', '         | one two three', '         | one two\n         | three'],
  ['colour', '\x1b[2m03:04:05\x1b[0m ada: one two', '\x1b[2m03:04:05\x1b[0m ada: one\n         | two'],
  ['wide letters', '日本日本日本 😀😀😀😀', '日本日本日本\n  😀😀😀😀'],
  [
    'a long link',
    'see https://example.org/a/b/c now or later',
    'see\n  https://example.org/a/b/c\n  now or later',
  ],
  ['JSON', '{"reason":"one two three four"}', '{"reason":"one two three four"}'],
])('fits %s to 20 columns', (_, text, expected) => {
  expect(wordWrapped(text, 20)).toBe(expected);
});
