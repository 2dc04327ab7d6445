import type { RetentionLimits } from './config.js';
import type { Database } from './database.js';
import type { LinkTable } from './link-table.js';
import type { MessageTable } from './message-table.js';
import type { SearchIndex } from './search-index.js';

const DAY_MS = 86_400_000;
const MIB = 1024 * 1024;
/** A journal that is too large shrinks to this share of its limit, so that it is not cut at every message. */
const LOW_WATER = 0.9;
/** Free pages given back to the file system in one step. */
const VACUUM_PAGES = 500;

/** Removes the oldest messages, and never one from the middle. */
export class Retention {
  constructor(
    private readonly database: Database,
    private readonly table: MessageTable,
    private readonly index: SearchIndex,
    private readonly links: LinkTable,
  ) {}

  /** Works in short steps, and after each one yields how many messages it removed, up to which position. */
  *apply({ maxDays, maxMegabytes }: RetentionLimits): Generator<{ count: number; upTo: number }> {
    const maxBytes = maxMegabytes * MIB || Infinity;
    const target = this.#usedBytes() > maxBytes ? maxBytes * LOW_WATER : Infinity;
    const cutOff = maxDays > 0 ? Date.now() - maxDays * DAY_MS : 0;
    for (;;) {
      while (this.database.transaction('crash', () => this.links.removePassed()))
        yield { count: 0, upTo: this.database.number('SELECT removed_up_to FROM progress') ?? 0 };
      const upTo = this.#usedBytes() > target ? this.#oldestPart(maxBytes) : this.#expired(cutOff);
      if (upTo === undefined) return;
      yield { count: this.#remove(upTo), upTo };
    }
  }

  /** Gives some free pages back to the file system. False if there were none. */
  shrink(): boolean {
    if (this.#pragma('freelist_count') === 0) return false;
    const before = this.#pragma('page_count');
    this.database.transaction('crash', () => {
      // libsql steps a statement once, which frees one page.
      for (let page = 0; page < VACUUM_PAGES; page++)
        this.database.exec('PRAGMA journal.incremental_vacuum(1)');
    });
    return this.#pragma('page_count') < before;
  }

  /** A page, or less in a journal so small that a page would be much of it. */
  #oldestPart(maxBytes: number): number | undefined {
    const end = this.table.pageEnd(0);
    const first = this.database.number('SELECT min(position) FROM messages');
    if (end === undefined || first === undefined) return undefined;
    return first + Math.floor((end - first) * Math.min(1, maxBytes / (20 * MIB)));
  }

  /** The end of the expired messages at the front, within one page. A clock that was once behind costs nothing. */
  #expired(cutOff: number): number | undefined {
    const oldest = this.database.number('SELECT stored_at FROM messages ORDER BY position LIMIT 1');
    const end = oldest !== undefined && oldest < cutOff ? this.table.pageEnd(0) : undefined;
    if (end === undefined) return undefined;
    const sql = 'SELECT min(position) - 1 FROM messages WHERE position <= ? AND stored_at >= ?';
    return this.database.number(sql, end, cutOff) ?? end;
  }

  #remove(upTo: number): number {
    return this.database.transaction('crash', () => {
      this.index.remove(upTo);
      this.database.run('UPDATE progress SET removed_up_to = ?', upTo);
      return this.database.run('DELETE FROM messages WHERE position <= ?', upTo);
    });
  }

  #usedBytes(): number {
    return (this.#pragma('page_count') - this.#pragma('freelist_count')) * this.#pragma('page_size');
  }

  #pragma(name: string): number {
    return this.database.number(`PRAGMA journal.${name}`) ?? 0;
  }
}
