import { type ChatMessage, clockTime, plainText, shortForm } from '@chat/api';
import { colourOf, noColour, type Paint } from './colour.js';

/** The width that `help` and `status` keep to. */
export const COLUMNS = 80;
/** Under the text of `HH:MM:SS `. No line that the shell itself begins looks like this. */
export const CONTINUED = '         | ';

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
  const text = shortForm(message, parent);
  if (text === undefined) return undefined;
  const sender = paint(colourOf(message.sender), oneLine(message.sender));
  const lead = { text: `${sender}:`, action: `* ${sender}`, notice: `-${sender}-`, event: `-- ${sender}:` };
  const room = message.room === currentRoom ? '' : ` [${oneLine(message.room)}]`;
  return `${paint('dim', clockTime(message.time) + room)} ${lead[message.kind]} ${continued(text)}`;
}

/** Words side by side, on as many lines as they need. */
export function wrapped(words: readonly string[], columns: number): string {
  return words.reduce((text, word) => {
    const used = text.length - text.lastIndexOf('\n') - 1;
    return text + (used + 2 + word.length > columns ? '\n' : '  ') + word;
  });
}

/** A sentence as lines that break at spaces, or inside a word that is too long. The later ones are indented. */
export function folded(sentence: string, indent: number, columns = COLUMNS): string[] {
  const lines: string[] = [];
  let rest = oneLine(sentence);
  while (rest.length > columns) {
    const space = rest.lastIndexOf(' ', columns);
    const end = space > indent ? space : columns;
    lines.push(rest.slice(0, end).trimEnd());
    rest = ' '.repeat(indent) + rest.slice(end).trimStart();
  }
  return [...lines, rest];
}

/** A name of at most `width` characters. It keeps more of its end, where names of one network differ. */
export function elided(name: string, width: number): string {
  if (name.length <= width) return name;
  const head = Math.floor(width / 3);
  return `${name.slice(0, head)}…${name.slice(name.length - (width - head - 1))}`;
}

/** Aligns rows in columns: numbers to the right, text to the left. */
export function table(rows: readonly (readonly (string | number)[])[], gap = '  '): string {
  const widths: number[] = [];
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? cell : oneLine(cell))));
  for (const row of cells) {
    for (const [column, cell] of row.entries()) {
      widths[column] = Math.max(widths[column] ?? 0, String(cell).length);
    }
  }
  const pad = (cell: string | number, column: number): string =>
    typeof cell === 'number' ? String(cell).padStart(widths[column] ?? 0) : cell.padEnd(widths[column] ?? 0);
  return cells.map((row) => row.map(pad).join(gap).trimEnd()).join('\n');
}
