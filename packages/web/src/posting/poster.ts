import { createHash } from 'node:crypto';
import { ChatError, type ChatMessage, MESSAGE_LIMITS, type MessageDraft } from '@chat/api';
import type { Feed } from '../reading/feed.js';
import type { Host } from '../host.js';
import { ENDPOINT_ID, kindOf, type Post, senderIdOf, toWire, wireEvent, type WireMessage } from '../wire.js';

/** Who posts, and how. */
export interface Origin {
  readonly client: string;
  /** The id that the message is to have. */
  readonly id?: string;
  readonly idempotencyKey?: string | undefined;
}

/** The way in: turns a post into a message, and sends it once. */
export class Poster {
  readonly #underWay = new Map<string, Promise<ChatMessage>>();

  constructor(
    private readonly send: Host['send'],
    private readonly feed: Feed,
    private readonly defaultRoom: string,
  ) {}

  async post(post: Post, { client, id, idempotencyKey }: Origin): Promise<WireMessage> {
    const event = post.event ?? '';
    const kind = kindOf(event);
    if (!kind) return wireEvent(event);
    const draft: MessageDraft = {
      id,
      kind,
      senderId: senderIdOf(client),
      message: field('text', post.text, '', MESSAGE_LIMITS.message),
      sender: field('username', post.username, client || ENDPOINT_ID, MESSAGE_LIMITS.sender),
      room: field('gateway', post.gateway, this.defaultRoom, MESSAGE_LIMITS.room),
    };
    return toWire(await (idempotencyKey ? this.#sendOnce(draft, idempotencyKey) : this.send(draft)));
  }

  /** The key decides the id, so the journal remembers it for as long as it has the message. */
  async #sendOnce(draft: MessageDraft, key: string): Promise<ChatMessage> {
    const id = `web-${createHash('sha256').update(`${draft.senderId} ${key}`).digest('hex').slice(0, 32)}`;
    const attempt = this.#underWay.get(id) ?? this.#findOrSend(id, draft);
    this.#underWay.set(id, attempt);
    const original = await attempt.finally(() => this.#underWay.delete(id));
    // A journal may give half a surrogate pair back as U+FFFD, which is also what UTF-8 makes of it.
    const differs = (name: 'message' | 'sender' | 'room' | 'kind'): boolean =>
      !Buffer.from(original[name]).equals(Buffer.from(draft[name] ?? ''));
    if ((['message', 'sender', 'room', 'kind'] as const).some(differs)) {
      throw new ChatError(
        'KEY_REUSED',
        'This Idempotency-Key was used for another message. Give each message a key of its own.',
      );
    }
    return original;
  }

  async #findOrSend(id: string, draft: MessageDraft): Promise<ChatMessage> {
    // A journal that cannot be read must not stop the chat; the broker drops a repeat in any case.
    const stored = this.feed.recent.find(id) ?? (await this.feed.history.get(id).catch(() => undefined));
    return stored ?? this.send({ ...draft, id });
  }
}

/** The broker checks the same, but would not name the fields as clients know them. */
function field(name: string, given: string | null | undefined, fallback: string, limit: number): string {
  const value = given?.length ? given : fallback;
  if (!value) {
    throw new ChatError('INVALID_REQUEST', `${name} is missing or empty. Send {"text": "hello"}.`);
  }
  const bytes = Buffer.byteLength(value);
  if (bytes <= limit) return value;
  const named = limit >= 1024 ? `${limit / 1024} KiB` : `${limit} bytes`;
  throw new ChatError('MESSAGE_TOO_LARGE', `${name} has ${bytes} bytes; the limit is ${named}. Shorten it.`);
}
