import { expect, test } from '@jest/globals';
import MarkdownIt from 'markdown-it';
import { shown, UNCLOSED } from '../formatted/samples.fixture.js';
import { markdownReader } from './index.js';

const read = markdownReader(new MarkdownIt());

test.each([
  ['**a** *b* ~~c~~ `d`\ne\n\nf', '{bold:a} {italic:b} {strike:c} {code:d}\ne\n\nf'],
  ['||a **b|| c** \\|\\| `||` ||', '{spoiler:a {bold:b}}{bold: c} || {code:||} ||'],
  ['# T\n> a\n\n```js\n  b\n```\nc', '{bold:T}\n{quote:a}\n{pre js:  b}\nc'],
  ['3. a\n   - b\n4. c', '3. a\n  - b\n4. c'],
  ['a | b\n--|--\n1 | 2', 'a | b\n1 | 2'],
  [
    '[a](https://a.example) ![b](https://a.example/b.png) [c](/d)',
    '{link https://a.example:a} {link https://a.example/b.png:b} c (/d)',
  ],
  ['![](https://a.example/b.gif)', '{link https://a.example/b.gif:https://a.example/b.gif}'],
  ['snake_case_name 2 * 3 * 4 <b> &amp;', 'snake_case_name 2 * 3 * 4 <b> &'],
  ['> '.repeat(200) + '||a||', '> '.repeat(200) + '{spoiler:a}'],
])('reads %#', (source, expected) => expect(shown(read(source))).toBe(expected));

test('marks that never close lose no words', () => {
  for (const source of UNCLOSED) expect(read(`${source}\nz`).text).toContain('z');
});

test('bars stay text for a network without spoilers', () => {
  const plain = markdownReader(new MarkdownIt(), { hasSpoilers: false });
  expect(shown(plain('a || b || c'))).toBe('a || b || c');
});
