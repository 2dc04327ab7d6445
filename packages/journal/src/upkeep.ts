import { describeError, errorCode, type Logger, SerialQueue } from '@chat/api';
import mittModule from 'mitt';
import type { RetentionLimits } from './config.js';
import { clearLeftovers } from './leftovers.js';
import { Retention } from './retention.js';
import type { Tables } from './tables.js';
import type { Turns } from './turns.js';

// mitt's types describe its CommonJS build, so under NodeNext the default import does not look callable.
const mitt = mittModule as unknown as typeof mittModule.default;

const AFTER_GROWTH_MS = 1_000;
/** For messages that expire while nothing is said, and for what channels have overwritten. */
const IDLE_MS = 600_000;

/** Runs retention and indexing in the background: one round at a time, with a turn of the event loop between steps. */
export class Upkeep {
  readonly #retention: Retention;
  readonly #events = mitt<{ removedUpTo: number }>();
  readonly #idleTimer = setInterval(() => this.setLimits(this.limits), IDLE_MS).unref();
  readonly #rounds = new SerialQueue();
  #timer: NodeJS.Timeout | undefined;
  #problem: string | undefined;
  /** SQLite's log holds deleted words, or space that is wanted back. */
  #mustEmptyLog = false;
  /** How often something was erased, and how often when the file was last cleared. The last run may have been killed. */
  readonly #erasures = { all: 0, cleared: -1 };

  constructor(
    private readonly tables: Tables,
    private readonly turns: Turns,
    private limits: RetentionLimits,
    private readonly log: Logger,
  ) {
    this.#retention = new Retention(tables);
    this.#schedule(AFTER_GROWTH_MS);
  }

  /** Runs a round without waiting for its time. A failure is logged. */
  run(): Promise<void> {
    return this.#rounds.run(() => this.#round()).catch((error: unknown) => this.#report(error));
  }

  grew(): void {
    this.#schedule(AFTER_GROWTH_MS);
  }

  /** Something was deleted, which the files may still hold. */
  erased(): void {
    this.#erasures.all++;
    this.#schedule(AFTER_GROWTH_MS);
  }

  setLimits(limits: RetentionLimits): void {
    this.limits = limits;
    this.#mustEmptyLog = true;
    void this.run();
  }

  onRetention(removed: (upTo: number) => void): () => void {
    this.#events.on('removedUpTo', removed);
    return () => this.#events.off('removedUpTo', removed);
  }

  /** A round that is under way ends when it finds the database closed. */
  stop(): void {
    const { database, clock } = this.tables;
    clearInterval(this.#idleTimer);
    this.#cancel();
    try {
      database.transaction(() => clock.save());
      if (this.#erasures.all > Math.max(this.#erasures.cleared, 0)) Array.from(this.#clear());
    } catch {
      // The next run then clears the file, and takes the time since the last reading for a pause, which removes nothing early.
    }
  }

  #schedule(delayMs: number): void {
    this.#timer ??= setTimeout(() => void this.run(), delayMs).unref();
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  async #round(): Promise<void> {
    const { database, index, clock } = this.tables;
    this.#cancel();
    database.checkInPlace();
    database.fitLogTo(this.limits.maxMegabytes);
    // First what frees space, since the rest may fail for want of it.
    await this.#removeOld();
    await this.#tidy();
    database.transaction(() => clock.save());
    for (const steps = this.#clear(); !steps.next().done;) await this.turns.next();
    await this.#repeat(() => index.advance());
    // The index has taken space too.
    await this.#removeOld();
    await this.#tidy();
    this.#problem = undefined;
  }

  /** Gives up after a second, so that long work does not keep retention from its next round. */
  async #repeat(step: () => boolean): Promise<boolean> {
    for (const end = performance.now() + AFTER_GROWTH_MS; performance.now() < end;) {
      await this.turns.next();
      if (!step()) return true;
    }
    this.#schedule(0);
    return false;
  }

  async #tidy(): Promise<void> {
    const isDone = await this.#repeat(() => this.#retention.shrink());
    if (isDone && this.#mustEmptyLog) this.#emptyLog();
  }

  /** Takes what was erased out of the log and out of the unused parts of the file. */
  *#clear(): Generator<void> {
    const { all, cleared } = this.#erasures;
    if (all === cleared || !this.#emptyLog()) return;
    yield* clearLeftovers(this.tables.database);
    if (this.#emptyLog()) this.#erasures.cleared = all;
  }

  /** False if a reader is in the way. The next round then tries again. */
  #emptyLog(): boolean {
    this.#mustEmptyLog = !this.tables.database.checkpoint('TRUNCATE');
    if (this.#mustEmptyLog) this.#schedule(AFTER_GROWTH_MS);
    return !this.#mustEmptyLog;
  }

  async #removeOld(): Promise<void> {
    const { limits } = this;
    this.#mustEmptyLog ||= this.#retention.isTooLarge(limits);
    let [removed, upTo] = [0, 0];
    try {
      for (const count of this.#retention.apply(limits)) {
        [removed, upTo] = [removed + count, this.tables.messages.removedUpTo()];
        await this.turns.next();
        if (this.limits !== limits) break;
      }
    } finally {
      if (removed > 0) {
        this.log.info(`Retention removed the oldest messages: ${removed}.`);
        this.#events.emit('removedUpTo', upTo);
      }
    }
  }

  #report(error: unknown): void {
    const problem = describeError(error);
    if (errorCode(error) === 'CLOSED' || problem === this.#problem) return;
    this.#problem = problem;
    this.log.warn(`Retention and the search index are on hold: ${problem}`);
  }
}
