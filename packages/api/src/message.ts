import { randomUUID } from 'node:crypto';
import type { Attachment } from './attachment.js';
import { ChatError } from './error.js';
import { type Formatted, isLanguage, isSafeLink, type Span, SPAN_TYPES } from './formatted/formatted.js';
import { nested } from './formatted/nest.js';
import { plainOf } from './formatted/plain.js';

const KINDS = ['text', 'action', 'notice', 'event'] as const;

/** `action` is a `/me`; `event` is something that happened, such as a join, rather than something said. */
export type MessageKind = (typeof KINDS)[number];

/** Where a message was said. Unlike `senderId`, it stays the same from hub to hub. */
export interface Origin {
  /** Such as `irc`. */
  readonly protocol: string;
  /** The instance's `label`, its name, or the protocol. */
  readonly network: string;
  readonly channel?: string;
  /** The author's id on that network, which a change of name leaves as it is. */
  readonly author?: string | undefined;
  /** The address of the author's picture. */
  readonly avatar?: string | undefined;
}

/** One message in one room. Immutable, and the same after a trip through JSON. */
export interface ChatMessage {
  /** Unique, and kept across hubs. */
  readonly id: string;
  /** When it first entered a hub, in milliseconds since 1970. */
  readonly time: number;
  /** The id of the endpoint that it came in by. */
  readonly senderId: string;
  /** The name to show. */
  readonly sender: string;
  /** Makes sense alone: an edit has the whole new text, and files without a caption have their names, joined by ", ". */
  readonly message: string;
  /** The text with its formatting, if it has any. `message` is made from it. */
  readonly formatted?: Formatted;
  readonly room: string;
  readonly kind: MessageKind;
  readonly origin?: Origin;
  /** The id of the message that this one answers. */
  readonly replyTo?: string;
  /** The words that it answers, if its author chose them or the hub never had that message. They go when that is deleted. */
  readonly quote?: { readonly sender: string; readonly text: string };
  /** The id of the first version of the message that this one corrects. The channel has checked the author. */
  readonly replaces?: string;
  /** The id of the message that this one takes back, with its edits and files. The channel has checked the author. */
  readonly deletes?: string;
  /** Makes it a reaction to the message `to`, by its sender. A custom emoji is named: `:parrot:`. */
  readonly reacts?: { readonly to: string; readonly emoji: string; readonly removed?: boolean };
  /** An edit that has this list, even empty, names all the files that the message has from then on. */
  readonly attachments?: readonly Attachment[];
  /** What is said into several rooms at once is a message in each. All but the first have the first one's id here. */
  readonly copyOf?: string;
}

type Essential = 'senderId' | 'sender' | 'message';

/**
 * A message to send. `room` defaults to `main`, `kind` to `text`; `id` and `time` are made if absent.
 * `message` may be empty for a deletion and beside attachments, and then gets a text that says so.
 * Beside `formatted` it is not read, but made from that.
 */
export type MessageDraft = Pick<ChatMessage, Essential> & {
  readonly [K in Exclude<keyof ChatMessage, Essential>]?: ChatMessage[K] | undefined;
};

/** The most UTF-8 bytes that each text field of a message may have. */
export const MESSAGE_LIMITS = Object.freeze({
  message: 65_536,
  sender: 256,
  room: 256,
  senderId: 512,
  id: 256,
});

const LAST_DATE = 8.64e15;
const MOST_ATTACHMENTS = 10;
const NAME_BYTES = 512;
const URL_BYTES = 2048;
const QUOTE_BYTES = 1024;
const EMOJI_BYTES = 128;
const MOST_SPANS = 4000;
const SPANS_BYTES = 262_144;

/** The ids of one run share a random start, which keeps them side by side in the journal's index. */
const ID_PREFIX = `${randomUUID()}-`;
let idCount = 0;

/** An id for a message that needs one before it is sent. */
export function newMessageId(): string {
  return `${ID_PREFIX}${++idCount}`;
}

