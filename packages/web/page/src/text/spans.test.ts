import { expect, test } from '@jest/globals';
import { readMarkdown } from '../../../src/posting/markdown.js';
import { markdownOf, openText, quotationOf } from './spans.js';

const read = (typed: string) => ({ text: '', formatted: readMarkdown(typed) });

test.each([
  '**bold *and* more** ~~no~~ ||the *butler*||',
  '`` a`b `` and [a label](<https://example.org/a_(b)>)',
  '````js\n```\n*x*\n````\nafter',
  '> quoted\n> lines\n\nand an answer',
  '\\*not bold\\* \\|\\|open\\|\\| \\_x\\_ snake_case C:\\\\dir &amp;amp; <b>',
  '\\# 1\n\n\\> 2',
  '> quoted\nand an answer',
  '\\*\\*\\*\n\n\\---\n\n2*3*4 __init__',
  '- one\n- two\n\n1. first',
  '1\\) no list\n\n\\+ nor this\n\nabove\n\\===',
  '||https://example.org/__init__.py|| **https://example.org/a** https://example.org/ä?b=%C3%A4',
])('an edit that changes nothing keeps %j as it is', (typed) => {
  const message = read(typed);
  expect(readMarkdown(markdownOf(message))).toEqual(message.formatted);
});

test.each([
  '2*3*4 is not 2**3**4, nor a*b*c',
  'see __init__.py',
  '3. third\n7. seventh\n   + 1\n* 2',
  '[1]: https://example.org/a',
  'if ok:\n    run()',
  'sum\n===',
  '```',
  '* * *',
  'curl x \\\n  -y',
  '>',
  '-',
])('%j arrives as it was typed', (typed) => expect(readMarkdown(typed).text).toBe(typed));

test('a quotation ends with its marks, and code may stand on the lines of its fences', () => {
  expect(readMarkdown('> yours\nmine').spans).toEqual([{ type: 'quote', start: 0, end: 5 }]);
  expect(readMarkdown('```ls -l\npwd```')).toEqual({
    text: 'ls -l\npwd',
    spans: [{ type: 'pre', start: 0, end: 9 }],
  });
});

test('a reply quotes no words that an edit has removed or hidden', () => {
  const reply = { quote: { username: 'ann', text: '4711' } };
  const quoted = (typed: string) =>
    quotationOf(reply, { ...read(typed), username: 'ann', edited: 'now' }).text;
  expect(['pin: 4711', 'pin: ||4711||', 'no pin'].map(quoted)).toEqual(['4711', 'pin: [spoiler]', 'no pin']);
});

test('an address keeps its marks, and a spoiler around it holds', () => {
  expect(openText(read('https://x.org/__init__.py ||https://x.org/end|| ~~https://x.org/a~~.'))).toBe(
    'https://x.org/__init__.py [spoiler] ~https://x.org/a~.',
  );
});
