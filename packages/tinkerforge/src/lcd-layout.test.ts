import { describe, expect, test } from '@jest/globals';
import { createMessage, type MessageDraft } from '@chat/api';
import fc from 'fast-check';
import { CODE_PAGE_437, KS0066U, toCells } from './lcd-charset.js';
import { layOut, pageCount, wrap } from './lcd-layout.js';

const SEEDED = { seed: 4223, numRuns: 200 };
const small = { columns: 20, rows: 4, charset: KS0066U };
const large = { columns: 21, rows: 6, charset: CODE_PAGE_437 };
const time = new Date(2020, 0, 1, 9, 5, 7).getTime();

const said = (message: string, fields: Partial<MessageDraft> = {}) =>
  createMessage({ senderId: 'test', sender: 'ada', message, time, ...fields });
const rowsOf = (message = said('hi'), page = 0, newer = 0) =>
  layOut({ message, page, newer }, small).map((row) => row.trimEnd());

test('puts the time on row 0, the sender on row 1 and the text below, wrapped at words', () => {
  expect(rowsOf(said('The quick brown fox jumps over a dog'))).toEqual([
    '09:05:07',
    'ada',
    'The quick brown fox',
    'jumps over a dog',
  ]);
});

test('shows the page and the number of newer messages', () => {
  expect(rowsOf(said('a\nb\nc'), 1, 12)).toEqual(['09:05:07     2/2 +12', 'ada', 'c', '']);
  expect(rowsOf(said('a\n'.repeat(3_000)), 1_499, 999)[0]).toBe('09:05:07   1500/1500');
});

test('marks an action and a notice, and a name that is cut', () => {
  expect(rowsOf(said('waves', { kind: 'action' }))[1]).toBe('* ada');
  expect(rowsOf(said('note', { kind: 'notice' }))[1]).toBe('- ada');
  expect(rowsOf(said('hi', { sender: 'Augusta Ada King-Noel' }))[1]).toBe('Augusta Ada King-N..');
});

test('breaks only a word that is longer than a line, and drops blank lines', () => {
  expect(wrap('  ab cdefghi  j\n\n\nklmno p', 5)).toEqual(['ab', 'cdefg', 'hi  j', 'klmno', 'p']);
});

describe.each([
  ['20x4', small],
  ['128x64', large],
])('on the LCD %s', (_name, screen) => {
  const unit = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.string({ unit: 'grapheme', maxLength: 3 }),
    fc.string({ maxLength: 30 }),
    fc.constantFrom(' ', '\n', '\r\n', '\0', '\t', '\ud83d', '~', 'á', 'ä', '👩‍👩‍👧', '\x1b[2J'),
  );
  const text = fc.string({ unit, minLength: 1, maxLength: 40, size: 'max' }).filter(Boolean);
  const name = text.map((sender) => sender.slice(0, 60));

  test('any message fills the screen exactly, with cells that the font has', () => {
    const known = new Set(screen.charset.values());
    const property = fc.property(text, name, fc.nat(50), fc.nat(1_000), (words, sender, page, newer) => {
      const rows = layOut({ message: said(words, { sender }), page, newer }, screen);
      expect(rows.map(({ length }) => length)).toEqual(Array(screen.rows).fill(screen.columns));
      expect([...rows.join('')].filter((cell) => !/[ -~]/.test(cell) && !known.has(cell))).toEqual([]);
    });
    fc.assert(property, SEEDED);
  });

  test('the pages of any message hold all of it, once and in order', () => {
    const ink = (cells: string) => cells.replace(/[ \n]/g, '');
    const property = fc.property(text, (words) => {
      const message = said(words);
      const pages = Array.from({ length: pageCount(message, screen) }, (_, page) =>
        layOut({ message, page, newer: 0 }, screen).slice(2).join(''),
      );
      expect(ink(pages.join(''))).toBe(ink(toCells(words, screen.charset)));
    });
    fc.assert(property, SEEDED);
  });

  test('words that fit a line stay whole, and a line takes as many as fit', () => {
    const word = fc.stringMatching(/^[a-z]{1,20}$/, { size: 'medium' });
    const property = fc.property(fc.array(word, { minLength: 1 }), (words) => {
      const lines = wrap(words.join(' '), screen.columns);
      expect(lines.flatMap((line) => line.split(' '))).toEqual(words);
      for (const [index, line] of lines.slice(1).entries()) {
        expect(`${lines[index]} ${line.split(' ')[0]}`.length).toBeGreaterThan(screen.columns);
      }
    });
    fc.assert(property, SEEDED);
  });
});
