import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ChatJournal, ChatMessage, Cursor, JournalRange, StoredMessage } from '@chat/api';
import type { Database, Parameter } from './database.js';
import { inRooms, literal, type MessageTable, roomList } from './message-table.js';
import type { Upkeep } from './upkeep.js';

const IN_RANGE = `messages WHERE position > ?1 AND position <= ?2 AND NOT imported
  AND (?3 IS NULL OR ${inRooms('?3')}) AND sender_id IS NOT ?4`;

/* eslint-disable @typescript-eslint/require-await -- libsql is synchronous, but a failure must be a rejection */

/** The broker's side of the journal: it appends messages, keeps cursors and reads backlogs. */
export class Journal implements ChatJournal {
  /** Kept in memory, as the folder's lock makes this the only writer. */
  #head: number;

  constructor(
    private readonly database: Database,
    private readonly table: MessageTable,
    private readonly upkeep: Upkeep,
  ) {
    this.#head = table.head();
  }

  async load(): Promise<{ head: number; cursors: Cursor[] }> {
    return { head: this.#head, cursors: this.database.rows('SELECT cursor AS json FROM cursors') };
  }

  async commit(
    messages: readonly ChatMessage[],
    cursors: readonly Cursor[],
  ): Promise<(number | undefined)[]> {
    const positions = this.database.transaction(messages.length > 0 ? 'power cut' : 'crash', () => {
      for (const cursor of cursors) {
        this.database.run('REPLACE INTO cursors VALUES (?, ?)', literal(cursor.id), JSON.stringify(cursor));
      }
      return messages.length > 0 ? this.table.insert(messages, this.#head + 1, 'sent') : [];
    });
    this.#head = positions.findLast((position) => position !== undefined) ?? this.#head;
    if (messages.length > 0) this.upkeep.grew();
    return positions;
  }

  async read(range: JournalRange, limit: number): Promise<StoredMessage[]> {
    for (let { after } = range; ;) {
      // Also before the first page, so that a caller who reads page after page cannot starve the event loop.
      await nextTurn();
      const end = this.table.pageEnd(after, range.upTo);
      if (end === undefined) return [];
      const page = this.table.select(
        `${IN_RANGE} ORDER BY position LIMIT ?5`,
        after,
        end,
        ...filter(range),
        limit,
      );
      if (page.length > 0) return page;
      after = end;
    }
  }

  async count(range: JournalRange): Promise<number> {
    let count = 0;
    for (const slice of this.table.slices(range.after, Math.min(range.upTo, this.#head))) {
      count += this.database.number(`SELECT count(*) FROM ${IN_RANGE}`, ...slice, ...filter(range)) ?? 0;
      await nextTurn();
    }
    return count;
  }

  async deleteCursor(id: string): Promise<void> {
    this.database.transaction('crash', () =>
      this.database.run('DELETE FROM cursors WHERE id = ?', literal(id)),
    );
  }

  onRetention(removed: (upTo: number) => void): () => void {
    return this.upkeep.onRetention(removed);
  }
}

function filter({ rooms, exceptSenderId }: JournalRange): Parameter[] {
  return [roomList(rooms), exceptSenderId === undefined ? null : literal(exceptSenderId)];
}
