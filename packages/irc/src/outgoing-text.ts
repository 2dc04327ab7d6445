import { ChatError, type ChatMessage, clockTime, plainText } from '@chat/api';
import { splitLine } from './line-splitter.js';
import type { ChannelSettings } from './settings.js';

const EVENT_FORMAT = '-- {sender}: {message}';
const LATE_MS = 60_000;
const DAY_MS = 86_400_000;
const NAME_BYTES = 100;
/** Enough for the marker that ends a shortened message. */
const LEAST_TEXT_BYTES = 40;

/** A message as IRC texts of at most `maxBytes`, each of them in the format. None holds a control character of the message. */
export function textsOf(
  message: ChatMessage,
  { format, actionFormat, maxLines }: Pick<ChannelSettings, 'format' | 'actionFormat' | 'maxLines'>,
  maxBytes: number,
): string[] {
  const chosen = { text: format, notice: format, action: actionFormat, event: EVENT_FORMAT }[message.kind];
  const [before = '', after = ''] = chosen.split('{message}');
  const head = timeIfLate(message.time) + filledIn(before, message);
  const tail = filledIn(after, message);
  const textBytes = maxBytes - Buffer.byteLength(head + tail);
  if (textBytes < LEAST_TEXT_BYTES) {
    throw new ChatError('IRC_NO_SPACE', 'The format leaves no space for text in an IRC line. Shorten it.');
  }

  const parts: string[] = [];
  for (const line of plainText(message.message).split('\n')) {
    for (const part of splitLine(line, textBytes)) if (part.trim()) parts.push(part);
  }
  if (parts.length === 0) {
    throw new ChatError('IRC_NO_TEXT', 'It has only spaces or control characters, which IRC cannot show.');
  }
  const left = parts.splice(maxLines).length;
  if (left > 0) parts.push(`[${left} more ${left === 1 ? 'line' : 'lines'} not shown]`);
  return parts.map((part) => head + part + tail);
}

function filledIn(format: string, message: ChatMessage): string {
  return format.replace(/\{(sender|room)\}/g, (_, field: 'sender' | 'room') => {
    const [name = '', more] = splitLine(plainText(message[field]).replaceAll('\n', ' '), NAME_BYTES);
    return more ? `${name}…` : name;
  });
}

function timeIfLate(time: number): string {
  const age = Date.now() - time;
  if (age <= LATE_MS) return '';
  if (age < DAY_MS) return `[${clockTime(time)}] `;
  const localDate = new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  return `[${localDate} ${clockTime(time)}] `;
}
