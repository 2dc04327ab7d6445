import { ageOf } from '../../clock.js';
import type { ChatMessage } from '../../message.js';
import { clockTime, plainText } from '../../text.js';
import { guardName } from './forgery.js';
import { splitText } from './split.js';

export const PLACEHOLDERS = [
  'sender',
  'message',
  'room',
  'network',
  'protocol',
  'channel',
  'quietSender',
] as const;
type Placeholder = (typeof PLACEHOLDERS)[number];

const PLACEHOLDER = new RegExp(`\\{(${PLACEHOLDERS.join('|')})\\}`, 'g');
export const EVENT_FORMAT = '-- {sender}: {message}';
const NAME_BYTES = 100;
const LATE_MS = 60_000;
const DAY_MS = 86_400_000;

/** As `plainText`, and without what XML and JSON parsers reject. */
export function wellFormed(text: string): string {
  return plainText(text).replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

/** Networks differ in whether they write an emoji with its variation selector. */
export function bareEmoji(emoji: string): string {
  return emoji.replaceAll('\ufe0f', '');
}

/** A name on one line, and of at most so many bytes before the ellipsis that ends a longer one. */
export function shortName(name: string, bytes: number): string {
  if (name.length <= bytes && /^[ -~]*$/.test(name)) return name;
  const [start = '', more] = splitText(wellFormed(name).replaceAll('\n', ' '), bytes, (part) =>
    Buffer.byteLength(part),
  );
  return more ? `${start}…` : start;
}

/** Fills in a format's placeholders in one pass, so that a placeholder in somebody's words stays as it is. */
export function fillFormat(format: string, message: ChatMessage, escape: (value: string) => string): string {
  return format.replace(PLACEHOLDER, (_, name: Placeholder) => escape(valueOf(name, message)));
}

/** The sender's own picture, or else the one that a channel's `avatar` gives them. */
export function avatarOf(message: ChatMessage, format: string | undefined): string | undefined {
  const escape = (value: string): string => encodeURIComponent(wellFormed(value));
  return message.origin?.avatar ?? (format && fillFormat(format, message, escape));
}

function valueOf(name: Placeholder, message: ChatMessage): string {
  const { origin, senderId, room } = message;
  // Not every message has an origin.
  if (name === 'network' || name === 'protocol') return origin?.[name] ?? senderId.replace(/:.*/s, '');
  if (name === 'channel') return origin?.channel ?? room;
  // A space of no width after the first letter keeps clients from highlighting the name's owner.
  if (name === 'quietSender') return message.sender.replace(/^.\p{M}*/su, '$&\u200b');
  return message[name];
}

/** What stands before and after each line of a message, and the time to put in front if the message is late. */
export function frameOf(
  message: ChatMessage,
  { format, actionFormat }: { readonly format: string; readonly actionFormat: string },
): { readonly stamp: string; readonly head: string; readonly tail: string } {
  const chosen = { text: format, notice: format, action: actionFormat, event: EVENT_FORMAT }[message.kind];
  const sender = guardName(message.sender, chosen);
  const named = sender === message.sender ? message : { ...message, sender };
  const [head = '', tail = ''] = chosen
    .split('{message}')
    .map((part) => fillFormat(part, named, (value) => shortName(value, NAME_BYTES)));
  return { stamp: timeIfLate(message.time), head, tail };
}

function timeIfLate(time: number): string {
  const age = ageOf(time);
  if (age <= LATE_MS) return '';
  if (age < DAY_MS) return `[${clockTime(time)}] `;
  const localDate = new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  return `[${localDate} ${clockTime(time)}] `;
}
