import { type Attachment, type ChatMessage, createMessage, type MessageDraft } from '@chat/api';
import { isObjectOf, objectName } from './files/object-names.js';
import type { Subjects } from './subjects.js';

const VERSION = 1;
/** The most messages that one entry of the stream may hold. */
export const MOST_PER_ENTRY = 200;
/** Several times what the longest message takes, with every character escaped. */
const MOST_BYTES = 2 * 1024 * 1024;
/** How many lists and objects an entry may have, side by side or nested. */
const MOST_PARTS = 20_000;
const ALL_BUT_OPENINGS = /"[^"\\]*(?:\\.[^"\\]*)*"?|[^"[{]+/gs;

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** An entry, as it is read from the stream. */
export interface StreamEntry {
  readonly seq: number;
  readonly subject: string;
  readonly data: Uint8Array;
  readonly time: Date;
}

/** For each attachment of a message, the object that has its bytes. */
export type Objects = readonly (string | undefined)[];

/**
 * Makes one entry of the first message, and of as many after it as have its room and fit into `maxBytes`.
 * The first is taken even if it does not fit. With `gap`, a node says that NATS has lost some of its entries.
 */
export function encodeEntry(
  node: string,
  messages: readonly ChatMessage[],
  maxBytes: number,
  flags?: { readonly gap: true },
): { readonly data: Buffer; readonly count: number } {
  const room = messages[0]?.room;
  const head = `${JSON.stringify({ v: VERSION, node, room, ...flags }).slice(0, -1)},"messages":[`;
  const items: string[] = [];
  let bytes = Buffer.byteLength(head) + 1;
  for (const message of messages) {
    if (message.room !== room || items.length === MOST_PER_ENTRY) break;
    const item = encode(message);
    bytes += Buffer.byteLength(item) + 1;
    if (bytes > maxBytes && items.length > 0) break;
    items.push(item);
  }
  return { data: Buffer.from(`${head}${items.join()}]}`), count: items.length };
}

/** The room is the entry's, and `senderId` and the ids of files mean something in one hub only. */
function encode(message: ChatMessage): string {
  const attachments = message.attachments?.map((file) => ({
    ...withoutLocalId(file),
    object: objectName(message, file),
  }));
  return JSON.stringify({ ...message, senderId: undefined, room: undefined, attachments });
}

/** A file's `id` names it in one hub's store. In another it would name nothing, or somebody else's file. */
function withoutLocalId({ name, type, size, url, spoiler }: Attachment): Attachment {
  return { name, type, size, ...(url !== undefined && { url }), ...(spoiler && { spoiler }) };
}

/** The messages of an entry, unchecked: also an invalid one is erased when it is deleted, and stays when it is not. */
export function messagesIn(data: Uint8Array): Partial<ChatMessage>[] {
  const { messages } = Object(parseJson(data)) as { messages?: unknown };
  const items: unknown[] = Array.isArray(messages) ? messages.slice(0, MOST_PARTS) : [];
  return items.map((item) => item ?? {});
}

/** What an entry of the stream holds. */
export interface DecodedEntry {
  readonly messages: ChatMessage[];
  /** For those of them whose files can be fetched. */
  readonly objects: Map<ChatMessage, Objects>;
  /** The messages that are invalid, by their place in the entry, counted from 1. The entry itself has 0. */
  readonly invalid: { readonly place: number; readonly error: unknown }[];
  /** True if its node says that NATS has lost earlier entries. */
  readonly isGap: boolean;
}

/** Reads an entry whose messages come in by `senderId`. Throws, with the reason, if it is invalid as a whole. */
export function decodeEntry(
  { subject, data }: Pick<StreamEntry, 'subject' | 'data'>,
  subjects: Subjects,
  senderId: string,
): DecodedEntry {
  const json = readJson(data);
  const { v, node, room, messages, gap } = Object(json) as Record<string, unknown>;
  if (v !== VERSION) throw new Error(`v must be ${VERSION}, the only version that this hub reads.`);
  if (typeof node !== 'string' || typeof room !== 'string' || subject !== subjects.messages(room, node)) {
    throw new Error('room and node must be those of its subject.');
  }
  if (!Array.isArray(messages) || messages.length === 0 || messages.length > MOST_PER_ENTRY) {
    throw new Error(`messages must be a list of 1 to ${MOST_PER_ENTRY}.`);
  }
  const decoded: DecodedEntry = { messages: [], objects: new Map(), invalid: [], isGap: gap === true };
  for (const [index, item] of messages.entries()) {
    try {
      const claim = Object(item) as WireMessage;
      const message = decode(claim, room, senderId);
      decoded.messages.push(message);
      const names = message.attachments?.map((_, place) => claim.attachments?.[place]?.object);
      const objects = names?.map((name) => (isObjectOf(message, name) ? name : undefined));
      if (objects?.some(Boolean)) decoded.objects.set(message, objects);
    } catch (error) {
      decoded.invalid.push({ place: index + 1, error });
    }
  }
  return decoded;
}

/** A claim, which `createMessage` checks. Version 1.1 wrote a longer `message`, and the real one as `ownText`. */
type WireMessage = Omit<MessageDraft, 'attachments'> & {
  readonly ownText?: string;
  readonly attachments?: readonly (Attachment & { readonly object?: unknown })[];
};

function decode(item: WireMessage, room: string, senderId: string): ChatMessage {
  const { id, time, sender, message, kind, attachments, ownText } = item;
  // Each hub would make up others, and take a repeat for a new message.
  if (id === undefined || time === undefined) throw new Error('each message needs an id and a time.');
  try {
    return createMessage({
      ...item,
      senderId,
      room,
      message: (item.replaces ?? attachments) ? (ownText ?? message) : message,
      attachments: attachments?.map(withoutLocalId),
    });
  } catch (error) {
    // An optional field may be what is invalid. The text makes sense alone, unless it is a reaction's.
    if (item.reacts !== undefined) throw error;
    return createMessage({ id, time, senderId, sender, message, room, kind });
  }
}

/** Measures before it parses. Throws with the reason. */
function readJson(data: Uint8Array): unknown {
  if (data.length > MOST_BYTES) throw new Error('it has more than 2 MiB.');
  const text = data.length > MOST_PARTS ? Buffer.from(data).toString('latin1') : '';
  if (text.replace(ALL_BUT_OPENINGS, '').length > MOST_PARTS)
    throw new Error('it has more than 20,000 lists and objects.');
  try {
    return JSON.parse(utf8.decode(data));
  } catch {
    throw new Error('it is not JSON in UTF-8.');
  }
}

/** Undefined for what is not JSON in UTF-8, or is past the limits of an entry. */
export function parseJson(data: Uint8Array): unknown {
  try {
    return readJson(data);
  } catch {
    return undefined;
  }
}
