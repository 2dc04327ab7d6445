import { randomUUID } from 'node:crypto';
import {
  ChatError,
  type ChatMessage,
  type HealthReporter,
  MESSAGE_LIMITS,
  type MessageDraft,
} from '@chat/api';
import { type Caller, mayUse, senderIdOf } from '../access/caller.js';
import { hashOf } from '../access/tokens.js';
import type { Accepted, Host } from '../host.js';
import type { Feed } from '../reading/feed.js';
import { attach, leftOut } from './attach.js';
import { checkedText, type Draft, draftOf } from './draft.js';
import { kindOf, type Post, textOf } from './post.js';

/** The answer to a post. For a retry it has the message of the first attempt. */
export type Posted = Accepted & { readonly isRetry?: true };

/** The way in: turns posts into messages, sends each once, and lets their authors change them. */
export class Poster {
  readonly #underWay = new Map<string, Promise<Accepted>>();

  constructor(
    private readonly host: Pick<Host, 'submit' | 'files' | 'log'>,
    private readonly feed: Feed,
    private readonly health: HealthReporter,
  ) {}

  /** Undefined for a post whose event says nothing. With a `key`, a retry gets the first answer. */
  async post(post: Post, caller: Caller, key?: string): Promise<Posted | undefined> {
    const kind = kindOf(post.event ?? '');
    if (!kind) return undefined;
    const draft = draftOf(post, kind, caller);
    const send = async (id: string): Promise<Accepted> =>
      this.host.submit(await this.#complete(draft, post, id));
    if (key === undefined) return send(randomUUID());

    const id = idOf(caller, key);
    const attempt =
      this.#underWay.get(id)?.then(asRetry) ??
      this.feed.find(id).then((found) => (found ? asRetry(found) : send(id)));
    this.#underWay.set(id, attempt);
    const first = await attempt.finally(() => this.#underWay.delete(id));
    if (saysTheSame(draft, first.message, post)) return first;
    throw new ChatError(
      'KEY_REUSED',
      'This Idempotency-Key was used for another message. Give each message a key of its own.',
    );
  }

  /** All of `post` but the sending, for a client whose posts keep their order without waiting for each other. */
  async prepare(post: Post, caller: Caller, id: string): Promise<MessageDraft | undefined> {
    const kind = kindOf(post.event ?? '');
    return kind && this.#complete(draftOf(post, kind, caller), post, id);
  }

  async edit(id: string, post: Post, caller: Caller): Promise<Accepted> {
    const { senderId, sender, room, kind, origin, replyTo, replaces = id } = await this.#own(id, caller);
    if (post.uploads.length > 0) {
      throw new ChatError(
        'INVALID_REQUEST',
        'An edit changes only the text. Post the file as a new message.',
      );
    }
    return this.host.submit({
      senderId,
      sender,
      room,
      kind,
      origin,
      replyTo,
      replaces,
      message: checkedText(post),
    });
  }

  async delete(id: string, caller: Caller): Promise<Accepted> {
    const { senderId, sender, room, origin, replaces: deletes = id } = await this.#own(id, caller);
    return this.host.submit({ senderId, sender, room, origin, deletes, message: '' });
  }

  /** A message of another room is as unknown as one that never was. */
  async visible(id: string, caller: Caller): Promise<ChatMessage> {
    const { message } = (await this.feed.find(id)) ?? {};
    if (message && message.deletes === undefined && mayUse(caller, message.room)) return message;
    throw new ChatError(
      'UNKNOWN_MESSAGE',
      `The hub has no message ${JSON.stringify(id)}. It may have been deleted.`,
    );
  }

  /** Counts what came in and went nowhere, where its sender may not learn of that. */
  countDropped(): void {
    this.health.dropped += 1;
  }

  async #own(id: string, caller: Caller): Promise<ChatMessage> {
    const message = await this.visible(id, caller);
    if (message.senderId === senderIdOf(caller)) return message;
    throw new ChatError('FORBIDDEN', 'Only its author can change a message. Use the token that posted it.');
  }

  /** Adds the parent and the files. Neither can keep the text from passing. */
  async #complete(draft: Draft, post: Post, id: string): Promise<MessageDraft> {
    const parentId = textOf(post.parent_id);
    const parent = parentId === undefined ? undefined : (await this.feed.find(parentId))?.message;
    // Other networks quote the parent, so one from another room would show there.
    const replyTo = parent?.room === draft.room ? (parent.replaces ?? parent.id) : undefined;

    const attachments = await attach(post.uploads, id, this.host);
    let { message } = draft;
    for (const { mention, warning } of leftOut(post.uploads)) {
      this.countDropped();
      this.host.log?.info(`From ${draft.sender}, ${warning}`);
      const longer = message ? `${message} ${mention}` : mention;
      if (Buffer.byteLength(longer) <= MESSAGE_LIMITS.message) message = longer;
    }
    return { ...draft, id, message, replyTo, attachments };
  }
}

/** The key decides the id, so the journal remembers it for as long as it has the message. */
function idOf(caller: Caller, key: string): string {
  return `web-${hashOf(`${senderIdOf(caller)} ${key}`).slice(0, 32)}`;
}

function asRetry(first: Accepted): Posted {
  return { ...first, isRetry: true };
}

function saysTheSame(draft: Draft, first: ChatMessage, { uploads }: Post): boolean {
  // The names of files may follow the text.
  const said = {
    ...first,
    message: uploads.length > 0 ? first.message.slice(0, draft.message.length) : first.message,
  };
  // A journal may give half a surrogate pair back as U+FFFD, which is also what UTF-8 makes of it.
  return (['message', 'sender', 'room', 'kind'] as const).every((name) =>
    Buffer.from(said[name]).equals(Buffer.from(draft[name])),
  );
}
