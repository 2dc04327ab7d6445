import {
  type Attachment,
  ChatError,
  type ChatMessage,
  concealed,
  type Formatted,
  formattedOf,
  type HealthReporter,
  joinFormatted,
  MESSAGE_LIMITS,
  type MessageDraft,
  newMessageId,
  plainOf,
} from '@chat/api';
import QuickLRU from 'quick-lru';
import { type Caller, senderIdOf } from '../access/caller.js';
import { hashOf } from '../access/tokens.js';
import type { Accepted, Host } from '../host.js';
import type { Feed } from '../reading/feed.js';
import { attach, leftOut } from './attach.js';
import { type Draft, draftOf } from './draft.js';
import { kindOf, type Post, textOf } from './post.js';

/** The answer to a post. For a retry it has the message of the first attempt. */
export type Posted = Accepted & { readonly isRetry?: true };

/** The way in: turns posts into messages, and sends each once. */
export class Poster {
  readonly #underWay = new Map<string, Promise<Accepted>>();
  /** The hash of what was posted under a key, because a filter may change the message that is stored. */
  readonly #hashes = new QuickLRU<string, string>({ maxSize: 10_000 });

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
    if (key === undefined) return send(newMessageId());

    // The key decides the id, so the journal remembers it for as long as it has the message.
    const id = idOfKey(key, caller);
    const hash = hashOf(JSON.stringify(draft));
    const attempt =
      this.#underWay.get(id)?.then(asRetry) ??
      this.feed.find(id).then((found) => {
        if (found) return asRetry(found);
        this.#hashes.set(id, hash);
        return send(id);
      });
    this.#underWay.set(id, attempt);
    const first = await attempt.finally(() => this.#underWay.delete(id));
    if (this.#hashes.get(id) === hash || saysTheSame(draft, first.message, post)) return first;
    throw keyReused();
  }

  /** All of `post` but the sending, for a client whose posts keep their order without waiting for each other. */
  async prepare(post: Post, caller: Caller, id: string): Promise<MessageDraft | undefined> {
    const kind = kindOf(post.event ?? '');
    return kind && this.#complete(draftOf(post, kind, caller), post, id);
  }

  /** Stores the files of the message with this id. One that cannot be stored is named after the text. */
  async withFiles(
    text: Formatted,
    post: Post,
    sender: string,
    id: string,
  ): Promise<{ formatted: Formatted; attachments: Attachment[] }> {
    const attachments = await attach(post, id, this.host);
    let formatted = text;
    for (const { mention, warning } of leftOut(post.uploads)) {
      this.countDropped();
      this.host.log?.info(`From ${sender}, ${warning}`);
      const longer = joinFormatted([formatted, mention], formatted.text && ' ');
      if (Buffer.byteLength(plainOf(longer)) <= MESSAGE_LIMITS.message) formatted = longer;
    }
    return { formatted, attachments };
  }

  /** Counts what came in and went nowhere, where its sender may not learn of that. */
  countDropped(): void {
    this.health.dropped += 1;
  }

  async #complete(draft: Draft, post: Post, id: string): Promise<MessageDraft> {
    const parentId = textOf(post.parent_id);
    const parent = parentId === undefined ? undefined : await this.feed.current(parentId);
    // Other networks quote the parent, so one from another room would show there.
    const reply = parent?.room === draft.room && { replyTo: parent.id, quote: quoteOf(parent, post) };
    return {
      ...draft,
      ...reply,
      ...(await this.withFiles(draft.formatted, post, draft.sender, id)),
      id,
      message: '',
    };
  }
}

/** A key of the page ends the id, so that the page knows its own line when that comes before the answer. */
export function idOfKey(key: string, caller: Caller): string {
  const hash = hashOf(`${senderIdOf(caller)} ${key}`).slice(0, 32);
  return /^line-[\da-f]{32}$/.test(key) ? `web-${hash}-${key}` : `web-${hash}`;
}

export function keyReused(): ChatError {
  return new ChatError(
    'KEY_REUSED',
    'This Idempotency-Key was used for another message. Give each message a key of its own.',
  );
}

/** What the sender of a post must know although it was accepted. */
export function warningsOf(
  { uploads }: Pick<Post, 'uploads'>,
  { dropped }: Partial<Accepted> = {},
): string[] {
  if (dropped !== undefined) return [`The message was not relayed: ${dropped}.`];
  return leftOut(uploads).map(({ warning }) => warning);
}

/** Nobody is quoted with words that they have not said, or have hidden. */
function quoteOf(parent: ChatMessage, { quote }: Post): ChatMessage['quote'] {
  if (!quote) return undefined;
  const open = concealed(formattedOf(parent));
  if (open.text.includes(quote) || plainOf(open).includes(quote))
    return { sender: parent.sender, text: quote };
  throw new ChatError(
    'INVALID_REQUEST',
    'quote must be a part of the message that parent_id names, outside its spoilers.',
  );
}

function asRetry(first: Accepted): Posted {
  return { ...first, isRetry: true };
}

function saysTheSame(draft: Draft, first: ChatMessage, { uploads }: Post): boolean {
  const wanted = { ...draft, message: plainOf(draft.formatted) };
  // The names of files may follow the text.
  const said = {
    ...first,
    message: uploads.length > 0 ? first.message.slice(0, wanted.message.length) : first.message,
  };
  // A journal may give half a surrogate pair back as U+FFFD, which is also what UTF-8 makes of it.
  return (['message', 'sender', 'room', 'kind'] as const).every((name) =>
    Buffer.from(said[name]).equals(Buffer.from(wanted[name])),
  );
}
