import { expect, test } from '@jest/globals';
import { CODE_PAGE_437, KS0066U, toCells } from './lcd-charset.js';

const hex = (text: string, font = KS0066U) => Buffer.from(toCells(text, font), 'latin1').toString('hex');

test("maps each character of the vendor's table for the LCD 20x4", () => {
  const table =
    '¥ 5c → 7e ← 7f ｡ a1 ｱ b1 ﾟ df ° df α e0 ä e1 Ä e1 ß e2 ε e3 \u00b5 e4 \u03bc e4 ς e5 ρ e6 √ e8 ⁻¹ e9 ¤ eb ' +
    '¢ ec Ⱡ ed ñ ee ö ef Ö ef ϴ f2 ∞ f3 \u03a9 f4 \u2126 f4 ü f5 Ü f5 Σ f6 π f7 x\u0304 f8 ÷ fd ■ ff';
  for (const [, character = '', code] of table.matchAll(/(\S+) (\S+)/g)) {
    expect([character, hex(character)]).toEqual([character, code]);
  }
});

test('gives backslash and tilde their own glyphs, as their codes show ¥ and →', () => {
  expect(hex('\\~')).toBe('0809');
  expect(hex('＼～')).toBe('0809');
  expect(toCells('\\~', CODE_PAGE_437)).toBe('\\~');
});

test('uses code page 437 for the LCD 128x64', () => {
  expect(hex('ÇäÄéß°»\u00b5\u03bc■', CODE_PAGE_437)).toBe('80848e82e1f8afe6e6fe');
});

test('composes a letter and its accent first', () => {
  expect(hex('a\u0308')).toBe('e1');
});

test.each([
  ['café “Łódź” – 5 €', 'cafe "Lodz" - 5 EUR'],
  ['Привет', 'Privet'],
  ['ok 👍🏽', 'ok :thumbsup:'],
  ['half \ud83d, unassigned \u{e0fff}', 'half ?, unassigned ?'],
  ['zero\u200bwidth', 'zerowidth'],
  ['nul\0 \x1b[31mred\x08\ttab', 'nul red tab'],
])('shows %j as %j', (text, cells) => {
  expect(toCells(text, KS0066U)).toBe(cells);
});
