import { expect, test } from '@jest/globals';
import { RE2JS } from 're2js';
import { joinGoPatterns, replacementOf } from './go-pattern.js';

test.each([
  ['bot', ['abbot'], ['Bot']],
  ['(?i)spam (?i)^eggs', ['SPAM', 'Eggs'], ['no eggs']],
  ['(?i)spam[a-c] ^eggs', ['SPAMB', 'eggs'], ['EGGS', 'spamd']],
  ['a(?i:b)c (x(?i)y)z', ['aBc', 'xYz'], ['aBC', 'xYZ']],
  ['(?P<n>a)b (?P<n>c)d', ['ab', 'cd'], ['ad']],
  ['\\Q[a] ^b', ['[a]', 'b'], ['a', 'ab']],
  ['(?s)a.b (?m)^c$ d.e', ['a\nb', 'x\nc\ny'], ['d\ne']],
  ['/x/ {y}', ['/x/', '{y}'], ['x']],
])('%s matches what it does in Go', (patterns, hits, misses) => {
  const { pattern, refused } = joinGoPatterns(patterns.split(' '));
  expect(refused).toEqual([]);
  expect([...hits, ...misses].filter((text) => RE2JS.compile(pattern).matcher(text).find())).toEqual(hits);
});

test('what Go refuses never matched, and is not carried', () => {
  expect(joinGoPatterns(['*bot', 'a(?=b)', '(a)\\1', 'fine', '[a', '(a', 'a\\'])).toEqual({
    pattern: 'fine',
    refused: [0, 1, 2, 4, 5, 6],
  });
});

test.each([
  ['$1 ${2}0 $0', '$1 $20 $0'],
  ['$1st $01 $7 ${none} $constructor.', '    .'],
  ['$word ${word}s', '$2 $2s'],
  ['$$1 $ ${ 5$', '$$1 $$ $${ 5$$'],
])("Go's replacement %j becomes %j", (template, expected) => {
  expect(replacementOf(template, RE2JS.compile('(a)(?P<word>b)'))).toBe(expected);
});

test('a replacement with a tenth group has no translation', () => {
  expect(replacementOf('$10', RE2JS.compile('(a)'.repeat(10)))).toBeUndefined();
});