/** Completes and checks a draft. Throws `INVALID_MESSAGE` or `MESSAGE_TOO_LARGE`, naming the field. */
export function createMessage(draft: MessageDraft): ChatMessage {
  const { id = newMessageId(), time = Date.now(), room = 'main', kind = 'text' } = draft;
  const { origin, replyTo, replaces, deletes, copyOf, quote, reacts } = draft;
  if (!KINDS.includes(kind)) throw invalid(`kind must be one of ${KINDS.join(', ')}.`);
  if (!Number.isInteger(time) || time < 0 || time > LAST_DATE) {
    throw invalid('time must be whole milliseconds since 1970.');
  }
  if ([replaces, deletes, reacts].filter((field) => field !== undefined).length > 1)
    throw invalid('replaces, deletes and reacts exclude each other.');
  const attachments = checkedAttachments(draft.attachments);
  const reaction = reacts === undefined ? undefined : checkedReaction(reacts);
  const formatted = draft.formatted === undefined ? undefined : checkedFormatted(draft.formatted);
  const text = formatted ? plainOf(formatted) : draft.message;
  const standIn =
    deletes === undefined
      ? (reaction?.emoji ?? attachments?.map(({ name }) => name).join(', '))
      : '(deleted a message)';
  const message: { -readonly [K in keyof ChatMessage]: ChatMessage[K] } = {
    id: checked('id', id, MESSAGE_LIMITS.id),
    time,
    senderId: checked('senderId', draft.senderId, MESSAGE_LIMITS.senderId),
    sender: checked('sender', draft.sender, MESSAGE_LIMITS.sender),
    message: checked('message', text === '' ? standIn : text, MESSAGE_LIMITS.message),
    room: checked('room', room, MESSAGE_LIMITS.room),
    kind,
  };
  if (origin !== undefined) message.origin = checkedOrigin(origin);
  if (replyTo !== undefined) message.replyTo = checked('replyTo', replyTo, MESSAGE_LIMITS.id);
  if (replaces !== undefined) message.replaces = checked('replaces', replaces, MESSAGE_LIMITS.id);
  if (deletes !== undefined) message.deletes = checked('deletes', deletes, MESSAGE_LIMITS.id);
  if (formatted?.spans.length) message.formatted = formatted;
  if (quote !== undefined) message.quote = checkedQuote(quote);
  if (reaction) message.reacts = reaction;
  if (attachments && (attachments.length > 0 || replaces !== undefined)) message.attachments = attachments;
  if (copyOf !== undefined) message.copyOf = checked('copyOf', copyOf, MESSAGE_LIMITS.id);
  return Object.freeze(message);
}

function checkedOrigin(origin: unknown): Origin {
  const { protocol, network, channel, author, avatar } = Object(origin) as Record<string, unknown>;
  return Object.freeze({
    protocol: checked('origin.protocol', protocol, NAME_BYTES),
    network: checked('origin.network', network, NAME_BYTES),
    ...(channel !== undefined && { channel: checked('origin.channel', channel, NAME_BYTES) }),
    ...(author !== undefined && { author: checked('origin.author', author, NAME_BYTES) }),
    ...(avatar !== undefined && { avatar: checkedUrl('origin.avatar', avatar) }),
  });
}

function checkedFormatted(formatted: unknown): Formatted {
  const { text, spans } = Object(formatted) as Record<string, unknown>;
  const words = text === '' ? text : checked('formatted.text', text, MESSAGE_LIMITS.message);
  if (!Array.isArray(spans) || spans.length > MOST_SPANS) {
    throw invalid(`formatted.spans must be a list of at most ${MOST_SPANS} spans.`);
  }
  const result = nested({ text: words, spans: spans.map((span) => checkedSpan(span, words.length)) }).spans;
  // Cut to nest, they may have become more, and a message must pass this check again in the next hub.
  if (result.length > MOST_SPANS) throw invalid('formatted.spans overlap too often. Make them nest.');
  checked('formatted.spans', JSON.stringify(result), SPANS_BYTES);
  return Object.freeze({ text: words, spans: Object.freeze(result.map((span) => Object.freeze(span))) });
}

