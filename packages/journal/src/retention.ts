import { errorCode } from '@chat/api';
import type { RetentionLimits } from './config.js';
import type { Tables } from './tables.js';

const DAY_MS = 86_400_000;
const MIB = 1024 * 1024;
/** A journal that is too large shrinks to this share of its limit, so that it is not cut at every message. */
const LOW_WATER = 0.9;
/** Free pages given back to the file system in one step. */
const VACUUM_PAGES = 200;
/** Steps of merging after each page, enough for the search index to shrink as fast as the messages. */
const MERGES = 32;
/** The shares of a whole step that are tried in turn on a full disk. */
const SHARES = [1, 1 / 8, 1 / 64];

/** Removes the oldest messages, and never one from the middle. Their links follow them. */
export class Retention {
  constructor(private readonly tables: Tables) {}

  isTooLarge({ maxMegabytes }: RetentionLimits): boolean {
    return maxMegabytes > 0 && this.tables.database.usedBytes() > maxMegabytes * MIB;
  }

  /** Works in short steps, and after each one yields how many messages it removed. */
  *apply(limits: RetentionLimits): Generator<number> {
    const { database, links } = this.tables;
    const maxBytes = limits.maxMegabytes * MIB;
    const target = this.isTooLarge(limits) ? maxBytes * LOW_WATER : Infinity;
    for (;;) {
      while (this.#write((share) => links.removePassed(share))) yield 0;
      const isOver = database.usedBytes() > target;
      const upTo = isOver ? this.#oldestPart(maxBytes) : this.#expired(limits);
      if (upTo === undefined) {
        if (!this.#removeStrayLinks(isOver, limits)) return;
        yield 0;
        continue;
      }
      yield this.#write((share) => this.#remove(upTo, share));
      for (let step = 0; step < MERGES && this.#compactIndex(upTo); step++) yield 0;
    }
  }

  /** Gives some free pages back to the file system. False if there were none. */
  shrink(): boolean {
    const { database } = this.tables;
    const before = database.pragma('page_count');
    if (database.pragma('freelist_count') === 0) return false;
    this.#write((share) => {
      // libsql steps a statement once, which frees one page.
      for (let page = 0; page < VACUUM_PAGES * share; page++)
        database.exec('PRAGMA journal.incremental_vacuum(1)');
    });
    return database.pragma('page_count') < before;
  }

  /** Merging needs free pages first. On a full disk it waits until the removal of more messages has made some. */
  #compactIndex(upTo: number): boolean {
    try {
      return this.#write((share) => this.tables.index.compact(upTo, share));
    } catch (error) {
      if (errorCode(error) !== 'JOURNAL_UNAVAILABLE') throw error;
      return false;
    }
  }

  /** A page, or less in a journal so small that a page would be much of it. */
  #oldestPart(maxBytes: number): number | undefined {
    const end = this.tables.messages.pageEnd(0);
    return end === undefined ? undefined : this.#shareUpTo(end, Math.min(1, maxBytes / (20 * MIB)));
  }

  /** The end of the expired messages at the front, within one page. A clock that was once behind costs nothing. */
  #expired(limits: RetentionLimits): number | undefined {
    const { database, messages } = this.tables;
    const oldest = database.number('SELECT stored_at FROM messages ORDER BY position LIMIT 1');
    const cutOff = this.#cutOff(oldest, limits);
    const end = cutOff === undefined ? undefined : messages.pageEnd(0);
    if (cutOff === undefined || end === undefined) return undefined;
    const sql = 'SELECT min(position) - 1 FROM messages WHERE position <= ? AND stored_at >= ?';
    return database.number(sql, end, cutOff) ?? end;
  }

  /** What was stored from `oldest` until this time has expired. Undefined if nothing has. */
  #cutOff(oldest: number | undefined, { maxDays }: RetentionLimits): number | undefined {
    if (oldest === undefined || maxDays === 0) return undefined;
    const overdue = Math.floor(this.tables.clock.ageOf(oldest) - maxDays * DAY_MS);
    return overdue > 0 ? oldest + overdue : undefined;
  }

  #remove(end: number, share: number): number {
    const { database, index } = this.tables;
    const upTo = this.#shareUpTo(end, share);
    database.run('UPDATE progress SET removed_up_to = ?', upTo);
    // The messages go first, because the index needs free pages even to forget.
    const count = database.run('DELETE FROM messages WHERE position <= ?', upTo);
    index.remove(upTo);
    return count;
  }

  #shareUpTo(end: number, share: number): number {
    const first = this.tables.messages.first() ?? end;
    return first + Math.floor((end - first) * share);
  }

  /** Once no message is left, no position will pass the links whose message never came. */
  #removeStrayLinks(isOver: boolean, limits: RetentionLimits): boolean {
    const { messages, links } = this.tables;
    if (messages.first() !== undefined) return false;
    const cutOff = isOver ? Number.MAX_SAFE_INTEGER : this.#cutOff(links.oldestTime(), limits);
    return cutOff !== undefined && this.#write((share) => links.removeStoredBefore(cutOff, share));
  }

  /** Deleting takes space in SQLite's log. On a full disk the log is used again from its start, for smaller steps. */
  #write<T>(step: (share: number) => T): T {
    const { database } = this.tables;
    let failure: unknown;
    for (const share of SHARES) {
      try {
        return database.transaction(() => database.withoutOverwriting(() => step(share)));
      } catch (error) {
        if (errorCode(error) !== 'JOURNAL_UNAVAILABLE') throw error;
        failure = error;
        database.checkpoint('PASSIVE');
      }
    }
    throw failure;
  }
}
