import { expect, test } from '@jest/globals';
import { parseAssignments, parseCount, splitWords } from './arguments.js';

test.each([
  ['  a   b ', ['a', 'b']],
  [`"my folder" 'x y'`, ['my folder', 'x y']],
  [`format="<{sender}> {message}" a=''`, ['format=<{sender}> {message}', 'a=']],
  [`a='say "hi"' b=it's c=C:\\dir\\ "d=e f"`, ['a=say "hi"', "b=it's", 'c=C:\\dir\\', 'd=e f']],
  ['channel=#a,#b token=x=="', ['channel=#a,#b', 'token=x=="']],
])('splits %s', (text, words) => {
  expect(splitWords(text)).toEqual(words);
});

test.each(['a="open', `'open`, 'a="b"c'])('refuses the quote in %s', (text) => {
  expect(() => splitWords(text)).toThrow('A quote is not closed');
});

test('does not repeat a word that is no assignment', () => {
  expect(parseAssignments(['a=b=c', 'd='])).toEqual({ a: 'b=c', d: '' });
  expect(() => parseAssignments(['password=', 'hunter2'])).toThrow(
    /^Setting 2 is not KEY=VALUE(?!.*hunter2)/,
  );
});

test.each(['0', '1001', '-1', '1e2', 'ten'])('refuses the count %s', (word) => {
  expect(() => parseCount(word)).toThrow('from 1 to 1000');
});