function checkedSpan(span: unknown, length: number): Span {
  const fields = Object(span) as Record<string, unknown>;
  const { start, end, url, language, network, author } = fields;
  const type = SPAN_TYPES.find((known) => known === fields.type);
  if (!type) throw invalid(`formatted.spans.type must be one of ${SPAN_TYPES.join(', ')}.`);
  const isOffset = (at: unknown): at is number =>
    Number.isInteger(at) && Number(at) >= 0 && Number(at) <= length;
  if (!isOffset(start) || !isOffset(end) || start > end) {
    throw invalid(`formatted.spans.start and end must be whole numbers from 0 to ${length}, in that order.`);
  }
  switch (type) {
    case 'link':
      if (typeof url === 'string' && isSafeLink(url)) return { type, start, end, url };
      throw invalid(
        'formatted.spans.url must be an address such as https://… or mailto:…, of at most 2048 characters.',
      );
    case 'mention':
      return {
        type,
        start,
        end,
        network: checked('formatted.spans.network', network, NAME_BYTES),
        author: checked('formatted.spans.author', author, NAME_BYTES),
      };
    case 'pre':
      return { type, start, end, ...(typeof language === 'string' && isLanguage(language) && { language }) };
    default:
      return { type, start, end };
  }
}

function checkedQuote(quote: unknown): NonNullable<ChatMessage['quote']> {
  const { sender, text } = Object(quote) as Record<string, unknown>;
  return Object.freeze({
    sender: checked('quote.sender', sender, MESSAGE_LIMITS.sender),
    text: checked('quote.text', text, QUOTE_BYTES),
  });
}

function checkedReaction(reacts: unknown): NonNullable<ChatMessage['reacts']> {
  const { to, emoji, removed } = Object(reacts) as Record<string, unknown>;
  return Object.freeze({
    to: checked('reacts.to', to, MESSAGE_LIMITS.id),
    emoji: checked('reacts.emoji', emoji, EMOJI_BYTES),
    ...(removed === true && { removed }),
  });
}

function checkedAttachments(list: unknown): readonly Attachment[] | undefined {
  if (list === undefined) return undefined;
  if (!Array.isArray(list) || list.length > MOST_ATTACHMENTS) {
    throw invalid(`attachments must be a list of at most ${MOST_ATTACHMENTS} files.`);
  }
  return Object.freeze(list.map(checkedAttachment));
}

function checkedAttachment(attachment: unknown): Attachment {
  const { name, type, size, id, url, spoiler } = Object(attachment) as Record<string, unknown>;
  if (typeof size !== 'number' || !Number.isSafeInteger(size) || size < 0) {
    throw invalid('attachments.size must be a whole number of bytes.');
  }
  return Object.freeze({
    name: checked('attachments.name', name, NAME_BYTES),
    type: checked('attachments.type', type, NAME_BYTES),
    size,
    ...(id !== undefined && { id: checked('attachments.id', id, MESSAGE_LIMITS.id) }),
    ...(url !== undefined && { url: checkedUrl('attachments.url', url) }),
    ...(spoiler === true && { spoiler }),
  });
}

function checkedUrl(field: string, value: unknown): string {
  const url = checked(field, value, URL_BYTES);
  if (/^https?:\/\/[^\s\p{Cc}]+$/iu.test(url)) return url;
  throw invalid(`${field} must be an http or https address.`);
}

function checked(field: string, value: unknown, limit: number): string {
  if (typeof value !== 'string' || value === '') throw invalid(`${field} must be text, and not empty.`);
  // UTF-8 has at most three bytes for each UTF-16 unit, so short text needs no counting.
  if (value.length * 3 <= limit) return value;
  const bytes = Buffer.byteLength(value);
  if (bytes <= limit) return value;
  const named = limit >= 1024 ? `${limit / 1024} KiB` : `${limit} bytes`;
  throw new ChatError('MESSAGE_TOO_LARGE', `${field} has ${bytes} bytes; the limit is ${named}. Shorten it.`);
}

function invalid(reason: string): ChatError {
  return new ChatError('INVALID_MESSAGE', reason);
}
