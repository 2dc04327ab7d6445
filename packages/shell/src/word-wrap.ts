import { stripVTControlCharacters } from 'node:util';
import { CONTINUED } from './layout.js';

const WORD = /(?<! )( *)([^ ]+)/g;
/** What takes two columns. A wrong guess only leaves a row to the terminal's own wrapping. */
const WIDE = /[\p{Emoji_Presentation}\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60]/gu;

/**
 * Breaks lines at spaces, where a terminal would break them inside a word. The later rows are indented, or for a
 * message marked. A word that no row can hold, such as a link, stays whole so that it can be copied, and so does JSON.
 */
export function wordWrapped(text: string, columns: number): string {
  return text.replace(/^(?!\{").+/gm, (line) => wrapLine(line, columns));
}

function wrapLine(line: string, columns: number): string {
  const plain = stripVTControlCharacters(line);
  const isMessage = /^\d\d:\d\d:\d\d /.test(plain) || plain.startsWith(CONTINUED);
  const indent = isMessage ? CONTINUED : ' '.repeat(plain.length - plain.trimStart().length + 2);
  let used = 0;
  return line.replace(WORD, (found, gap: string, word: string) => {
    const width = widthOf(word);
    const end = used + gap.length + width;
    const moves = end > columns && indent.length + width <= columns;
    used = moves ? indent.length + width : end % columns || columns;
    return moves ? `\n${indent}${word}` : found;
  });
}

function widthOf(word: string): number {
  return stripVTControlCharacters(word).replace(/\p{M}/gu, '').replace(WIDE, '..').length;
}
