import { type ChatMessage, clockTime, type MessageKind } from '@chat/api';
import { type Charset, toCells } from './lcd-charset.js';

/** The text area of a display. */
export interface Screen {
  readonly columns: number;
  readonly rows: number;
  readonly charset: Charset;
}

/** What to show: a page of a message, counted from 0, and how many messages came after it. */
export interface View {
  readonly message: ChatMessage;
  readonly page: number;
  readonly newer: number;
}

const HEAD_ROWS = 2;
const SENDER_MARKS: Partial<Record<MessageKind, string>> = { action: '* ', notice: '- ' };

/** Breaks cells into lines between words, or inside a word that is longer than a line. Blank lines are dropped. */
export function wrap(cells: string, columns: number): string[] {
  // Only a space parts words: `\s` and `trim` would also take the cells 0x09 and 0xA0.
  const line = new RegExp(`[^ \\n][^\\n]{0,${columns - 1}}(?<! )(?=[ \\n]|$)|[^ \\n]{${columns}}`, 'g');
  return cells.match(line) ?? [];
}

/** How many pages a message takes; at least one. */
export function pageCount(message: ChatMessage, screen: Screen): number {
  return pagesFor(linesOf(message, screen), screen);
}

/** Every row of the screen at its full width: time and position, sender, then text. */
export function layOut(view: View | undefined, screen: Screen): string[] {
  const rows = view ? rowsOf(view, screen) : ['', '', 'No messages yet'];
  return Array.from({ length: screen.rows }, (_, row) => (rows[row] ?? '').padEnd(screen.columns));
}

function rowsOf({ message, page, newer }: View, screen: Screen): string[] {
  const { columns, rows, charset } = screen;
  const lines = linesOf(message, screen);
  const pages = pagesFor(lines, screen);
  // The page may have been turned on a smaller display.
  const shown = Math.min(page, pages - 1);
  const time = clockTime(message.time);
  const room = columns - time.length;
  const later = newer > 0 ? ` +${newer}` : '';
  const positions = pages > 1 ? [` ${shown + 1}/${pages}${later}`, ` ${shown + 1}/${pages}`] : [];
  const position = positions.find(({ length }) => length <= room) ?? later;
  const sender = (SENDER_MARKS[message.kind] ?? '') + toCells(message.sender, charset).replaceAll('\n', ' ');
  return [
    time + position.padStart(room),
    sender.length > columns ? `${sender.slice(0, columns - 2)}..` : sender,
    ...lines.slice(shown * (rows - HEAD_ROWS), (shown + 1) * (rows - HEAD_ROWS)),
  ];
}

function linesOf({ message }: ChatMessage, { columns, charset }: Screen): string[] {
  return wrap(toCells(message, charset), columns);
}

function pagesFor(lines: readonly string[], { rows }: Screen): number {
  return Math.max(1, Math.ceil(lines.length / (rows - HEAD_ROWS)));
}
