import type { ChatJournal, Cursor } from '@chat/api';
import type { Mailboxes } from '../routing/mailboxes.js';
import type { Mailbox, Untried } from '../mailbox/mailbox.js';

/** The journal keeps a cursor whole, so it also carries what the broker knows of the endpoint's past. */
interface SavedCursor extends Cursor {
  readonly since?: number;
  readonly untried?: Untried | undefined;
}

/** Knows which cursors the journal has, so that each backlog is restored once and only changes are written. */
export class SavedCursors {
  /** By id, for each mailbox that this run has matched with the journal: its saved cursor as JSON. */
  readonly #saved = new Map<string, string>();
  /** The ids whose cursors the next commit brings up to date. */
  readonly due = new Set<string>();

  constructor(private readonly mailboxes: Mailboxes) {}

  /** Gives each mailbox what an earlier run left: all of them, or if the journal fails none. */
  async restore(journal: ChatJournal): Promise<void> {
    const { head, cursors, removedUpTo } = await journal.load();
    const backlogs: SavedCursor[] = [];
    for (const cursor of cursors) {
      const since = await journal.count({ ...cursor, after: cursor.upTo, upTo: head });
      backlogs.push({ ...cursor, upTo: head, waiting: cursor.waiting + since });
    }
    if (head < this.mailboxes.head)
      for (const { reader } of this.mailboxes.values()) reader.forgetJournal(head);
    // Those that were opened before the journal was there have none of its messages.
    if (this.mailboxes.head === 0) for (const { since } of this.mailboxes.values()) since.position = head;
    this.mailboxes.head = head;
    // After a restart of the journal alone, a mailbox knows better than its cursor.
    for (const backlog of backlogs.filter(({ id }) => !this.#saved.has(id))) {
      this.distrust(backlog.id);
      const mailbox = this.mailboxes.get(backlog.id) ?? this.mailboxes.open(backlog.id, backlog);
      mailbox.restore(backlog, removedUpTo);
      if (mailbox.hasRooms(backlog.rooms)) mailbox.since.position = backlog.since ?? backlog.after;
      mailbox.untried &&= backlog.untried;
    }
    for (const id of this.#saved.keys()) this.distrust(id);
  }

  /** Whatever the journal has under this id is not to be restored, but overwritten or deleted. */
  distrust(id: string): void {
    this.#saved.set(id, 'unsure');
  }

  markAllDue(): void {
    for (const id of [...this.#saved.keys(), ...this.mailboxes.keys()]) this.due.add(id);
  }

  /** The due cursors that have changed, for the next commit. Deletes those whose mailbox is gone or not durable. */
  async takeChanged(journal: ChatJournal): Promise<Cursor[]> {
    const due = [...this.due];
    this.due.clear();
    for (const id of due.filter((one) => this.#saved.has(one) && !this.mailboxes.get(one)?.durable)) {
      await journal.deleteCursor(id);
      this.#saved.delete(id);
    }
    return due
      .flatMap((id) => this.#cursorOf(this.mailboxes.get(id)) ?? [])
      .filter((cursor) => this.#saved.get(cursor.id) !== JSON.stringify(cursor));
  }

  markSaved(cursors: readonly Cursor[]): void {
    for (const cursor of cursors) this.#saved.set(cursor.id, JSON.stringify(cursor));
  }

  /** Where a durable mailbox stands: just before the oldest stored message that it has not settled. */
  #cursorOf(mailbox: Mailbox | undefined): SavedCursor | undefined {
    if (!mailbox?.durable) return undefined;
    const { id, audience, backlog, counts, since, untried } = mailbox;
    const upTo = this.mailboxes.head;
    let after = Math.min(upTo, ...backlog.spans().map((span) => span.after));
    let waiting = backlog.onDisk.count;
    for (const { entry } of backlog.slots()) {
      if (entry.position === undefined) continue;
      after = Math.min(after, entry.position - 1);
      waiting++;
    }
    return {
      id,
      ...audience,
      after,
      upTo,
      waiting,
      unannounced: counts.unannounced,
      since: since.position,
      untried,
    };
  }
}
