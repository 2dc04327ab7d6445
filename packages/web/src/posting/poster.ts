import {
  captionOf,
  ChatError,
  type ChatMessage,
  concealed,
  type CurrentMessage,
  formattedOf,
  type HealthReporter,
  joinFormatted,
  MESSAGE_LIMITS,
  type MessageDraft,
  newMessageId,
  plainOf,
} from '@chat/api';
import QuickLRU from 'quick-lru';
import type { Caller } from '../access/caller.js';
import { hashOf } from '../access/tokens.js';
import type { Accepted, Host } from '../host.js';
import { badRequest } from '../http/refusal.js';
import type { History } from '../reading/history.js';
import { editOf } from './changes.js';
import { contentOf, type Draft, draftOf } from './draft.js';
import { type Post, textOf } from './post.js';

/** The answer to a post or an edit. For a retry it has the message of the first attempt. */
type Posted = Accepted & { readonly isRetry?: true };

/** What a request has decided of its message. A retry must ask for the same. */
type Asked = Partial<MessageDraft> & { readonly senderId: string };

/** The way in: turns posts and edits into messages, and sends each once. */
export class Poster {
  readonly #underWay = new Map<string, Promise<Accepted>>();
  /** The hash of what was asked under a key, because a filter may change the message that is stored. */
  readonly #hashes = new QuickLRU<string, string>({ maxSize: 10_000 });

  constructor(
    private readonly host: Host,
    private readonly history: History,
    private readonly health: HealthReporter,
  ) {}

  /** Undefined for a post whose event says nothing. */
  async post(post: Post, caller: Caller, key?: string): Promise<Posted | undefined> {
    const draft = draftOf(post, caller);
    return draft && this.#sendOnce(key, draft, post, () => draft);
  }

  edit(target: CurrentMessage, post: Post, key?: string): Promise<Posted> {
    const formatted = typeof post.text === 'string' ? contentOf(post, true) : undefined;
    const asked = { senderId: target.senderId, replaces: target.id, formatted };
    return this.#sendOnce(key, asked, post, () => editOf(target, post));
  }

  async submit(draft: MessageDraft): Promise<Accepted> {
    if (this.host.broker) return this.host.broker.submit(draft);
    throw new ChatError('NO_BROKER', 'The broker is not running; "diag" on the console says why.');
  }

  /** Gives a draft its id, what it answers, and its files. One that cannot be stored is named after the text. */
  async complete(draft: Draft, post: Post, id: string): Promise<MessageDraft> {
    const parentId = draft.replaces ? undefined : textOf(post.parent_id);
    const parent = parentId ? await this.history.current(parentId) : undefined;
    // Other networks quote the parent, so one from another room would show there.
    const reply = parent &&
      parent.room === draft.room && { replyTo: parent.id, quote: quoteOf(parent, post) };
    let { formatted, attachments } = draft;
    for (const upload of post.uploads) {
      const stored = await upload.store(id, post.spoiler === true || post.spoiler === 'true');
      if (stored) attachments = [...(attachments ?? []), stored];
      if (!upload.warning) continue;
      this.health.dropped++;
      this.host.log?.info(`From ${draft.sender}, ${upload.warning}`);
      const longer = joinFormatted([formatted, upload.mention], formatted.text && ' ');
      if (Buffer.byteLength(plainOf(longer)) <= MESSAGE_LIMITS.message) formatted = longer;
    }
    return Object.assign({ id }, draft, reply, { formatted, attachments });
  }

  /** With a `key`, a retry gets the first answer. The key decides the id, so the journal remembers it with the message. */
  async #sendOnce(key: string | undefined, asked: Asked, post: Post, draft: () => Draft): Promise<Posted> {
    const send = async (id: string): Promise<Accepted> => this.submit(await this.complete(draft(), post, id));
    if (key === undefined) return send(newMessageId());

    // A key of the page ends the id, so that the page knows its own line when that comes before the answer.
    const ending = /^line-[\da-f]{32}$/.test(key) ? `-${key}` : '';
    const id = `web-${hashOf(`${asked.senderId} ${key}`).slice(0, 32)}${ending}`;
    const hash = hashOf(JSON.stringify(asked));
    const attempt = (this.#underWay.get(id) ?? this.history.find(id)).then<Posted>((earlier) => {
      if (earlier) return { ...earlier, isRetry: true };
      this.#hashes.set(id, hash);
      return send(id);
    });
    this.#underWay.set(id, attempt);
    const first = await attempt.finally(() => this.#underWay.delete(id));
    if (this.#hashes.get(id) === hash || isAsAsked(first.message, asked, post)) return first;
    const fix = 'Give each message a key of its own';
    throw new ChatError('KEY_REUSED', `This Idempotency-Key was used for another message. ${fix}.`);
  }
}

/** What the sender of a post must know although it was accepted. */
export function warningsOf(uploads: Post['uploads'], accepted?: Accepted): string[] {
  if (accepted?.dropped !== undefined) return [`The message was not relayed: ${accepted.dropped}.`];
  return uploads.flatMap(({ warning }) => warning ?? []);
}

/** Nobody is quoted with words that they have not said, or have hidden. */
function quoteOf(parent: ChatMessage, { quote: text }: Post): ChatMessage['quote'] {
  if (!text) return undefined;
  const open = concealed(formattedOf(parent));
  if (open.text.includes(text) || plainOf(open).includes(text)) return { sender: parent.sender, text };
  throw badRequest('quote must be a part of the message that parent_id names, outside its spoilers.');
}

function isAsAsked(first: ChatMessage, asked: Asked, { uploads }: Post): boolean {
  const text = asked.formatted && plainOf(asked.formatted);
  // A journal may give half a surrogate pair back as U+FFFD, which is also what UTF-8 makes of it.
  const isMet = (wanted?: string, said = ''): boolean =>
    wanted === undefined || Buffer.from(said).equals(Buffer.from(wanted));
  // The names of files may follow the text.
  const said = uploads.length > 0 ? first.message.slice(0, text?.length) : captionOf(first);
  const fields = ['sender', 'room', 'kind', 'replaces'] as const;
  return isMet(text, said) && fields.every((name) => isMet(asked[name], first[name]));
}
