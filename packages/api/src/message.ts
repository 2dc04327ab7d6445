import { randomBytes } from 'node:crypto';
import { ChatError } from './error.js';

const KINDS = ['text', 'action', 'notice', 'event'] as const;

/** `action` is a `/me`; `event` is something that happened, such as a join, rather than something said. */
export type MessageKind = (typeof KINDS)[number];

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
  readonly message: string;
  readonly room: string;
  readonly kind: MessageKind;
}

/** A message to send. `room` defaults to `main`, `kind` to `text`; `id` and `time` are made if absent. */
export type MessageDraft = Pick<ChatMessage, 'senderId' | 'sender' | 'message'> & {
  readonly [K in 'id' | 'time' | 'room' | 'kind']?: ChatMessage[K] | undefined;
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

// A random prefix and a counter: far cheaper than a UUID, and neighbours in the journal's index.
// The counter's last digits come from a table, because turning a number into text is a fifth of a `send`.
const idPrefix = randomBytes(10).toString('hex');
const ID_ENDINGS = Array.from({ length: 100 }, (_, index) => String(index).padStart(2, '0'));
let idStem = '';
let idCount = 0;

function nextId(): string {
  const last = idCount % ID_ENDINGS.length;
  if (last === 0) idStem = `${idPrefix}-${idCount / ID_ENDINGS.length}`;
  idCount++;
  return idStem + (ID_ENDINGS[last] ?? '');
}

/** Completes and checks a draft. Throws `INVALID_MESSAGE` or `MESSAGE_TOO_LARGE`, naming the field. */
export function createMessage(draft: MessageDraft): ChatMessage {
  const { id, time = Date.now(), room = 'main', kind = 'text' } = draft;
  if (!KINDS.includes(kind)) {
    throw new ChatError('INVALID_MESSAGE', `kind must be one of ${KINDS.join(', ')}.`);
  }
  if (!Number.isInteger(time) || time < 0 || time > LAST_DATE) {
    throw new ChatError('INVALID_MESSAGE', 'time must be whole milliseconds since 1970.');
  }
  return Object.freeze({
    id: id === undefined ? nextId() : checked('id', id, MESSAGE_LIMITS.id),
    time,
    senderId: checked('senderId', draft.senderId, MESSAGE_LIMITS.senderId),
    sender: checked('sender', draft.sender, MESSAGE_LIMITS.sender),
    message: checked('message', draft.message, MESSAGE_LIMITS.message),
    room: checked('room', room, MESSAGE_LIMITS.room),
    kind,
  });
}

function checked(field: string, value: unknown, limit: number): string {
  if (typeof value !== 'string' || value === '') {
    throw new ChatError('INVALID_MESSAGE', `${field} must be text, and not empty.`);
  }
  // A UTF-16 unit is at most three bytes, so short text needs no counting.
  if (value.length * 3 > limit && Buffer.byteLength(value) > limit) {
    const named = limit >= 1024 ? `${limit / 1024} KiB` : `${limit} bytes`;
    throw new ChatError(
      'MESSAGE_TOO_LARGE',
      `${field} has ${Buffer.byteLength(value)} bytes; the limit is ${named}. Shorten it.`,
    );
  }
  return value;
}
