import { type ChatMessage, clockTime, plainText } from '@chat/api';
import { colourOf, noColour, type Paint } from './colour.js';

/** Under the text of `HH:MM:SS `. No line that the shell itself begins looks like this. */
const CONTINUED = '         | ';

/** Plain text on one line, for names and table cells. */
export function oneLine(text: string): string {
  return plainText(text).replace(/[\n\t]/g, ' ');
}

/** Plain text whose later lines are marked, so that none can pose as a message or a prompt. */
export function continued(text: string): string {
  return plainText(text).replaceAll('\n', `\n${CONTINUED}`);
}

/** `HH:MM:SS sender: text`, with the room if it is not `currentRoom`. */
export function messageLine(message: ChatMessage, currentRoom: string, paint: Paint = noColour): string {
  const sender = paint(colourOf(message.sender), oneLine(message.sender));
  const lead = { text: `${sender}:`, action: `* ${sender}`, notice: `-${sender}-`, event: `-- ${sender}:` };
  const room = message.room === currentRoom ? '' : ` [${oneLine(message.room)}]`;
  return `${paint('dim', clockTime(message.time) + room)} ${lead[message.kind]} ${continued(message.message)}`;
}

/** Words side by side, on as many lines as they need. */
export function wrapped(words: readonly string[], columns: number): string {
  return words.reduce((text, word) => {
    const used = text.length - text.lastIndexOf('\n') - 1;
    return text + (used + 2 + word.length > columns ? '\n' : '  ') + word;
  });
}

/** Aligns rows in columns: numbers to the right, text to the left. */
export function table(rows: readonly (readonly (string | number)[])[]): string {
  const widths: number[] = [];
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? cell : oneLine(cell))));
  for (const row of cells) {
    for (const [column, cell] of row.entries()) {
      widths[column] = Math.max(widths[column] ?? 0, String(cell).length);
    }
  }
  const pad = (cell: string | number, column: number): string =>
    typeof cell === 'number' ? String(cell).padStart(widths[column] ?? 0) : cell.padEnd(widths[column] ?? 0);
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
