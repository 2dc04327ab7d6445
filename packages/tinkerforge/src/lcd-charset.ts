import { plainText } from '@chat/api';
import anyAscii from 'any-ascii';

/** Where a display's font differs from ASCII: each character's cell, as a string of one byte. */
export type Charset = ReadonlyMap<string, string>;

/** The glyphs that the LCD 20x4 lacks and is given, as rows of five pixels. The first has the code 8. */
export const CUSTOM_GLYPHS = [
  { character: '\\', rows: [0, 0b10000, 0b01000, 0b00100, 0b00010, 0b00001, 0, 0] },
  { character: '~', rows: [0, 0, 0b01000, 0b10101, 0b00010, 0, 0, 0] },
];

const KATAKANA = Array.from({ length: 62 }, (_, index) => String.fromCharCode(0xff61 + index)).join('');

/** The controller of the LCD 20x4. It has no capital umlauts, so the small ones stand in. */
export const KS0066U: Charset = charset({
  0x08: CUSTOM_GLYPHS.map(({ character }) => character).join(''),
  0x5c: '¥',
  0x7e: '→←',
  0xa1: KATAKANA,
  0xdf: '°αäßεµςρ',
  0xe1: 'Ä',
  0xe4: 'μ',
  0xe8: '√',
  0xeb: '¤¢Ⱡñö',
  0xef: 'Ö',
  0xf2: 'ϴ∞ΩüΣπ',
  0xf5: 'Ü',
  0xfd: '÷',
  0xff: '■',
})
  .set('ﾟ', '\xdf')
  .set('⁻¹', '\xe9')
  .set('x\u0304', '\xf8');

/** The font of the LCD 128x64, without its box drawing. */
export const CODE_PAGE_437: Charset = charset({
  0x80: 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»',
  0xe0: 'αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■',
  0xe6: 'μ',
});

/** Text as a display's cells and `\n`. What the font lacks is transliterated; an emoji becomes its `:name:`. */
export function toCells(text: string, font: Charset): string {
  const cellOf = (character: string): string => font.get(character) ?? character;
  // A newline is the only control character left, and no font has a cell with its code.
  return plainText(text)
    .normalize()
    .replaceAll('\t', ' ')
    .replace(
      /⁻¹|x\u0304|[^\n -[\]-}]/gu,
      (character) => font.get(character) ?? toAscii(character).replace(/./g, cellOf),
    );
}

/** What a row of cells reads as. */
export function fromCells(cells: string, font: Charset): string {
  return Array.from(cells, (cell) => [...font].find(([, own]) => own === cell)?.[0] ?? cell).join('');
}

function toAscii(character: string): string {
  const ascii = anyAscii(character).replace(/[^ -~]/g, ' ');
  return ascii || (/[\p{M}\p{Cf}\p{Emoji_Modifier}]/u.test(character) ? '' : '?');
}

/** Each run of characters begins at the code that is its key. */
function charset(runs: Readonly<Record<number, string>>): Map<string, string> {
  return new Map(
    Object.entries(runs).flatMap(([first, run]) =>
      Array.from(run, (character, index) => [character, String.fromCharCode(Number(first) + index)] as const),
    ),
  );
}
