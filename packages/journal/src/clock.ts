import { addClockSteps, ageOf, type ClockStep, clockSteps } from '@chat/api';
import type { Database } from './database.js';

/** A shorter time between two runs is believed. */
const PAUSE_MS = 3_600_000;
const MOST_PAUSES = 100;

interface Saved {
  readonly readAt: number;
  readonly steps: readonly ClockStep[];
  readonly pauses: readonly ClockStep[];
}

/**
 * Tells retention how old a message is. A clock that was set forward while the hub was off looks exactly like time
 * that has passed, so a long pause between two runs does not count. Steps during a run are known to `ageOf`.
 */
export class Clock {
  readonly #pauses: readonly ClockStep[];
  /** The latest time that the file knows. */
  #readAt: number;

  constructor(private readonly database: Database) {
    const { readAt = 0, steps = [], pauses = [] } = database.json<Saved>('SELECT saved FROM clock') ?? {};
    addClockSteps(steps);
    // A crash leaves an old reading, and a file of format 1 may have none.
    const newest = database.number('SELECT stored_at FROM messages ORDER BY position DESC LIMIT 1');
    const lastSeen = Math.max(readAt, newest ?? 0) || Date.now();
    this.#readAt = readAt || lastSeen;
    const pause = { from: lastSeen, by: ageOf(lastSeen) };
    this.#pauses = pause.by > PAUSE_MS ? [...pauses, pause].slice(-MOST_PAUSES) : pauses;
  }

  ageOf(storedAt: number): number {
    return this.#pauses.reduce((age, { from, by }) => (storedAt <= from ? age - by : age), ageOf(storedAt));
  }

  save(): void {
    const saved: Saved = { readAt: Date.now(), steps: clockSteps(), pauses: this.#pauses };
    this.database.transaction(() => this.database.run('REPLACE INTO clock VALUES (1, ?)', saved));
    this.#readAt = saved.readAt;
  }

  /** Comes before messages are stored: after a crash, their times would hide an unsaved step or pause. */
  saveIfFarAhead(): void {
    if (Date.now() - this.#readAt > PAUSE_MS) this.save();
  }
}
