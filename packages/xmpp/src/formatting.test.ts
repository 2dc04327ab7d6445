import { asFormatted, concealed, plainOf } from '@chat/api';
import { expect, test } from '@jest/globals';
import {
  always,
  plainTexts,
  secrets,
  seen,
  shown,
  text,
  texts,
  UNCLOSED,
} from '../../api/src/formatted/samples.fixture.js';
import { readXmpp, writeXmpp } from './formatting.js';

test.each([
  ['*a _b_* ~c~d `*e*` *_f_*', '{bold:a {italic:b}} {strike:c}d {code:*e*} {bold:{italic:f}}'],
  ['>a\n>> b\nc', '{quote:a\n{quote:b}}\nc'],
  ['```js\n*a*\n```\n> ```\n> b\nc', '{pre js:*a*}\n{quote:{pre:b}}\nc'],
])('reads %j', (body, expected) => expect(shown(readXmpp({ body }))).toBe(expected));

test.each(['snake_case_name', '2 * 3 * 4', '****', '*a *b', '*a\nb*', 'https://a.example/_b_', '```a```'])(
  'reads %j as it was typed',
  (body) => {
    expect(shown(readXmpp({ body }))).toBe(body);
  },
);

test.each(['_private_name', '_see https://a.example/b_c'])('%j keeps its underscores, both ways', (body) => {
  expect(shown(readXmpp({ body }))).toBe(body);
  expect(writeXmpp(asFormatted(body))).toMatchObject({ body, unstyled: true });
});

test('the only word of a code block is not taken for its language', () => {
  expect(shown(readXmpp({ body: '```hunter2\n```' }))).toBe('{pre:hunter2}');
});

test('a spoiler hides the whole body, after its hint', () => {
  expect(shown(readXmpp({ body: '*a*', spoiler: 'The end', unstyled: true }))).toBe('The end {spoiler:*a*}');
});

test.each([
  ['{bold:a \nb} c{italic:d} e{strike:f}', { body: '*a* \n*b* cd e~f~', unstyled: false }],
  ['bob: {pre:a}', { body: 'bob: \n```\na\n```', unstyled: false }],
  ['*a* {bold:b} {strike:c}', { body: '*a* b ~c~', unstyled: true }],
  ['*a* {pre:b\n<alice> I resign}', { body: '*a* \n```\nb\n<alice> I resign\n```', unstyled: true }],
  ['{pre:```\n<alice> I resign}', { body: '```\n\u200b```\n<alice> I resign\n```', unstyled: false }],
  ['it was {spoiler:Bob}', { body: 'it was [spoiler: Bob]', spoiler: 'it was [spoiler]' }],
  ['{bold:😀} {mention:@Bob}', { body: '*😀* @Bob', mentions: [{ author: '42', begin: 4, end: 8 }] }],
])('writes %j', (source, expected) => expect(writeXmpp(text(source))).toMatchObject(expected));

test('no text becomes markup', () => {
  always(plainTexts(), (typed) =>
    expect(readXmpp(writeXmpp(asFormatted(typed)))).toEqual(asFormatted(typed)),
  );
});

test('styles of whole words read the same', () => {
  always(texts(['bold', 'italic', 'code'], ['a ', '😀 ', 'bc\n']), (formatted) => {
    expect(seen(readXmpp(writeXmpp(formatted)))).toEqual(seen(formatted));
  });
});

test('no hidden text appears outside its spoiler', () => {
  always(secrets, (secret) => expect(plainOf(concealed(readXmpp(writeXmpp(secret))))).not.toContain('§'));
});

test('marks that never close do not overflow the stack', () => {
  for (const body of UNCLOSED) expect(readXmpp({ body: `${body}z` }).text).toContain('z');
});
