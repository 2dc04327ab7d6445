import {
  type Attachment,
  type ChatMessage,
  createMessage,
  MESSAGE_LIMITS,
  type MessageDraft,
  shortForm,
} from '@chat/api';
import type { Subjects } from './subjects.js';

const VERSION = 1;
/** The most messages that one entry of the stream may hold. */
export const MOST_PER_ENTRY = 200;

const utf8 = new TextDecoder('utf-8', { fatal: true });

/**
 * Makes one entry of the first message, and of as many after it as have its room and fit into `maxBytes`.
 * The first is taken even if it does not fit.
 */
export function encodeEntry(
  node: string,
  [first, ...rest]: readonly [ChatMessage, ...ChatMessage[]],
  maxBytes: number,
): { readonly data: Buffer; readonly count: number } {
  const { room } = first;
  let json = `{"v":${VERSION},"node":"${node}","room":${JSON.stringify(room)},"messages":[${encode(first)}`;
  let bytes = Buffer.byteLength(json) + ']}'.length;
  let count = 1;
  for (const message of rest) {
    if (message.room !== room || count === MOST_PER_ENTRY) break;
    const more = `,${encode(message)}`;
    bytes += Buffer.byteLength(more);
    if (bytes > maxBytes) break;
    json += more;
    count++;
  }
  return { data: Buffer.from(`${json}]}`), count };
}

/** The entry with which a node says that NATS has lost some of its entries. To an older hub it is just a message. */
export function encodeGap(node: string, line: ChatMessage): string {
  return `{"v":${VERSION},"node":"${node}","room":${JSON.stringify(line.room)},"gap":true,"messages":[${encode(line)}]}`;
}

function encode(original: ChatMessage): string {
  const { id, time, sender, kind, origin, replyTo, replaces, deletes } = original;
  const message = readableText(original);
  const ownText = message === original.message ? undefined : original.message;
  const attachments = original.attachments?.map(withoutLocalId);
  return JSON.stringify({
    id,
    time,
    sender,
    message,
    kind,
    origin,
    replyTo,
    replaces,
    deletes,
    attachments,
    ownText,
  });
}

/** The text for a reader that knows neither edits nor files. It would set aside the entry of a text that is too long. */
function readableText(message: ChatMessage): string {
  if (message.replaces === undefined && !message.attachments) return message.message;
  const text = shortForm(message) ?? message.message;
  const excess = Buffer.byteLength(text) - MESSAGE_LIMITS.message;
  if (excess <= 0) return text;
  const start = Buffer.from(message.message).subarray(0, -excess - Buffer.byteLength('…'));
  return readableText({ ...message, message: `${start.toString().replace(/\uFFFD$/, '')}…` });
}

/** A file's `id` names it in one hub's store. In another it would name nothing, or somebody else's file. */
function withoutLocalId({ name, type, size, url }: Attachment): Attachment {
  return { name, type, size, ...(url !== undefined && { url }) };
}

/** What an entry of the stream holds. */
export interface DecodedEntry {
  readonly messages: ChatMessage[];
  /** The messages that are invalid, by their place in the entry, counted from 1. */
  readonly invalid: { readonly place: number; readonly error: unknown }[];
  /** True if its node says that NATS has lost earlier entries. */
  readonly isGap: boolean;
}

/** Reads an entry whose messages come in by `senderId`. Throws, with the reason, if it is invalid as a whole. */
export function decodeEntry(
  { subject, data }: { readonly subject: string; readonly data: Uint8Array },
  subjects: Subjects,
  senderId: string,
): DecodedEntry {
  const json = parseJson(data);
  if (json === undefined) throw new Error('it is not JSON in UTF-8.');
  const { v, node, room, messages, gap } = Object(json) as Record<string, unknown>;
  if (v !== VERSION) throw new Error(`v must be ${VERSION}, the only version that this hub reads.`);
  if (typeof node !== 'string' || typeof room !== 'string' || subject !== subjects.messages(room, node)) {
    throw new Error('room and node must be those of its subject.');
  }
  if (!Array.isArray(messages) || messages.length === 0 || messages.length > MOST_PER_ENTRY) {
    throw new Error(`messages must be a list of 1 to ${MOST_PER_ENTRY}.`);
  }
  const decoded: DecodedEntry = { messages: [], invalid: [], isGap: gap === true };
  for (const [index, item] of messages.entries()) {
    try {
      decoded.messages.push(decode(Object(item) as WireMessage, room, senderId));
    } catch (error) {
      decoded.invalid.push({ place: index + 1, error });
    }
  }
  return decoded;
}

/** A claim, which `createMessage` checks. */
type WireMessage = Omit<MessageDraft, 'senderId' | 'room'> & { readonly ownText?: string };

function decode(item: WireMessage, room: string, senderId: string): ChatMessage {
  const { id, time, sender, message, kind, origin, replyTo, replaces, deletes, attachments, ownText } = item;
  // Each hub would make up others, and take a repeat for a new message.
  if (id === undefined || time === undefined) throw new Error('each message needs an id and a time.');
  const line = createMessage({ id, time, senderId, sender, message, room, kind });
  if ((origin ?? replyTo ?? replaces ?? deletes ?? attachments) === undefined) return line;
  try {
    const more = { origin, replyTo, replaces, deletes, attachments: attachments?.map(withoutLocalId) };
    return createMessage({ ...line, ...more, message: ownText ?? message });
  } catch {
    // A program may use these names for fields of its own, as the format allows. Its text makes sense alone.
    return line;
  }
}

/** Undefined for what is not JSON in UTF-8. */
export function parseJson(data: Uint8Array): unknown {
  try {
    return JSON.parse(utf8.decode(data));
  } catch {
    return undefined;
  }
}
