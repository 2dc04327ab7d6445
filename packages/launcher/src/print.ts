import { plainText } from '@chat/api';

const PROGRESS_MS = 100;
let shownAt = -Infinity;

/** Writes a line that may hold users' text. */
export function print(stream: 'stdout' | 'stderr', text: string): void {
  process[stream].write(`${plainText(text)}\n`);
}

/** Rewrites one line on a terminal. Without a text it clears that line. */
export function progress(text = ''): void {
  const { stderr } = process;
  if (!stderr.isTTY || (text === '' ? shownAt < 0 : performance.now() - shownAt < PROGRESS_MS)) return;
  shownAt = text === '' ? -Infinity : performance.now();
  stderr.cursorTo(0);
  stderr.write(plainText(text).slice(0, (stderr.columns || 80) - 1));
  stderr.clearLine(1);
}
