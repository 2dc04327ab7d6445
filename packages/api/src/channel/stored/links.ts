import QuickLRU from 'quick-lru';
import type { MessageLink } from '../../endpoint-store.js';
import type { Posted } from '../contract/poster.js';
import type { Host } from '../host.js';

/** Without a working journal, the links of so many messages are kept in memory, and so many of each. */
const MOST_IN_MEMORY = 2_000;
/** Edits are filed apart from their message, so that the thousandth costs no more than the first. */
const EDITS = ' edits';

/** A post that somebody made on the network. */
export interface Heard {
  readonly role: 'heard';
  readonly room: string;
  readonly sender: string;
  readonly author: string | undefined;
  /** Of its latest text, to tell an edit from a notice that changes nothing. */
  readonly digest?: string | undefined;
}

/** A post of the hub's. An `extra`, such as a file, is removed with its message and never edited. */
export interface Made {
  readonly role: 'text' | 'joined' | 'extra' | 'removed';
  readonly room: string;
  /** The key of the `Post`. */
  readonly key: string;
  /** What the engine put around a text, which an edit keeps: a quotation, and links to files. */
  readonly around?: readonly [before: string, after: string] | undefined;
  /** The message's own line of a joined post. */
  readonly line?: string | undefined;
}

/** A post that stands for a message in one more way: an edit that was heard, or the post of its copy in another room. */
export interface Alias {
  readonly role: 'heard edit' | 'copy';
  readonly room: string;
}

/** Pairs a message with a post. Once the message is deleted, a post that was heard has no note, and one that was made no words. */
export interface Link<Note = Heard | Made | Alias | undefined> {
  readonly messageId: string;
  readonly post: Posted;
  readonly note: Note;
  /** The post is an edit of the message. */
  readonly isEdit?: boolean | undefined;
}

/** Translates between the hub's ids and the network's: in the journal, or while that fails in memory. */
export class Links {
  readonly #inMemory = new QuickLRU<string, Map<string, MessageLink>>({ maxSize: 2 * MOST_IN_MEMORY });

  constructor(private readonly store: Host['store']) {}

  /** Links to a message that is not stored must not outlast it, or its replay would be taken for a repeat. */
  async add(endpoint: string, added: readonly Link[], isLasting = true): Promise<void> {
    if (added.length === 0) return;
    const rows = added.map(rowOf);
    const store = isLasting ? this.store?.current : undefined;
    const isStored = await store?.link(endpoint, rows).then(
      () => true,
      () => false,
    );
    for (const row of rows) {
      for (const subject of subjectsOf(endpoint, row)) {
        const known = this.#inMemory.get(subject) ?? new Map<string, MessageLink>();
        if (isStored) known.delete(pairOf(row));
        else this.#inMemory.set(subject, known.set(pairOf(row), row));
        if (known.size > MOST_IN_MEMORY) known.delete(known.keys().next().value ?? '');
      }
    }
  }

  /** Forgets the posts of a message, and those of its edits. */
  async remove(endpoint: string, id: string): Promise<void> {
    for (const messageId of [id, id + EDITS]) {
      for (const row of this.#remembered(endpoint, { messageId })) {
        for (const subject of subjectsOf(endpoint, row)) this.#inMemory.get(subject)?.delete(pairOf(row));
      }
      await this.store?.current?.unlink(endpoint, messageId).catch(() => undefined);
    }
  }

  /** Oldest first. Those of a message leave out its edits. */
  async of(endpoint: string, subject: Subject): Promise<Link[]> {
    const stored = (await this.store?.current?.links(endpoint, subject).catch(() => undefined)) ?? [];
    const rows = [...stored, ...this.#remembered(endpoint, subject)];
    return Array.from(new Map(rows.map((row) => [pairOf(row), row])).values(), linkOf);
  }

  ofEdits(endpoint: string, messageId: string): Promise<Link[]> {
    return this.of(endpoint, { messageId: messageId + EDITS });
  }

  #remembered(endpoint: string, subject: Subject): MessageLink[] {
    return [...(this.#inMemory.get(keyOf(endpoint, subject))?.values() ?? [])];
  }
}

export function isMade(link: Link): link is Link<Made> {
  return link.note !== undefined && 'key' in link.note;
}

type Subject = { readonly messageId: string } | { readonly remoteId: string };

function keyOf(endpoint: string, subject: Subject): string {
  return 'messageId' in subject ? `${endpoint}\nm${subject.messageId}` : `${endpoint}\np${subject.remoteId}`;
}

function subjectsOf(endpoint: string, { messageId, remoteId }: MessageLink): string[] {
  return [keyOf(endpoint, { messageId }), keyOf(endpoint, { remoteId })];
}

function pairOf({ messageId, remoteId }: MessageLink): string {
  return `${messageId}\n${remoteId}`;
}

/** The journal erases a row's `note` with its message, and keeps its `detail`. */
function rowOf({ messageId, post, note, isEdit }: Link): MessageLink {
  const made = note && 'key' in note ? { role: note.role, room: note.room, key: note.key } : undefined;
  return {
    messageId: isEdit ? messageId + EDITS : messageId,
    remoteId: post.id,
    note: note && JSON.stringify(note),
    detail: JSON.stringify({ made, detail: post.detail, isEdit }),
  };
}

function linkOf(row: MessageLink): Link {
  const { made, detail, isEdit } = JSON.parse(row.detail ?? '{}') as {
    made?: Made;
    detail?: string;
    isEdit?: boolean;
  };
  const note = row.note === undefined ? made : (JSON.parse(row.note) as Link['note']);
  const messageId = isEdit ? row.messageId.slice(0, -EDITS.length) : row.messageId;
  return { messageId, post: { id: row.remoteId, detail }, note, isEdit };
}
