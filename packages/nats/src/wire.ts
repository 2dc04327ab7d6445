import { type ChatMessage, createMessage } from '@chat/api';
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

function encode({ id, time, sender, message, kind }: ChatMessage): string {
  return JSON.stringify({ id, time, sender, message, kind });
}

/** The messages of an entry, as coming in by `senderId`. Throws, with the reason, if any part of it is invalid. */
export function decodeEntry(
  { subject, data }: { readonly subject: string; readonly data: Uint8Array },
  subjects: Subjects,
  senderId: string,
): ChatMessage[] {
  const json = parseJson(data);
  if (json === undefined) throw new Error('it is not JSON in UTF-8.');
  const { v, node, room, messages } = Object(json) as Record<string, unknown>;
  if (v !== VERSION) throw new Error(`v must be ${VERSION}, the only version that this hub reads.`);
  if (typeof node !== 'string' || typeof room !== 'string' || subject !== subjects.messages(room, node)) {
    throw new Error('room and node must be those of its subject.');
  }
  if (!Array.isArray(messages) || messages.length === 0 || messages.length > MOST_PER_ENTRY) {
    throw new Error(`messages must be a list of 1 to ${MOST_PER_ENTRY}.`);
  }
  return messages.map((item) => {
    // The types are a claim that createMessage checks.
    const { id, time, sender, message, kind } = Object(item) as Partial<ChatMessage> &
      Pick<ChatMessage, 'sender' | 'message'>;
    // Each hub would make up others, and take a repeat for a new message.
    if (id === undefined || time === undefined) throw new Error('each message needs an id and a time.');
    return createMessage({ id, time, senderId, sender, message, room, kind });
  });
}

/** Undefined for what is not JSON in UTF-8. */
export function parseJson(data: Uint8Array): unknown {
  try {
    return JSON.parse(utf8.decode(data));
  } catch {
    return undefined;
  }
}
