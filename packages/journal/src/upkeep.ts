import { setImmediate as nextTurn } from 'node:timers/promises';
import { describeError, errorCode, type Logger } from '@chat/api';
import type { RetentionLimits } from './config.js';
import type { Database } from './database.js';
import type { Retention } from './retention.js';
import type { SearchIndex } from './search-index.js';

const AFTER_GROWTH_MS = 1_000;
/** For messages that expire while nothing is said. */
const IDLE_MS = 600_000;

/** Runs retention and indexing in the background: one round at a time, with a turn of the event loop between steps. */
export class Upkeep {
  readonly #watchers = new Set<(upTo: number) => void>();
  readonly #idleTimer = setInterval(() => this.#schedule(0), IDLE_MS).unref();
  #timer: NodeJS.Timeout | undefined;
  #rounds = Promise.resolve();
  #problem: string | undefined;

  constructor(
    private readonly parts: { database: Database; retention: Retention; index: SearchIndex },
    private limits: RetentionLimits,
    private readonly log: Logger,
  ) {
    this.#schedule(AFTER_GROWTH_MS);
  }

  grew(): void {
    this.#schedule(AFTER_GROWTH_MS);
  }

  setLimits(limits: RetentionLimits): void {
    this.limits = limits;
    this.#cancel();
    this.#schedule(0);
  }

  onRetention(removed: (upTo: number) => void): () => void {
    this.#watchers.add(removed);
    return () => void this.#watchers.delete(removed);
  }

  /** A round that is under way ends when it finds the database closed. */
  stop(): void {
    clearInterval(this.#idleTimer);
    this.#cancel();
  }

  #schedule(delayMs: number): void {
    this.#timer ??= setTimeout(() => {
      this.#rounds = this.#rounds.then(() => this.#round()).catch((error: unknown) => this.#report(error));
    }, delayMs).unref();
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  async #round(): Promise<void> {
    const { database, retention, index } = this.parts;
    this.#cancel();
    database.checkInPlace();
    await this.#removeOld();
    // New messages schedule the next round, and go before the rest of this one.
    while (index.purge() || retention.shrink() || index.advance()) {
      await nextTurn();
      if (this.#timer) break;
    }
    // The index has taken space too.
    await this.#removeOld();
    this.#problem = undefined;
  }

  async #removeOld(): Promise<void> {
    const { limits } = this;
    let [removed, upTo] = [0, 0];
    try {
      for (const step of this.parts.retention.apply(limits)) {
        [removed, upTo] = [removed + step.count, step.upTo];
        await nextTurn();
        if (this.limits !== limits) break;
      }
    } finally {
      if (removed > 0) {
        this.log.info(`Retention removed the oldest messages: ${removed}.`);
        for (const watcher of [...this.#watchers]) watcher(upTo);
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
