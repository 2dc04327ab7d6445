import { errorCode } from '@chat/api';
import type { RetentionLimits } from './config.js';
import { AMONG, MIB, type Parameter } from './database.js';
import { fairCuts } from './fair-cuts.js';
import { BYTES, EVERYTHING, HEAD, IN_SLICE, PAGE, type Slice } from './message-table.js';
import type { Tables } from './tables.js';
import { LISTS_FILES } from './versions.js';

const DAY_MS = 86_400_000;
/** A journal that is too large shrinks to this share of its limit, so that it is not cut at every message. */
const LOW_WATER = 0.9;
/** How much one step removes, or gives back to the file system. */
const STEP = { bytes: MIB / 4, links: 250, freePages: 200 };
/** The shares of a whole step that are tried in turn on a full disk. */
const SHARES = [1, 1 / 8, 1 / 64];

/** What a migration added to the journal's size does not count at first. Each new message uses up a share of that. */
const GRACE = `SELECT max(0, grace_bytes) * max(0, grace_until - (${HEAD})) FROM progress`;

/** Only from the front, so that a clock that was once behind costs nothing. */
const LAST_EXPIRED = `SELECT ifnull(min(position) FILTER (WHERE stored_at >= ?) - 1, max(position))
  FROM (SELECT position, stored_at FROM messages ORDER BY position LIMIT ${PAGE.messages})`;

/** Each takes a list of positions. The last also takes words, reactions, and the tombstones of deletions. */
const REMOVALS = [
  'UPDATE progress SET removed_up_to = max(removed_up_to, (SELECT max(value) FROM json_each(?)))',
  `DELETE FROM links WHERE message_id IN (SELECT id FROM messages WHERE position ${AMONG})`,
  `DELETE FROM links WHERE message_id IN (SELECT id FROM tombstones WHERE deletion ${AMONG})`,
  `REPLACE INTO expired (id) SELECT id FROM messages WHERE position ${AMONG} AND ${LISTS_FILES}`,
  `DELETE FROM messages WHERE position ${AMONG}`,
];

/** Of the oldest links, up to a position or a time, those whose message never came. */
const REMOVE_STRAYS = `DELETE FROM links WHERE number IN (SELECT number FROM links
  WHERE number < ifnull((SELECT number FROM links WHERE position > ? AND stored_at >= ? ORDER BY number), 9e15)
  AND message_id NOT IN (SELECT id FROM messages) AND message_id NOT IN (SELECT id FROM tombstones) LIMIT ?)`;

/** Work in short steps. After each one it yields how many messages it removed. */
type Steps<Result = void> = Generator<number, Result>;

/** Removes what is too old, and then the oldest messages of the largest rooms. Their links follow them. */
export class Retention {
  constructor(private readonly tables: Tables) {}

  isTooLarge(limits: RetentionLimits): boolean {
    return this.tables.database.usedBytes() > this.#mostBytes(limits);
  }

  *apply(limits: RetentionLimits): Steps {
    const { database, messages } = this.tables;
    const target = this.isTooLarge(limits) ? this.#mostBytes(limits) * LOW_WATER : Infinity;
    for (let cutOff: number; (cutOff = this.#cutOff('messages', limits));) {
      yield* this.#removePage({ after: 0, upTo: database.number(LAST_EXPIRED, cutOff) ?? 0 }, STEP.bytes);
      this.#write(() => database.run('UPDATE progress SET expired_before = ?', cutOff));
    }
    while (database.usedBytes() > target && messages.first() !== undefined) {
      const sizes = yield* this.#roomSizes();
      for (const [room, cut] of fairCuts(sizes, 1 - target / database.usedBytes()))
        yield* this.#cutRoom(room, cut);
    }
    while (this.#removeStrayLinks(database.usedBytes() > target, limits)) yield 0;
  }

  /** Gives some free pages back to the file system. False if there were none. */
  shrink(): boolean {
    const { database } = this.tables;
    const before = database.pragma('page_count');
    if (database.pragma('freelist_count') === 0) return false;
    // libsql steps a statement once, which frees one page.
    this.#write((share) =>
      database.exec('PRAGMA journal.incremental_vacuum(1);'.repeat(STEP.freePages * share)),
    );
    return database.pragma('page_count') < before;
  }

  /** The size limit, with a grace of at most as much again. */
  #mostBytes({ maxMegabytes }: RetentionLimits): number {
    const limit = maxMegabytes * MIB || Infinity;
    return limit + Math.min(limit, this.tables.database.number(GRACE) ?? 0);
  }

