import { expect, test } from '@jest/globals';
import {
  always,
  MARKUP,
  plainTexts,
  secrets,
  seen,
  shown,
  text,
  texts,
  UNCLOSED,
  WORDS,
} from '../formatted/samples.fixture.js';
import { asFormatted, concealed, plainOf } from '../index.js';
import { readDiscord, writeDiscord } from './index.js';

const names = { network: 'net', user: () => '*Bob*', role: () => 'ops', channel: () => undefined };
const back = (formatted) => readDiscord(writeDiscord(formatted), names);

test.each([
  [
    '**a** *b* _c_ __d__ ~~e~~ ||f|| `*g*`',
    '{bold:a} {italic:b} {italic:c} {underline:d} {strike:e} {spoiler:f} {code:*g*}',
  ],
  ['***a*** ***b** c* *d **e***', '{bold:{italic:a}} {italic:{bold:b} c} {italic:d {bold:e}}'],
  ['see ```js\nlet a\n``` ``a`b``', 'see {pre js:let a} {code:a`b}'],
  ['> a\n> b\nc\n>>> d\ne', '{quote:a\nb}\nc\n{quote:d\ne}'],
  ['# Title\n-# small\n- item', '{bold:Title}\nsmall\n- item'],
  [
    '[docs](<https://a.example/b_(c)>) <https://b.example>',
    '{link https://a.example/b_(c):docs} https://b.example',
  ],
  ['<@1> <@&2> <#3> </ban:4>', '{mention 1:@*Bob*} @ops #unknown-channel /ban'],
  ['<t:1700000000:F> <:sad:123> :tada: \\*a\\*', '2023-11-14 22:13 UTC :sad: 🎉 *a*'],
  ['||https://a.example|| ||a\nb||', '{spoiler:https://a.example} {spoiler:a\nb}'],
  ['# a ||b\nc||', '{bold:a }{spoiler:b\nc}'],
])('reads %j', (source, expected) => expect(shown(readDiscord(source, names))).toBe(expected));

test.each([
  'snake_case_name',
  '_private and snake_case',
  '2 * 3 * 4',
  '<b>',
  'https://a.example/_b_/*c*',
  '¯\\_(ツ)_/¯',
  '12:100:45',
  '>_<',
])('reads %s as it was typed', (typed) => expect(shown(readDiscord(typed))).toBe(typed));

test.each([
  ['{bold:{italic:a}} b{italic:c}d', '**_a_** b*c*d'],
  ['<bob> {quote:a\n{quote:b}}', '\\<bob> \n> a\n> \\> b'],
  ['{pre:a *b*} {code:`}', '```\na *b*\n``` `` ` ``'],
  ['{link:a]} {mention:@Bob} @everyone', '[a\\]](https://a.example/x) <@42> @everyone'],
  ['https://a.example/b_c. https://a.example{spoiler:b}', 'https://a.example/b_c. <https://a.example>||b||'],
  ['{bold:see https://a.example}', '**see https://a.example**'],
])('writes %j', (source, expected) => expect(writeDiscord(text(source))).toBe(expected));

test('no text becomes markup', () => {
  always(plainTexts(), (typed) => expect(back(asFormatted(typed))).toEqual(asFormatted(typed)));
});

test('what is written reads the same', () => {
  const same = (formatted) => expect(seen(back(formatted))).toEqual(seen(formatted));
  always(texts(['bold', 'italic', 'underline', 'strike', 'spoiler', 'code', 'pre', 'link'], WORDS), same);
  // A style is left out around an address that has its mark.
  always(
    texts(
      ['bold', 'underline', 'strike', 'spoiler'],
      MARKUP.filter((piece) => !piece.includes('://')),
    ),
    same,
  );
});

test('no hidden text appears outside its spoiler', () => {
  always(secrets, (secret) => expect(plainOf(concealed(back(secret)))).not.toContain('§'));
});

test('marks that never close do not overflow the stack', () => {
  for (const source of UNCLOSED) expect(readDiscord(`${source}z`).text).toContain('z');
});

test('an address keeps its closing bracket before a mark', () => {
  expect(writeDiscord(text('https://a.example/Hub_(chat){bold:!}'))).toBe(
    '<https://a.example/Hub_(chat)>**!**',
  );
  expect(writeDiscord(text('(https://a.example/b){bold:!}'))).toBe('(<https://a.example/b>)**!**');
});
