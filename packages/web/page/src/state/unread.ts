import type { Unread as Count } from '@chat/api';
import type { Message } from '../hub/wire.js';
import { changed } from './changes.js';
import type { Shelf } from './storage.js';

/** No room has this name. Its place is that of the first visit, and holds for the rooms that were never opened. */
const FIRST_VISIT = '';
const ROOMS_AT_ONCE = 250;
const PAUSE_MS = { least: 300, afterFailure: 5_000 };
/** The pause after a count is this many times as long as it took, so that a busy room cannot keep the hub counting. */
const PAUSE_FACTOR = 5;
const NONE: Count = { count: 0, mentions: 0 };

/** The last message that was read in a room. */
export interface Place {
  readonly after?: string;
  readonly timestamp?: string;
}

/** Keeps how far each room is read, which all tabs share, and asks the hub how much has come since. */
export class Unread {
  /** Each holds only while its room's place is the one that it was counted from. */
  readonly #counts = new Map<string, Count & Place>();
  readonly #stale = new Set<string>();
  /** What this tab has last read in each room. */
  readonly #read = new Map<string, string>();
  #isCounting = false;

  constructor(
    readonly shelf: Shelf<Place>,
    private readonly count: (rooms: (Place & { gateway: string })[]) => Promise<readonly Count[]>,
  ) {
    // Another tab has read on.
    shelf.onShared = () => this.recount([...this.#counts.keys()].filter((room) => this.of(room) === NONE));
  }

  /** What was said before the first visit is not unread. */
  begin(newest: Message | undefined): void {
    if (!this.shelf.has(FIRST_VISIT))
      this.shelf.set(FIRST_VISIT, { after: newest?.id, timestamp: newest?.timestamp });
  }

  get total(): number {
    return [...this.#counts.keys()].reduce((sum, room) => sum + this.of(room).count, 0);
  }

  of(room: string): Count {
    const counted = this.#counts.get(room);
    return counted && counted.after === this.#placeIn(room).after ? counted : NONE;
  }

  /** Once for each message, or a tab that lags would move the place back whenever another has moved it on. */
  markRead({ gateway, id, timestamp }: Message): void {
    if (this.#read.get(gateway) === id) return;
    this.#read.set(gateway, id);
    this.shelf.set(gateway, { after: id, timestamp });
  }

  /** Something has happened in these rooms. */
  recount(rooms: Iterable<string>): void {
    for (const room of rooms) this.#stale.add(room);
    if (!this.#isCounting) void this.#countAll();
  }

  async #countAll(): Promise<void> {
    this.#isCounting = true;
    while (this.#stale.size > 0) {
      const rooms = [...this.#stale].slice(0, ROOMS_AT_ONCE);
      const pause = await this.#ask(rooms);
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
    this.#isCounting = false;
  }

  /** Gives the time to pause for. */
  async #ask(rooms: readonly string[]): Promise<number> {
    const started = performance.now();
    const places = rooms.map((gateway) => ({ gateway, ...this.#placeIn(gateway) }));
    for (const room of rooms) this.#stale.delete(room);
    const counts = await this.count(places).catch(() => undefined);
    for (const [index, place] of places.entries()) {
      if (counts) this.#counts.set(place.gateway, { ...place, ...NONE, ...counts[index] });
      if (!counts || this.of(place.gateway) === NONE) this.#stale.add(place.gateway);
    }
    changed();
    return counts
      ? Math.max(PAUSE_MS.least, PAUSE_FACTOR * (performance.now() - started))
      : PAUSE_MS.afterFailure;
  }

  #placeIn(room: string): Place {
    return this.shelf.get(room) ?? this.shelf.get(FIRST_VISIT) ?? {};
  }
}
