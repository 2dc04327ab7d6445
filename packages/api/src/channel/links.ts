import type { MessageLink } from '../endpoint-store.js';
import type { Posted } from './driver.js';
import type { Host } from './host.js';

/** Without a working journal, so many links are kept in memory. */
const MOST_IN_MEMORY = 2_000;

/** A post that somebody made on the network. */
export interface Heard {
  readonly role: 'heard' | 'heard edit';
  readonly room: string;
  readonly sender: string;
  readonly author: string | undefined;
  /** Of its text, to tell an edit from a notice that changes nothing. */
  readonly digest?: string;
}

/** A post of the hub's. An `extra` is a file or an edit: it is removed with its message, and never edited. */
export interface Made {
  readonly role: 'text' | 'joined' | 'extra' | 'removed';
  readonly room: string;
  /** The key of the `Post`. */
  readonly key: string;
  /** What the kit put around a text, which an edit keeps: a quotation, and links to files. */
  readonly around?: readonly [before: string, after: string];
  /** The message's own line of a joined post. */
  readonly line?: string;
}

/** Pairs a message with a post. Once the message is deleted, a post that was heard has no note, and one that was made no words. */
export interface Link {
  readonly messageId: string;
  readonly post: Posted;
  readonly note: Heard | Made | undefined;
}

/** Translates between the hub's ids and the network's: in the journal, or while that fails in memory. */
export class Links {
  #inMemory: (MessageLink & { readonly endpoint: string })[] = [];

  constructor(private readonly store: Host['store']) {}

  /** Links to a message that is not stored must not outlast it, or its replay would be taken for a repeat. */
  async add(endpoint: string, added: readonly Link[], isLasting = true): Promise<void> {
    const rows = added.map(rowOf);
    const store = isLasting ? this.store?.current : undefined;
    const isStored = await store?.link(endpoint, rows).then(
      () => true,
      () => false,
    );
    for (const row of rows) {
      const index = this.#inMemory.findIndex((other) => other.endpoint === endpoint && isSame(other, row));
      if (index >= 0) this.#inMemory[index] = { ...row, endpoint };
      else if (!isStored && this.#inMemory.push({ ...row, endpoint }) > MOST_IN_MEMORY)
        this.#inMemory.shift();
    }
  }

  async remove(endpoint: string, messageId: string): Promise<void> {
    this.#inMemory = this.#inMemory.filter((row) => row.endpoint !== endpoint || row.messageId !== messageId);
    await this.store?.current?.unlink(endpoint, messageId).catch(() => undefined);
  }

  /** Oldest first. */
  async of(endpoint: string, subject: { messageId: string } | { remoteId: string }): Promise<Link[]> {
    const stored = (await this.store?.current?.links(endpoint, subject).catch(() => undefined)) ?? [];
    const isWanted = (row: MessageLink): boolean =>
      'messageId' in subject ? row.messageId === subject.messageId : row.remoteId === subject.remoteId;
    const newer = this.#inMemory.filter((row) => row.endpoint === endpoint && isWanted(row));
    return [
      ...stored.map((row) => newer.find((other) => isSame(other, row)) ?? row),
      ...newer.filter((row) => !stored.some((other) => isSame(other, row))),
    ].map(linkOf);
  }
}

function isSame(a: MessageLink, b: MessageLink): boolean {
  return a.messageId === b.messageId && a.remoteId === b.remoteId;
}

/** The journal erases a row's `note` with its message, and keeps its `detail`. */
function rowOf({ messageId, post, note }: Link): MessageLink {
  const made = note && 'key' in note ? { role: note.role, room: note.room, key: note.key } : undefined;
  return {
    messageId,
    remoteId: post.id,
    note: note && JSON.stringify(note),
    detail: JSON.stringify({ made, detail: post.detail }),
  };
}

function linkOf(row: MessageLink): Link {
  const { made, detail } = JSON.parse(row.detail ?? '{}') as { made?: Made; detail?: string };
  const note = row.note === undefined ? made : (JSON.parse(row.note) as Heard | Made);
  return { messageId: row.messageId, post: { id: row.remoteId, detail }, note };
}
