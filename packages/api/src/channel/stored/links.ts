import QuickLRU from 'quick-lru';
import type { Attachment } from '../../attachment.js';
import type { MessageLink } from '../../endpoint-store.js';
import type { Formatted } from '../../formatted/formatted.js';
import type { Posted } from '../contract/poster.js';
import type { Host } from '../host.js';

/** Without a working journal, the links of so many messages are kept in memory, and so many of each. */
const MOST_IN_MEMORY = 2_000;
/** Edits are filed apart from their message, so that the thousandth costs no more than the first. */
const EDITS = ' edits';

/** What became of a post's files, each by a key of its own: an attachment, or the words that name it. */
export type FileOutcomes = Readonly<Record<string, Attachment | string>>;

/** A post that somebody made on the network. One that is only `quoted` was never relayed. */
export interface Heard {
  readonly role: 'heard' | 'quoted';
  readonly room: string;
  readonly sender: string;
  readonly author: string | undefined;
  /** Of its latest text, to tell an edit from a notice that changes nothing. */
  readonly digest?: string | undefined;
  readonly files?: FileOutcomes | undefined;
}

/** A reaction that is a post of its own on the network. */
export interface HeardReaction extends Pick<Heard, 'room' | 'sender' | 'author'> {
  readonly role: 'reaction';
  readonly to: string;
  readonly emoji: string;
}

/**
 * A post of the hub's. An `extra`, such as a file, is removed with its message and never edited. What the hub itself takes
 * down is `removed`; what a moderator of the network has taken down is `gone`.
 */
export interface Made {
  readonly role: 'text' | 'joined' | 'extra' | 'removed' | 'gone';
  readonly room: string;
  /** The key of the `Post`. */
  readonly key: string;
  /** What stands around a text, and stays in an edit. The first is empty unless it quotes; the second has links to files. */
  readonly around?: readonly [before: string, after: string] | undefined;
  /** The message's own line of a joined post, and the place in it for its quotation. Quoted words are never kept here. */
  readonly line?: string | Formatted | undefined;
  readonly quoteAt?: number | undefined;
  /** The file that the post shows. */
  readonly file?: string | undefined;
  /** How many files its message uploads, so that a deletion can tell when one has no link. */
  readonly uploads?: number | undefined;
}

/** A post that stands for a message in one more way: an edit that was heard, or the post of its copy in another room. */
export interface Alias {
  readonly role: 'heard edit' | 'copy';
  readonly room: string;
}

/** Pairs a message with a post. Once the message is deleted, a post that was heard has no note, and any other no words. */
export interface Link<Note = Heard | HeardReaction | Made | Alias | undefined> {
  readonly messageId: string;
  readonly post: Posted;
  readonly note: Note;
  /** The post is an edit of the message. */
  readonly isEdit?: boolean | undefined;
  /** Somebody said the message here, and this is their post. */
  readonly isOriginal?: boolean;
}

/** Translates between the hub's ids and the network's: in the journal, or while that fails in memory. */
export class Links {
  readonly #inMemory = new QuickLRU<string, Map<string, MessageLink>>({ maxSize: 2 * MOST_IN_MEMORY });

  /** Those of them that the journal lacks, oldest first. */
  readonly #unsaved = new Map<string, readonly [endpoint: string, row: MessageLink]>();
  #isSaving = false;

  /** `whenSafe` resolves once no message that was heard so far can be lost. */
  constructor(
    private readonly store: Host['store'],
    private readonly whenSafe: () => Promise<void>,
  ) {}

  /** Links to a message that is not stored wait until it is safe, or its replay would be taken for a repeat. */
  add(endpoint: string, added: readonly Link[], isLasting = true): Promise<void> {
    return added.length > 0 ? this.#write(endpoint, added.map(rowOf), isLasting) : Promise.resolve();
  }

