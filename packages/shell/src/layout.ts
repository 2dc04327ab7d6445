import { randomUUID } from 'node:crypto';
import { stripVTControlCharacters } from 'node:util';
import { type ChatMessage, clockTime, plainText, shortForm } from '@chat/api';
import stringWidth from 'string-width';
import wrapAnsi from 'wrap-ansi';
import { colourOf, noColour, type Paint, styled } from './colour.js';

/** The width that `help` and `status` keep to. */
export const COLUMNS = 80;
/** Under the text of `HH:MM:SS `. No line that the shell itself begins looks like this. */
const CONTINUED = '         | ';
/** Keeps the place of a text with styles, while all around it is made plain. */
const CAPTION = randomUUID();
/** Measuring takes time, so a longer line is left to the terminal. */
const LONGEST_WRAPPED = 4_096;

/** Plain text on one line, for names and table cells. */
export function oneLine(text: string): string {
  return plainText(text).replace(/[\n\t]/g, ' ');
}

/** Plain text whose later lines are marked, so that none can pose as a message or a prompt. */
export function continued(text: string): string {
  return plainText(text).replaceAll('\n', `\n${CONTINUED}`);
}

/** `HH:MM:SS sender: text`, with the room if it is not `currentRoom`. A deletion has no line. */
export function messageLine(
  message: ChatMessage,
  currentRoom: string,
  { paint = noColour, parent }: { readonly paint?: Paint; readonly parent?: ChatMessage | undefined } = {},
): string | undefined {
  const { formatted } = message;
  const caption = formatted && paint !== noColour ? styled(formatted, paint) : undefined;
  const plain = shortForm(caption === undefined ? message : { ...message, message: CAPTION }, parent);
  if (plain === undefined) return undefined;
  const text = continued(plain).replace(CAPTION, () => caption?.replaceAll('\n', `\n${CONTINUED}`) ?? '');
  const sender = paint(colourOf(message.sender), oneLine(message.sender));
  const lead = { text: `${sender}:`, action: `* ${sender}`, notice: `-${sender}-`, event: `-- ${sender}:` };
  const room = message.room === currentRoom ? '' : ` [${oneLine(message.room)}]`;
  return `${paint('dim', clockTime(message.time) + room)} ${lead[message.kind]} ${text}`;
}

/** The rows that a line fills. A word that no row can hold stays whole, unless `hard` is set. */
export function rowsOf(line: string, columns: number, options?: { readonly hard: boolean }): string[] {
  return wrapAnsi(line, columns, options).split('\n');
}

/**
 * Breaks lines at spaces, where a terminal would break them inside a word. The later rows are indented, or for a
 * message marked. A long word, such as a link, stays whole so that it can be copied, and so does JSON.
 */
export function wordWrapped(text: string, columns: number): string {
  return text.replace(/^(?!\{")( *)(.+)/gm, (line, margin: string, words: string) => {
    const plain = stripVTControlCharacters(line);
    const isMessage = /^\d\d:\d\d:\d\d /.test(plain) || plain.startsWith(CONTINUED);
    const indent = isMessage ? CONTINUED : `${margin}  `;
    if (line.length > LONGEST_WRAPPED || indent.length >= columns || stringWidth(line) <= columns)
      return line;
    const [first = '', ...others] = rowsOf(words, columns - margin.length);
    const rest = others.length > 0 ? rowsOf(others.join(' '), columns - indent.length) : [];
    return [margin + first, ...rest].join(`\n${indent}`);
  });
}

/** A name of at most `width` columns. It keeps more of its end, where names of one network differ. */
export function elided(name: string, width: number): string {
  if (stringWidth(name) <= width) return name;
  const [head = ''] = rowsOf(name, Math.floor(width / 3), { hard: true });
  const tail = Array.from(name).slice(-width);
  while (tail.length > 0 && stringWidth(`${head}…${tail.join('')}`) > width) tail.shift();
  return `${head}…${tail.join('')}`;
}

/** Aligns rows of equal length in columns: numbers to the right, text to the left. */
export function table(rows: readonly (readonly (string | number)[])[], gap = '  '): string {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? cell : oneLine(cell))));
  const widths = cells[0]?.map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, stringWidth(String(row[column]))), 0),
  );
  const pad = (cell: string | number, column: number): string => {
    const spaces = ' '.repeat((widths?.[column] ?? 0) - stringWidth(String(cell)));
    return typeof cell === 'number' ? `${spaces}${cell}` : cell + spaces;
  };
  return cells.map((row) => row.map(pad).join(gap).trimEnd()).join('\n');
}
