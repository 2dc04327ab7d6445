import { describeError, errorCode, type Logger, SerialQueue } from '@chat/api';
import mittModule from 'mitt';
import type { RetentionLimits } from './config.js';
import { MIB, PAGE_BYTES } from './database.js';
import { clearLeftovers } from './leftovers.js';
import { Retention } from './retention.js';
import type { Tables } from './tables.js';

// mitt's types describe its CommonJS build, so under NodeNext the default import does not look callable.
const mitt = mittModule as unknown as typeof mittModule.default;

const SOON_MS = 1_000;
/** For messages that expire while nothing is said, and for what channels have overwritten. */
const IDLE_MS = 600_000;
const LOG_MEGABYTES = 4;
/** With more messages since the round before, the hub is busy. Indexing then waits, until too many lack it. */
const BUSY_MESSAGES = 1_000;
const MOST_UNINDEXED = 100_000;

/** Runs retention and indexing in the background: one round at a time, with a turn of the event loop between steps. */
export class Upkeep {
  readonly events = mitt<{ removedUpTo: number }>();
  readonly #retention: Retention;
  readonly #idleTimer = setInterval(() => this.setLimits(this.limits), IDLE_MS).unref();
  readonly #rounds = new SerialQueue();
  #timer: NodeJS.Timeout | undefined;
  #problem: string | undefined;
  /** SQLite's log holds deleted words, or space that is wanted back. */
  #mustEmptyLog = false;
  /** How many of the writer's erasures the file is cleared of. At first none, as the last run may have been killed. */
  #cleared = -1;
  #headAtLastRound = 0;

  constructor(
    private readonly tables: Tables,
    private limits: RetentionLimits,
    private readonly log: Logger,
  ) {
    this.#retention = new Retention(tables);
    this.soon();
  }

  /** Runs a round without waiting for its time. A failure is logged. */
  run(): Promise<void> {
    return this.#rounds.run(() => this.#round()).catch((error: unknown) => this.#report(error));
  }

  /** Asks for a round, unless one is due. */
  soon(delayMs = SOON_MS): void {
    this.#timer ??= setTimeout(() => void this.run(), delayMs).unref();
  }

  setLimits(limits: RetentionLimits): void {
    this.limits = limits;
    this.#mustEmptyLog = true;
    void this.run();
  }

  /** A round that is under way ends when it finds the database closed. */
  stop(): void {
    clearInterval(this.#idleTimer);
    clearTimeout(this.#timer);
    try {
      this.tables.clock.save();
      if (this.tables.writer.erasures > 0) Array.from(this.#clear());
    } catch {
      // The next run then clears the file, and takes the time since the last reading for a pause, which removes nothing early.
    }
  }

  async #round(): Promise<void> {
    const { database, messages, index, clock, turns } = this.tables;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    database.checkInPlace();
    // The log of a small journal stays small too.
    const bytes = Math.min(this.limits.maxMegabytes || Infinity, LOG_MEGABYTES) * MIB;
    database.exec(
      `PRAGMA wal_autocheckpoint = ${bytes / PAGE_BYTES}; PRAGMA journal.journal_size_limit = ${2 * bytes}`,
    );
    const busyFrom = this.#headAtLastRound + BUSY_MESSAGES;
    this.#headAtLastRound = messages.head();
    // First what frees space, since the rest may fail for want of it.
    await this.#freeSpace();
    clock.save();
    for (const steps = this.#clear(); !steps.next().done;) await turns.next();
    const mayWait = (): boolean => messages.head() > busyFrom && index.sieves.countBlank() < MOST_UNINDEXED;
    await this.#repeat(() => !mayWait() && index.advance());
    if (mayWait()) this.soon();
    // The index has taken space too.
    await this.#freeSpace();
    this.#problem = undefined;
  }

  /** Gives up after a second, so that long work does not keep retention from its next round. */
  async #repeat(step: () => boolean): Promise<boolean> {
    for (const end = performance.now() + SOON_MS; performance.now() < end;) {
      await this.tables.turns.next();
      if (!step()) return true;
    }
    this.soon(0);
    return false;
  }

  async #freeSpace(): Promise<void> {
    const { limits } = this;
    this.#mustEmptyLog ||= this.#retention.isTooLarge(limits);
    let [removed, upTo] = [0, 0];
    try {
      for (const count of this.#retention.apply(limits)) {
        [removed, upTo] = [removed + count, this.tables.messages.removedUpTo()];
        await this.tables.turns.next();
        if (this.limits !== limits) break;
      }
    } finally {
      if (removed > 0) {
        this.log.info(`Retention removed the oldest messages: ${removed}.`);
        this.events.emit('removedUpTo', upTo);
      }
    }
    if ((await this.#repeat(() => this.#retention.shrink())) && this.#mustEmptyLog) this.#emptyLog();
  }

  /** Takes what was erased out of the log and out of the unused parts of the file. */
  *#clear(): Generator<void> {
    const { erasures } = this.tables.writer;
    if (erasures === this.#cleared || !this.#emptyLog()) return;
    yield* clearLeftovers(this.tables.database);
    if (this.#emptyLog()) this.#cleared = erasures;
  }

  /** False if a reader is in the way. The next round then tries again. */
  #emptyLog(): boolean {
    this.#mustEmptyLog = !this.tables.database.checkpoint('TRUNCATE');
    if (this.#mustEmptyLog) this.soon();
    return !this.#mustEmptyLog;
  }

  #report(error: unknown): void {
    const problem = describeError(error);
    if (errorCode(error) === 'CLOSED' || problem === this.#problem) return;
    this.#problem = problem;
    this.log.warn(`Retention and the search index are on hold: ${problem}`);
  }
}
