import { expect, test } from '@jest/globals';
import { readMarkdown } from '../../../src/posting/markdown.js';
import { markdownOf, openText } from './spans.js';

const read = (typed: string) => ({ text: '', formatted: readMarkdown(typed) });

test.each([
  '**bold *and* more** ~~no~~ ||the *butler*||',
  '`` a`b `` and [a label](<https://example.org/a_(b)>)',
  '````js\n```\n*x*\n````\nafter',
  '> quoted\n> lines\n\nand an answer',
  '\\*not bold\\* \\|\\|open\\|\\| \\_x\\_ snake_case C:\\\\dir &amp;amp; <b>',
  '\\# 1\n\n\\> 2',
  '- one\n- two\n\n1. first',
  '1\\) no list\n\n\\+ nor this\n\nabove\n\\===',
  '||https://example.org/__init__.py|| **https://example.org/a** https://example.org/ä?b=%C3%A4',
])('an edit that changes nothing keeps %j as it is', (typed) => {
  const message = read(typed);
  expect(readMarkdown(markdownOf(message))).toEqual(message.formatted);
});

test('an address keeps its marks, and a spoiler around it holds', () => {
  expect(openText(read('https://x.org/__init__.py ||https://x.org/end|| ~~https://x.org/a~~.'))).toBe(
    'https://x.org/__init__.py [spoiler] ~https://x.org/a~.',
  );
});
