import type {
  ChatJournal,
  ChatMessage,
  Cursor,
  Deletion,
  JournalRange,
  MessageHolder,
  StoredMessage,
} from '@chat/api';
import type { Database } from './database.js';
import { PAGE } from './message-table.js';
import type { Tables } from './tables.js';
import type { Upkeep } from './upkeep.js';

/** Readers that come at the same time share this, so that 1,000 listeners do not take a full page each. */
const SHARED_BYTES = 4 * PAGE.bytes;
/** No network is caught up on for longer. */
const CATCH_UP_MS = 30 * 86_400_000;

/** That a message is missing proves nothing: the journal may be new, or an old backup. */
const HAS_EXPIRED = `SELECT ?3 IN (SELECT id FROM expired)
  OR ?1 NOT IN (SELECT id FROM messages) AND (?2 < expired_before OR ?1 IN (SELECT id FROM expired)) FROM progress`;

/* eslint-disable @typescript-eslint/require-await -- libsql is synchronous, but a failure must be a rejection */

/** The broker's side of the journal: it appends messages, keeps cursors and reads backlogs. */
export class Journal implements ChatJournal, MessageHolder {
  private readonly database: Database;
  /** Nobody knows what a hub has relayed between the last message of a backup and this time. */
  readonly #restoredAt: number;
  #readers = 0;

  constructor(
    private readonly tables: Tables,
    private readonly upkeep: Upkeep,
  ) {
    this.database = tables.database;
    this.#restoredAt = this.database.number('SELECT restored_at FROM progress') ?? 0;
  }

  async load(): Promise<{ head: number; cursors: Cursor[]; removedUpTo: number }> {
    const { messages } = this.tables;
    return { head: messages.head(), cursors: this.tables.cursors(), removedUpTo: messages.removedUpTo() };
  }

  async commit(
    messages: readonly ChatMessage[],
    cursors: readonly Cursor[],
  ): Promise<(number | undefined)[]> {
    if (messages.length > 0) {
      // Also if the commit fails: retention may be what makes room for the next.
      this.upkeep.soon();
      this.tables.clock.saveIfFarAhead();
    }
    const positions = this.database.transaction(() => {
      for (const cursor of cursors) this.tables.saveCursor(cursor);
      return messages.length > 0 ? this.#append(messages) : [];
    });
    // A listener that has moved on, and has more waiting, must not stand still for the disk.
    const isBusy = cursors.some(({ waiting }) => waiting > 0);
    if (messages.length === 0) return positions;
    this.tables.syncedUpTo = (positions.find(Boolean) ?? Infinity) - 1;
    await this.database.sync(isBusy).finally(() => (this.tables.syncedUpTo = Infinity));
    return positions;
  }

  async read(range: JournalRange, limit: number): Promise<StoredMessage[]> {
    this.#readers++;
    try {
      for await (const positions of this.#sentIn(range)) {
        const mostBytes = Math.min(PAGE.bytes, SHARED_BYTES / this.#readers);
        const page = this.tables.messages.takePage(positions.slice(0, limit), mostBytes);
        if (page.length > 0) return page;
      }
      return [];
    } finally {
      this.#readers--;
    }
  }

  async count(range: JournalRange): Promise<number> {
    let count = 0;
    for await (const positions of this.#sentIn(range)) count += positions.length;
    return count;
  }

  async deleteCursor(id: string): Promise<void> {
    this.database.transaction(() => this.database.run('DELETE FROM cursors WHERE id = ?', id));
  }

  onRetention(removed: (upTo: number) => void): () => void {
    this.upkeep.events.on('removedUpTo', removed);
    return () => this.upkeep.events.off('removedUpTo', removed);
  }

  async isGone(id: string, since: number, fileId?: string): Promise<boolean> {
    return (
      this.tables.tombstones.isDeleted(id) || this.database.number(HAS_EXPIRED, id, since, [id, fileId]) === 1
    );
  }

  /** The commit erases the message. On a full disk that may be long in coming, so the history hides it now. */
  forget({ deletes }: Deletion): void {
    this.tables.tombstones.expect(deletes);
  }

  /** Channels read again what was said before a restore. It counts as already there, and is kept as history. */
  #append(messages: readonly ChatMessage[]): (number | undefined)[] {
    const { writer } = this.tables;
    const since = Date.now() - this.#restoredAt;
    const isOld = ({ time, deletes }: ChatMessage): boolean =>
      time < this.#restoredAt && deletes === undefined;
    // With a clock that was set back, all that is said now would look old.
    if (since <= 0 || since > CATCH_UP_MS || !messages.some(isOld)) return writer.append(messages, 'sent');
    return messages.map((one) =>
      isOld(one) ? void writer.append([one], 'imported') : writer.append([one], 'sent')[0],
    );
  }

  /** The positions in a range, a slice in each turn. */
  async *#sentIn(range: JournalRange): AsyncGenerator<number[]> {
    const { messages, turns } = this.tables;
    const conditions = ['NOT imported'];
    if (range.onlyTalk) conditions.push('deletes IS NULL');
    if (range.onlyTalk === true || !range.reactions) conditions.push('reacts_to IS NULL');
    for (const slice of messages.slices(range)) {
      await turns.next();
      yield messages.positions({ ...range, ...slice }, conditions.join(' AND '));
    }
  }
}
