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
import { NO_DELETION, NO_REACTION, PAGE } from './message-table.js';
import { watchRestored } from './restored.js';
import type { Tables } from './tables.js';
import type { Turns } from './turns.js';
import type { Upkeep } from './upkeep.js';

/** Readers that come at the same time share this, so that 1,000 listeners do not take a full page each. */
const SHARED_BYTES = 4 * PAGE.bytes;

/* eslint-disable @typescript-eslint/require-await -- libsql is synchronous, but a failure must be a rejection */

/** The broker's side of the journal: it appends messages, keeps cursors and reads backlogs. */
export class Journal implements ChatJournal, MessageHolder {
  private readonly database: Database;
  readonly #mayBeRelayed: (message: ChatMessage) => boolean;
  #readers = 0;

  constructor(
    private readonly tables: Tables,
    private readonly turns: Turns,
    private readonly upkeep: Upkeep,
  ) {
    this.database = tables.database;
    this.#mayBeRelayed = watchRestored(tables.database);
  }

  async load(): Promise<{ head: number; cursors: Cursor[]; removedUpTo: number }> {
    const { messages, cursors } = this.tables;
    return { head: messages.head(), cursors: cursors.all(), removedUpTo: messages.removedUpTo() };
  }

  async commit(
    messages: readonly ChatMessage[],
    cursors: readonly Cursor[],
  ): Promise<(number | undefined)[]> {
    // Also if the commit fails: retention may be what makes room for the next.
    if (messages.length > 0) this.upkeep.grew();
    const positions = this.database.transaction(() => {
      for (const cursor of cursors) this.tables.cursors.save(cursor);
      if (messages.length === 0) return [];
      this.tables.clock.saveIfFarAhead();
      return this.#append(messages);
    });
    if (messages.length === 0) return positions;
    if (this.tables.writer.takeHasErased()) this.upkeep.erased();
    await this.database.sync();
    return positions;
  }

  async read(range: JournalRange, limit: number): Promise<StoredMessage[]> {
    const { messages } = this.tables;
    this.#readers++;
    try {
      for (const slice of messages.slices(range)) {
        await this.turns.next();
        const positions = this.#sentIn({ ...range, ...slice }).slice(0, limit);
        const page = messages.takePage(positions, Math.min(PAGE.bytes, SHARED_BYTES / this.#readers));
        if (page.length > 0) return page;
      }
      return [];
    } finally {
      this.#readers--;
    }
  }

  async count(range: JournalRange): Promise<number> {
    let count = 0;
    for (const slice of this.tables.messages.slices(range)) {
      await this.turns.next();
      count += this.#sentIn({ ...range, ...slice }).length;
    }
    return count;
  }

  async deleteCursor(id: string): Promise<void> {
    this.database.transaction(() => this.tables.cursors.remove(id));
  }

  onRetention(removed: (upTo: number) => void): () => void {
    return this.upkeep.onRetention(removed);
  }

  async isGone(id: string, since: number, fileId?: string): Promise<boolean> {
    const { messages, tombstones, expired } = this.tables;
    if (tombstones.isDeleted(id) || (fileId !== undefined && expired.hasFile(id, fileId))) return true;
    return messages.positionOf(id) === undefined && expired.has(id, since);
  }

  /** The commit erases the message. On a full disk that may be long in coming, so the history hides it now. */
  forget({ deletes }: Deletion): void {
    this.tables.tombstones.expect(deletes);
  }

  /** What the hub may have relayed before a restore counts as already there, and is kept as history. */
  #append(messages: readonly ChatMessage[]): (number | undefined)[] {
    const { writer } = this.tables;
    if (!messages.some(this.#mayBeRelayed)) return writer.append(messages, 'sent');
    return messages.map((message) =>
      this.#mayBeRelayed(message)
        ? void writer.append([message], 'imported')
        : writer.append([message], 'sent')[0],
    );
  }

  #sentIn(slice: JournalRange): number[] {
    const conditions = ['NOT imported'];
    if (slice.onlyTalk) conditions.push(NO_DELETION);
    if (slice.onlyTalk === true || !slice.reactions) conditions.push(NO_REACTION);
    return this.tables.messages.positions(slice, conditions.join(' AND '));
  }
}
