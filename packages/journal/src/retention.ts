import { errorCode } from '@chat/api';
import type { RetentionLimits } from './config.js';
import { fairCuts } from './fair-cuts.js';
import { NO_DELETION, PAGE } from './message-table.js';
import type { Tables } from './tables.js';

const DAY_MS = 86_400_000;
const MIB = 1024 * 1024;
/** A journal that is too large shrinks to this share of its limit, so that it is not cut at every message. */
const LOW_WATER = 0.9;
/** Free pages given back to the file system in one step. */
const VACUUM_PAGES = 200;
/** The shares of a whole step that are tried in turn on a full disk. */
const SHARES = [1, 1 / 8, 1 / 64];

/** Work in short steps. After each one it yields how many messages it removed. */
type Steps<Result = void> = Generator<number, Result>;

/** Removes what is too old, and then the oldest messages of the largest rooms. Their links follow them. */
export class Retention {
  constructor(private readonly tables: Tables) {}

  isTooLarge({ maxMegabytes }: RetentionLimits): boolean {
    return maxMegabytes > 0 && this.tables.database.usedBytes() > maxMegabytes * MIB;
  }

  *apply(limits: RetentionLimits): Steps {
    const { database, messages } = this.tables;
    const target = this.isTooLarge(limits) ? limits.maxMegabytes * MIB * LOW_WATER : Infinity;
    yield* this.#removeExpired(limits);
    while (database.usedBytes() > target && messages.first() !== undefined) {
      const sizes = yield* this.#roomSizes();
      const total = [...sizes.values()].reduce((sum, size) => sum + size, 0);
      for (const [room, cut] of fairCuts(sizes, total * (1 - target / database.usedBytes()))) {
        yield* this.#cutRoom(room, cut);
      }
    }
    while (this.#removeStrayLinks(database.usedBytes() > target, limits)) yield 0;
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

  /** Only from the front, so that a clock that was once behind costs nothing. */
  *#removeExpired(limits: RetentionLimits): Steps {
    const { database, messages, expired } = this.tables;
    for (;;) {
      const oldest = database.number('SELECT stored_at FROM messages ORDER BY position LIMIT 1');
      const cutOff = this.#cutOff(oldest, limits);
      const end = cutOff === undefined ? undefined : messages.pageEnd(0);
      if (cutOff === undefined || end === undefined) return;
      const sql = 'SELECT min(position) - 1 FROM messages WHERE position <= ? AND stored_at >= ?';
      yield* this.#remove(messages.positions({ after: 0, upTo: database.number(sql, end, cutOff) ?? end }));
      this.#write(() => expired.addBefore(cutOff));
    }
  }

  /** What was stored from `oldest` until this time has expired. Undefined if nothing has. */
  #cutOff(oldest: number | undefined, { maxDays }: RetentionLimits): number | undefined {
    if (oldest === undefined || maxDays === 0) return undefined;
    const overdue = Math.floor(this.tables.clock.ageOf(oldest) - maxDays * DAY_MS);
    return overdue > 0 ? oldest + overdue : undefined;
  }

  *#roomSizes(): Steps<Map<string, number>> {
    const { messages } = this.tables;
    const sizes = new Map<string, number>();
    for (const slice of messages.slices({ after: 0, upTo: Infinity })) {
      for (const [room, bytes] of messages.roomSizes(slice)) sizes.set(room, (sizes.get(room) ?? 0) + bytes);
      yield 0;
    }
    return sizes;
  }

  /** Takes about so many bytes from a room: oldest first, then what still waits for a listener, and deletions that wait last. */
  *#cutRoom(room: string, bytes: number): Steps {
    const { messages, cursors } = this.tables;
    const listeners = cursors.all().filter(({ rooms }) => rooms?.includes(room) ?? true);
    const deliveredUpTo = Math.min(messages.head(), ...listeners.map(({ after }) => after));
    const delivered = `imported OR position <= ${deliveredUpTo}`;
    for (const condition of [delivered, NO_DELETION, 'true']) {
      for (const slice of messages.slices({ after: 0, upTo: Infinity })) {
        const oldest = messages.positions({ ...slice, rooms: [room] }, `(${condition})`);
        while (oldest.length > 0 && bytes > 0) {
          const page = this.#takePage(oldest, Math.min(bytes, PAGE.bytes));
          bytes -= page.bytes;
          yield* this.#remove(page.positions);
        }
        if (bytes <= 0) return;
        yield 0;
      }
    }
  }

  /** Takes from the front of `positions` until they fill a page. */
  #takePage(positions: number[], mostBytes: number): { positions: number[]; bytes: number } {
    let [count, bytes] = [0, 0];
    for (const position of positions) {
      bytes += this.tables.messages.sizeAt(position);
      if (++count === PAGE.messages || bytes >= mostBytes) break;
    }
    return { positions: positions.splice(0, count), bytes };
  }

  /** The positions ascend. On a full disk this takes several steps. */
  *#remove(positions: number[]): Steps {
    const { database, messages, links, expired } = this.tables;
    while (positions.length > 0) {
      const [taken, removed] = this.#write((share) => {
        const part = positions.slice(0, Math.ceil(positions.length * share));
        database.run('UPDATE progress SET removed_up_to = max(removed_up_to, ?)', part.at(-1) ?? 0);
        links.removeOf(part);
        expired.add(part);
        return [part.length, messages.remove(part)];
      });
      positions.splice(0, taken);
      yield removed;
    }
  }

  /** Links whose message never came go with the messages of their time, or by their own age once no message is left. */
  #removeStrayLinks(isOver: boolean, limits: RetentionLimits): boolean {
    const { messages, links } = this.tables;
    const first = messages.first();
    const passed = Math.min(messages.removedUpTo(), (first ?? Infinity) - 1);
    if (this.#write((share) => links.removePassed(passed, share))) return true;
    if (first !== undefined) return false;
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
