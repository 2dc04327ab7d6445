import Denque from 'denque';
import type { Entry } from './entry.js';

/** A message that a listener has been handed. */
export interface Flight {
  entry: Entry;
  /** `recalled` went back into the backlog, so its outcome no longer counts. */
  state: 'pending' | 'settled' | 'recalled';
}

/** The messages that a listener has, from the oldest unsettled one on. A cursor never passes that one. */
export class Window {
  pending = 0;
  bytes = 0;
  readonly #flights = new Denque<Flight>();

  get length(): number {
    return this.#flights.length;
  }

  get oldest(): Entry | undefined {
    return this.#flights.peekFront()?.entry;
  }

  open(entry: Entry): Flight {
    const flight: Flight = { entry, state: 'pending' };
    this.#flights.push(flight);
    if (!entry.announces) this.pending++;
    this.bytes += entry.bytes;
    return flight;
  }

  /** Returns how many places this frees. */
  settle(flight: Flight): number {
    flight.state = 'settled';
    if (!flight.entry.announces) this.pending--;
    this.bytes -= flight.entry.bytes;
    const before = this.#flights.length;
    while (this.#flights.peekFront()?.state === 'settled') this.#flights.shift();
    return before - this.#flights.length;
  }

  /** Empties the window, and returns the messages that were still pending, oldest first. */
  recall(): Entry[] {
    const pending = this.#flights.toArray().filter(({ state }) => state === 'pending');
    for (const flight of pending) flight.state = 'recalled';
    this.#flights.clear();
    this.pending = this.bytes = 0;
    return pending.map(({ entry }) => entry).filter(({ announces }) => !announces);
  }

  /** Forgets all positions, because they belong to another journal. */
  disown(): void {
    for (const flight of this.#flights.toArray()) flight.entry = { ...flight.entry, position: undefined };
  }

  /** The position just before the oldest stored message, how many are stored, and how many of those are pending. */
  stored(): { after: number; count: number; pending: number } {
    let [after, count, pending] = [Infinity, 0, 0];
    for (const { entry, state } of this.#flights.toArray()) {
      if (entry.position === undefined) continue;
      after = Math.min(after, entry.position - 1);
      count++;
      if (state === 'pending') pending++;
    }
    return { after, count, pending };
  }
}
