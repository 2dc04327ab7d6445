import { expect, test } from '@jest/globals';
import { asFormatted, joinFormatted, marked, plainOf } from '@chat/api';
import { reading } from '@chat/rig/mattermost/reading';
import fc from 'fast-check';
import { shown, UNCLOSED } from '../../api/src/formatted/samples.fixture.js';
import { emojiOf, nameOf } from './emoji.js';
import { readMarkdown, writeMarkdown } from './markdown.js';

const write = (...parts) => writeMarkdown(joinFormatted(parts), (author) => author).replaceAll('\u200b', '·');
const as = (type, text, more = {}) => marked(text, { type, ...more });

test.each([
  ['a || b || c', 'a || b || c'],
  [
    'see https://a.example/__init__.py?a=*b*&c=%C3%A4 now',
    'see https://a.example/__init__.py?a=*b*&c=%C3%A4 now',
  ],
  [':tada: :+1_medium_skin_tone: :our_logo: `:tada:` 1:100:2', '🎉 👍🏽 :our_logo: {code::tada:} 1:100:2'],
  ['https://a.example/:tada:/b', 'https://a.example/:tada:/b'],
  ['![](https://a.example/b.gif)', 'https://a.example/b.gif'],
  ['@bob ~town-square <b>', '@bob ~town-square <b>'],
  ['[todo]: fix', '[todo]: fix'],
  ['+', '+'],
  ['>', '>'],
  ['```one two', '{pre:one two}'],
  ['```\na\n```\n```one\ntwo```', '{pre:a}\n{pre:one\ntwo```}'],
])('reads %s', (source, expected) => expect(shown(readMarkdown(source))).toBe(expected));

test.each([
  ['snake_case C:\\Users a@b.example $5 1 < 2', 'snake_case C:\\Users a@b.example $5 1 < 2'],
  ['# a\n- b\n1. c\n    d\n===', '\\# a\n\\- b\n1\\. c\n&#32;   d\n&#61;=='],
  ['https://a.example/id_ ok', '<https://a.example/id_> ok'],
  ['https://a.example@all', '·[https·://a.example@·all](https://a.example@all)'],
  ['https://münchen.example/a_b', 'https://münchen.example/a_b'],
  ['https://a.example/@bob!', '·[https·://a.example/@·bob](https://a.example/%40bob)\\!'],
  ['www.a.example/~b www.a.example', '·[www.a.example/\\~b](http://www.a.example/~b) www.a.example'],
  ['www.a.example!', '·[www.a.example](http://www.a.example)\\!'],
  ['\\https://a.example', '&#92;https://a.example'],
  ['ftp://a.example/~b https://a.example/b。c', '<ftp://a.example/~b> <https://a.example/b>。c'],
  ['a␤bob: hi\n\u00a0# b', 'a&#9252;bob: hi\n&#160;# b'],
  ['$a$ <b> &amp; :tada:', '&#36;a$ &#60;b> &#38;amp; &#58;tada:'],
  ['(https://a.example/@bob), https://a.example/b_(c)', '(https://a.example/@bob), https://a.example/b_(c)'],
  [
    'https://a_b.example/@all .@here @devs',
    '·[https·://a_b.example/@·all](https://a_b.example/%40all) .@·here @·devs',
  ],
])('writes plain text with the escapes that the web app knows: %s', (text, expected) =>
  expect(write(text)).toBe(expected),
);

test('ends a quotation, an address and a code block where they end', () => {
  expect(write(as('quote', 'a'), '\nb')).toBe('> a\n\nb');
  expect(write(as('bold', 'https://a.example/b'))).toBe('**·<https://a.example/b>·**');
  expect(write(as('italic', 'a*b'))).toBe('*a&#42;b*');
  expect(write('ann: ', as('pre', '```\n@all', { language: 'js' }))).toBe('ann: \n````js\n```\n@all\n````');
  expect(write('look!', as('link', 'a', { url: 'https://a.example/(b)' }))).toBe(
    'look\\![a](https://a.example/%28b%29)',
  );
});

test('calls no crowd from code behind an address, nor through an account that has its name', () => {
  expect(write('https://a.example/b', as('code', 'x @all'))).toBe('https://a.example/bx @·all');
  const link = (label, url) => as('link', label, { url });
  expect(write(link('a]:', 'https://a.example'), as('code', 'x @all'))).toContain('@·all');
  expect(write('www.a.example', link('a b', 'https://a.example'), as('code', 'x @all'))).toContain('@·all');
  expect(write('www.a.example', link('a b', 'mailto:_@all,&#64;here'))).toContain('_%40all,%26#64;here');
  expect(write(as('mention', '@Bob', { network: '', author: 'here' }))).toBe('@·Bob');
  expect(write(as('mention', 'Bob', { network: '', author: 'bob.b' }), ': hi')).toBe('@bob.b: hi');
});

const PIECES = [
  ...'*_~`[]()<>!#|\\&-+=:.$"\n  aä1',
  '@all',
  '@here',
  '&amp;',
  '1. ',
  '```',
  'https://a.example/b_c',
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }).map((pieces) => pieces.join(''));
const part = fc
  .tuple(text, fc.subarray(['bold', 'italic', 'strike', 'code', 'pre', 'quote', 'link'], { maxLength: 2 }))
  .map(([words, types]) => marked(words, ...types.map((type) => ({ type, url: 'https://b.example' }))));

test('any text shows with its own signs and no others, and calls nobody', () => {
  // A link or a stroke that cannot be written is spelled out.
  const signs = (shownText) => shownText.replace(/[\s~]|\(https:\/\/b\.example\)/g, '');
  fc.assert(
    fc.property(fc.array(part, { maxLength: 4 }), (parts) => {
      const formatted = joinFormatted(parts);
      const { text: seen, words } = reading(writeMarkdown(formatted, () => undefined));
      expect(signs(seen)).toBe(signs(formatted.text));
      expect(words.filter((word) => /^@(all|here)$/.test(word))).toEqual([]);
    }),
    { seed: 1, numRuns: 2_000 },
  );
});

test('marks that never close lose no words', () => {
  for (const source of UNCLOSED) {
    expect(plainOf(readMarkdown(`${source}\nz`))).toContain('z');
    expect(write(asFormatted(`${source}\nz`))).toContain('z');
  }
});

test.each(['👍', '👍🏻', '👍🏼', '👍🏾', '❤️'])('%s keeps its meaning under its name', (emoji) =>
  expect(emojiOf(nameOf(emoji))).toBe(emoji),
);