  /** Oldest first. Those of a message leave out its edits. */
  async of(endpoint: string, subject: Subject): Promise<Link[]> {
    return (await this.#read(endpoint, subject)).map(linkOf);
  }

  ofEdits(endpoint: string, messageId: string): Promise<Link[]> {
    return this.of(endpoint, { messageId: messageId + EDITS });
  }

  /** Files a value under a subject, such as a reply under the message that it quotes. It lasts as long as a link does. */
  note(endpoint: string, subject: string, key: string, value = ''): Promise<void> {
    return this.#write(`${endpoint} notes`, [{ messageId: subject, remoteId: key, detail: value }], true);
  }

  async notes(endpoint: string, subject: string): Promise<Map<string, string>> {
    const rows = await this.#read(`${endpoint} notes`, { messageId: subject });
    return new Map(rows.map(({ remoteId, detail = '' }) => [remoteId, detail]));
  }

  /** Gives the journal the links that it has missed, or after a restart a deletion would not find those posts. */
  async saveMissed(): Promise<void> {
    if (this.#isSaving || this.#unsaved.size === 0) return;
    this.#isSaving = true;
    const missed = [...this.#unsaved];
    await this.whenSafe();
    const due = missed.filter(([key, one]) => this.#unsaved.get(key) === one);
    await Promise.all(due.map(([, [endpoint, row]]) => this.#write(endpoint, [row], true)));
    this.#isSaving = false;
  }

  async #write(endpoint: string, rows: readonly MessageLink[], isLasting: boolean): Promise<void> {
    const store = isLasting ? this.store?.current : undefined;
    const isStored = await store?.link(endpoint, rows).then(
      () => true,
      () => false,
    );
    for (const row of rows) {
      this.#unsaved.delete(`${endpoint}\n${pairOf(row)}`);
      if (!isStored && this.store) this.#unsaved.set(`${endpoint}\n${pairOf(row)}`, [endpoint, row]);
      if (this.#unsaved.size > 2 * MOST_IN_MEMORY)
        this.#unsaved.delete(this.#unsaved.keys().next().value ?? '');
      for (const subject of subjectsOf(endpoint, row)) {
        const known = this.#inMemory.get(subject) ?? new Map<string, MessageLink>();
        if (isStored) known.delete(pairOf(row));
        else this.#inMemory.set(subject, known.set(pairOf(row), row));
        if (known.size > MOST_IN_MEMORY) known.delete(known.keys().next().value ?? '');
      }
    }
    // A disk that was full has room again.
    if (isStored) void this.saveMissed();
  }

  async #read(endpoint: string, subject: Subject): Promise<MessageLink[]> {
    const remembered = (): MessageLink[] => [
      ...(this.#inMemory.get(keyOf(endpoint, subject))?.values() ?? []),
    ];
    // A link that is saved meanwhile leaves the memory, and is too late for the journal's answer.
    const before = remembered();
    const stored = (await this.store?.current?.links(endpoint, subject).catch(() => undefined)) ?? [];
    return [...new Map([...stored, ...before, ...remembered()].map((row) => [pairOf(row), row])).values()];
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

/** What is left of a link once the journal has erased its `note` with the message. */
interface Lasting {
  readonly made?: Made | Alias | undefined;
  readonly detail?: string | undefined;
  readonly isEdit?: boolean | undefined;
  /** Its post was quoted or is a reaction. */
  readonly isAside?: boolean | undefined;
}

function rowOf({ messageId, post, note, isEdit }: Link): MessageLink {
  const { role, room, key, file, uploads } = (note ?? {}) as Partial<Made>;
  const isAside = note?.role === 'quoted' || note?.role === 'reaction' || undefined;
  const made =
    key !== undefined || note?.role === 'copy' ? ({ role, room, key, file, uploads } as Made) : undefined;
  return {
    messageId: isEdit ? messageId + EDITS : messageId,
    remoteId: post.id,
    note: note && JSON.stringify(note),
    detail: JSON.stringify({ made, detail: post.detail, isEdit, isAside } satisfies Lasting),
  };
}

function linkOf(row: MessageLink): Link {
  const { made, detail, isEdit, isAside } = JSON.parse(row.detail ?? '{}') as Lasting;
  const note = row.note === undefined ? made : (JSON.parse(row.note) as Link['note']);
  const messageId = isEdit ? row.messageId.slice(0, -EDITS.length) : row.messageId;
  return { messageId, post: { id: row.remoteId, detail }, note, isEdit, isOriginal: !made && !isAside };
}

/** Whether it is a post of the hub's that still shows. */
export function isShown(link: Link): link is Link<Made> {
  return isMade(link) && link.note.role !== 'removed' && link.note.role !== 'gone';
}
