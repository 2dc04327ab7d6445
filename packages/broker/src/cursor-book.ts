import type { ChatJournal, Cursor } from '@chat/api';
import type { Mailbox } from './mailbox.js';

/** What the journal's side needs of the directory. */
export interface Mailboxes {
  readonly mailboxes: readonly Mailbox[];
  /** Makes the mailbox if there is none. */
  mailbox(id: string): Mailbox;
}

/** Knows what the journal has of each mailbox, so that a backlog is restored once and only changes are written. */
export class CursorBook {
  /** The latest position that the mailboxes were given. */
  head = 0;
  /** By id, for each mailbox that was matched with the journal: its saved cursor as JSON, or '' if that is unsure. */
  readonly #saved = new Map<string, string>();
  readonly #obsolete = new Set<string>();

  constructor(private readonly directory: () => Mailboxes) {}

  /** Gives each mailbox what an earlier run left: all of them, or if the journal fails none. */
  async restore(journal: ChatJournal): Promise<void> {
    const { head, cursors } = await journal.load();
    const backlogs: [Cursor, number][] = [];
    // After a restart of the journal alone, a mailbox knows better than its cursor.
    for (const cursor of cursors.filter(({ id }) => !this.#saved.has(id))) {
      const since = await journal.count({ ...cursor, after: cursor.upTo, upTo: head });
      const found = since + (await journal.count(cursor));
      backlogs.push([{ ...cursor, upTo: head, waiting: cursor.waiting + since }, found]);
    }
    const directory = this.directory();
    if (head < this.head) for (const mailbox of directory.mailboxes) mailbox.disown();
    this.head = head;
    for (const id of this.#saved.keys()) this.#saved.set(id, '');
    for (const [cursor, found] of backlogs.filter(([{ id }]) => !this.#obsolete.has(id))) {
      this.#saved.set(cursor.id, '');
      directory.mailbox(cursor.id).restore(cursor, found);
    }
  }

  /** Has the mailbox's cursor deleted, if it can have one, as soon as there is a journal. */
  discard({ id, durable }: Mailbox): void {
    if (this.#saved.delete(id) || durable) this.#obsolete.add(id);
  }

  /** Passes the changed cursors of these mailboxes to `commit`. */
  async save<T>(
    journal: ChatJournal,
    mailboxes: Mailbox[],
    commit: (cursors: Cursor[]) => Promise<T>,
  ): Promise<T> {
    for (const id of this.#obsolete) {
      await journal.deleteCursor(id);
      this.#obsolete.delete(id);
    }
    const changed = mailboxes
      .filter(({ durable }) => durable)
      .map((mailbox) => mailbox.cursor(this.head))
      .map((cursor) => ({ cursor, json: JSON.stringify(cursor) }))
      .filter(({ cursor, json }) => this.#saved.get(cursor.id) !== json);
    const result = await commit(changed.map(({ cursor }) => cursor));
    for (const { cursor, json } of changed)
      if (!this.#obsolete.has(cursor.id)) this.#saved.set(cursor.id, json);
    return result;
  }

  /** A listener that came back without `durable` has no more use for its cursor. */
  discardUnused(): void {
    for (const mailbox of this.directory().mailboxes) if (!mailbox.durable) this.discard(mailbox);
  }
}
