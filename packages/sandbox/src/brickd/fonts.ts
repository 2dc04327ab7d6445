/** Stands for a cell whose look the simulator does not know. */
const UNKNOWN = '▒';

const KS0066U_FROM_DF = '°αäßεµςρ▒√¹▒¤¢Ⱡñö▒▒ϴ∞ΩüΣπx▒▒▒▒÷ ■';
const KS0066U_IN_ASCII: Readonly<Record<number, string>> = { 0x5c: '¥', 0x7e: '→', 0x7f: '←' };

const CP437_FROM_80 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ';

/** Custom glyphs that a terminal can show, by their lit rows in hexadecimal. */
const SHAPES: Readonly<Record<string, string>> = { '1008040201': '\\', '081502': '~' };

/** What the LCD 20x4 shows for a code. */
export function ks0066u(code: number, glyphs: readonly Uint8Array[]): string {
  const glyph = glyphs[code - 8];
  if (glyph) return SHAPES[Buffer.from(glyph.filter(Boolean)).toString('hex')] ?? UNKNOWN;
  if (code >= 0xdf) return KS0066U_FROM_DF.charAt(code - 0xdf);
  if (code >= 0xa1) return String.fromCharCode(0xff61 + code - 0xa1);
  return KS0066U_IN_ASCII[code] ?? ascii(code);
}

/** What the LCD 128x64 shows for a code. */
export function codePage437(code: number): string {
  return code >= 0x80 ? CP437_FROM_80.charAt(code - 0x80) : ascii(code);
}

function ascii(code: number): string {
  return code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : UNKNOWN;
}
