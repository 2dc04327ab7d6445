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
  /** The latest time that the file knew when it was opened. */
  readonly #lastSeen: number;

  constructor(private readonly database: Database) {
    const { readAt = 0, steps = [], pauses = [] } = this.#saved() ?? {};
    addClockSteps(steps);
    // A crash leaves an old reading, and a file of format 1 may have none.
    const newest = database.number('SELECT stored_at FROM messages ORDER BY position DESC LIMIT 1');
    this.#lastSeen = Math.max(readAt, newest ?? 0) || Date.now();
    const pause = { from: this.#lastSeen, by: ageOf(this.#lastSeen) };
    this.#pauses = pause.by > PAUSE_MS ? [...pauses, pause].slice(-MOST_PAUSES) : pauses;
  }

  ageOf(storedAt: number): number {
    return this.#pauses.reduce((age, { from, by }) => (storedAt <= from ? age - by : age), ageOf(storedAt));
  }

  /** Part of a transaction. */
  save(): void {
    const saved: Saved = { readAt: Date.now(), steps: clockSteps(), pauses: this.#pauses };
    this.database.run('REPLACE INTO clock VALUES (1, ?)', JSON.stringify(saved));
  }

  /** Part of a transaction that stores messages: after a crash, their times would hide an unsaved step or pause. */
  saveIfFarAhead(): void {
    if (Date.now() - (this.#saved()?.readAt ?? this.#lastSeen) > PAUSE_MS) this.save();
  }

  #saved(): Saved | undefined {
    const row = this.database.row<[string]>('SELECT saved FROM clock');
    return row && this.database.parse<Saved>(row[0]);
  }
}