  /** What was stored from the table's first row until this time has expired. 0 if nothing has. */
  #cutOff(table: 'messages' | 'links', { maxDays }: RetentionLimits): number {
    const oldest = this.tables.database.number(`SELECT stored_at FROM ${table} ORDER BY rowid LIMIT 1`);
    if (oldest === undefined || maxDays === 0) return 0;
    const overdue = Math.floor(this.tables.clock.ageOf(oldest) - maxDays * DAY_MS);
    return overdue > 0 ? oldest + overdue : 0;
  }

  *#roomSizes(): Steps<Map<string, number>> {
    const { database, messages } = this.tables;
    const sql = `SELECT json_array(json(room), sum(${BYTES})) FROM messages WHERE ${IN_SLICE} GROUP BY +room`;
    const sizes = new Map<string, number>();
    for (const { after, upTo } of messages.slices()) {
      for (const [room, bytes] of database.list<[string, number]>(sql, after, upTo))
        sizes.set(room, (sizes.get(room) ?? 0) + bytes);
      yield 0;
    }
    return sizes;
  }

  /** Takes about so many bytes from a room: oldest first, then what still waits for a listener, and deletions that wait last. */
  *#cutRoom(room: string, bytes: number): Steps {
    const { messages } = this.tables;
    const listeners = this.tables.cursors().filter(({ rooms }) => rooms?.includes(room) ?? true);
    const deliveredUpTo = Math.min(messages.head(), ...listeners.map(({ after }) => after));
    for (const condition of [`imported OR position <= ${deliveredUpTo}`, 'deletes IS NULL', 'true']) {
      for (const slice of messages.slices()) {
        for (let taken = Infinity; taken > 0 && bytes > 0; bytes -= taken)
          taken = yield* this.#removePage(slice, bytes, `room = ? AND (${condition})`, room);
        if (bytes <= 0) return;
      }
    }
  }

  /** One step of removing the first messages that meet a condition. Gives their size. */
  *#removePage(
    slice: Slice,
    mostBytes: number,
    condition?: string,
    ...parameters: Parameter[]
  ): Steps<number> {
    const { database, messages } = this.tables;
    const { positions, bytes } = this.#write((share) => {
      const page = messages.firstPage(slice, Math.min(mostBytes, STEP.bytes * share), condition, parameters);
      if (page.bytes > 0) for (const sql of REMOVALS) database.run(sql, page.positions);
      return page;
    });
    yield positions.length;
    return bytes;
  }

  /** Links whose message never came go with the messages of their time, or by their own age once no message is left. */
  #removeStrayLinks(isOver: boolean, limits: RetentionLimits): boolean {
    const { database, messages } = this.tables;
    const first = messages.first();
    const passed = Math.min(messages.removedUpTo(), (first ?? Infinity) - 1);
    const byAge = isOver ? EVERYTHING.upTo : this.#cutOff('links', limits);
    const before = first === undefined ? byAge : 0;
    return (
      this.#write((share) => database.run(REMOVE_STRAYS, passed, before, Math.ceil(STEP.links * share))) > 0
    );
  }

  /**
   * Deleting takes space in SQLite's log, so this does without overwriting what it frees. On a full disk the log is used
   * again from its start, for smaller steps.
   */
  #write<T>(step: (share: number) => T): T {
    const { database } = this.tables;
    let failure: unknown;
    for (const share of SHARES) {
      try {
        database.exec('PRAGMA journal.secure_delete = FAST');
        return database.transaction(() => step(share));
      } catch (error) {
        if (errorCode(error) !== 'JOURNAL_UNAVAILABLE') throw error;
        failure = error;
        database.checkpoint('PASSIVE');
      } finally {
        database.exec('PRAGMA journal.secure_delete = ON');
      }
    }
    throw failure;
  }
}
