import type { ChatMessage } from '../../message.js';
import type { Letter } from './letter.js';

/** Fewer events than this keep a line each, unless talk waits behind them. */
const MANY = 5;
const LINE_BYTES = 250;

/**
 * One event in place of the first `count` of the waiting messages, if those are events from one endpoint. It holds as many
 * as fit a line. With talk behind them it stands for all, and counts the rest.
 */
export function foldEvents(letters: readonly Letter[]): { message: ChatMessage; count: number } | undefined {
  const first = letters[0]?.message;
  if (first?.kind !== 'event') return undefined;
  const waiting = letters.map(({ message }) => message);
  const end = waiting.findIndex(({ kind, senderId }) => kind !== 'event' || senderId !== first.senderId);
  const run = end < 0 ? waiting : waiting.slice(0, end);
  const isTalkWaiting = waiting.some(({ kind }) => kind !== 'event');
  if (run.length < (isTalkWaiting ? 2 : MANY)) return undefined;

  let text = first.message;
  let shown = 1;
  for (const { sender, message } of run.slice(1)) {
    const longer = `${text}; ${sender}: ${message}`;
    if (Buffer.byteLength(longer) > LINE_BYTES) break;
    text = longer;
    shown++;
  }
  const count = isTalkWaiting ? run.length : shown;
  if (count > shown) text += `; and ${count - shown} more ${count - shown === 1 ? 'event' : 'events'}`;
  // The newest one's time, so that none is skipped as older than it is.
  return { message: { ...first, message: text, time: run[count - 1]?.time ?? first.time }, count };
}
