import { ChatError, type ChatMessage, plainText, shortForm } from '@chat/api';
import { frameOf, splitText } from '@chat/api/channel';
import type { ChannelSettings } from '../settings.js';

/** Enough for the marker that ends a shortened message. */
const LEAST_TEXT_BYTES = 40;
/** What ChanServ, bots and Twitch take for a command. Services skip colours first. */
const COMMAND = /^[\s\p{Cc}]*(?:(?<=\p{Cc})[\d,]+[\s\p{Cc}]*)?(?:[!./]|chanserv\b)/iu;
/** A space of no width: the line looks the same to people, and no longer begins with a command. */
const DEFUSER = '\u200b';

const bytesOf = (text: string): number => Buffer.byteLength(text);

/** What a message needs from the rest of the hub. */
export interface Extras {
  /** The message that it replies to. */
  readonly parent?: ChatMessage | undefined;
  /** Where all of it can be read. */
  readonly url?: string | undefined;
}

type Style = Pick<ChannelSettings, 'format' | 'actionFormat' | 'maxLines' | 'allowCommands'>;

/** A message as IRC texts of at most `maxBytes`, each of them in the format. None holds a control character of the message. */
export function textsOf(
  message: ChatMessage,
  style: Style,
  maxBytes: number,
  { parent, url }: Extras = {},
): string[] {
  const text = shortForm(message, parent);
  if (text === undefined) return [];
  const { stamp, head, tail } = frameOf(message, style);
  const format = message.kind === 'action' ? style.actionFormat : style.format;
  // A format that itself begins a command is the operator's wish.
  const defuses = !style.allowCommands && !COMMAND.test(format);
  const textBytes = maxBytes - Buffer.byteLength(stamp + head + tail + DEFUSER);
  if (textBytes < LEAST_TEXT_BYTES) {
    throw new ChatError('IRC_NO_SPACE', 'The format leaves no space for text in an IRC line. Shorten it.');
  }

  const parts = partsOf(text, textBytes);
  if (parts.length === 0) {
    throw new ChatError('IRC_NO_TEXT', 'It has only spaces or control characters, which IRC cannot show.');
  }
  const left = parts.splice(style.maxLines).length;
  if (left > 0) {
    const marker = `[${left} more ${left === 1 ? 'line' : 'lines'} not shown]`;
    parts.push(...partsOf(url ? `${marker} ${url}` : marker, textBytes));
  }
  return parts.map((part) => {
    const line = stamp + head + part + tail;
    return defuses && COMMAND.test(line) ? DEFUSER + line : line;
  });
}

/** Whether a message has more than `maxLines` lines of `maxBytes`, besides its format. */
export function isCut(message: ChatMessage, style: Style, maxBytes: number): boolean {
  const { head, tail } = frameOf(message, style);
  const textBytes = Math.max(LEAST_TEXT_BYTES, maxBytes - Buffer.byteLength(head + tail));
  return partsOf(shortForm(message) ?? '', textBytes).length > style.maxLines;
}

function partsOf(text: string, maxBytes: number): string[] {
  const parts: string[] = [];
  for (const line of plainText(text).split('\n')) {
    for (const part of splitText(line, maxBytes, bytesOf)) if (part.trim()) parts.push(part);
  }
  return parts;
}
