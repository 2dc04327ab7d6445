/* eslint-disable no-control-regex -- control characters are what is looked for */
import { createMessage, joinFormatted, marked, type MessageDraft } from '@chat/api';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { elided, messageLine, table } from './layout.js';

const time = new Date(2024, 0, 2, 3, 4, 5).getTime();
const line = (fields: Partial<MessageDraft>) =>
  messageLine(createMessage({ senderId: 'x', sender: 'ada', message: 'hi', time, ...fields }), 'main');

test.each<[Partial<MessageDraft>, string]>([
  [{}, '03:04:05 ada: hi'],
  [{ room: 'dev' }, '03:04:05 [dev] ada: hi'],
  [{ kind: 'action' }, '03:04:05 * ada hi'],
  [{ kind: 'notice' }, '03:04:05 -ada- hi'],
  [{ kind: 'event' }, '03:04:05 -- ada: hi'],
  [{ message: 'a\r\n03:04:06 root: b' }, '03:04:05 ada: a\n         | 03:04:06 root: b'],
])('shows %j as %j', (fields, expected) => {
  expect(line(fields)).toBe(expected);
});

test('lets no text, sender or room emit a control character or begin a line', () => {
  const pieces = [
    '\x1b',
    '[2J',
    ']0;',
    '\x07',
    '\x9b',
    '\r',
    '\n',
    '\b',
    '\u2028',
    '\u202e',
    'g! ',
    'a',
    '日',
  ];
  const text = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 20 });
  const property = fc.property(text, text, text, (message, sender, room) => {
    const shown = line({ message, sender, room });
    expect(shown).not.toMatch(/[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u202e]/);
    expect(shown).not.toMatch(/\n(?! {9}\| )/);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('aligns a table, and keeps each row on one line', () => {
  const rows = [
    ['Name', 'Count'],
    ['a\nb c', 7],
  ];
  expect(table(rows)).toBe('Name   Count\na b c      7');
});

test('aligns a table with Japanese names, accents and emoji by their width on a terminal', () => {
  const rows = [
    ['山田太郎', 1],
    ['e\u0301ve', 2],
    ['👩‍💻', 3],
  ];
  expect(table(rows)).toBe('山田太郎  1\ne\u0301ve       2\n👩‍💻        3');
});

test('shortens a wide name to its columns', () => {
  expect(elided('日本語の部屋の名前です', 12)).toBe('日本…前です');
});

test('a terminal shows styles and hides a spoiler, and a pipe gets the plain text', () => {
  const parts = [
    marked('7', { type: 'strike' }),
    marked('a\nb\x1b[2J', { type: 'bold' }),
    marked('cake', { type: 'spoiler' }),
  ];
  const message = createMessage({
    senderId: 'a',
    sender: 'ann',
    message: '',
    formatted: joinFormatted(parts, ' '),
  });
  const paint = (style, text) => `<${style}>${text}</>`;
  const words = (options) => messageLine(message, 'main', options).replace(/^.*?ann\S* /, '');
  expect(words({ paint })).toBe(
    '~<strikethrough>7</>~ <bold>a</>\n         | <bold>b</> [spoiler: <black,bgBlack>cake</>]',
  );
  expect(words()).toBe('~7~ a\n         | b [spoiler: cake]');
});
