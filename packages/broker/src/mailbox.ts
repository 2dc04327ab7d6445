import {
  type ChatJournal,
  type ChatListener,
  type Cursor,
  describeError,
  type Health,
  type ListenerProperties,
  type Logger,
} from '@chat/api';
import { type Audience, isFor } from './audience.js';
import { Backlog, type Entry, entryOf } from './backlog.js';
import { CatchUp } from './catch-up.js';
import { Tally } from './tally.js';
import { type Flight, Window } from './window.js';

/** The most that a mailbox holds in memory. Past it, the oldest message is skipped. */
const FULL = { messages: 10_000, bytes: 16 * 1024 * 1024 };
/** Past this, a durable listener's stored messages are left on disk until their turn. */
const SPILL = { messages: 2_000, bytes: 2 * 1024 * 1024 };

/** What a mailbox needs of the journal's side. */
export interface Storage {
  readonly journal: ChatJournal | undefined;
  /** Saves the mailbox's cursor, then calls `saved`, also if that failed. */
  saveCursor(mailbox: Mailbox, saved: () => void): void;
}

/** One listener's ordered queue. It hands out messages as the listener takes them, and counts each outcome. */
export class Mailbox {
  readonly tally: Tally;
  audience: Audience = {};
  durable = false;
  /** Undefined while a durable listener is away. */
  listener: ChatListener | undefined;
  /** False for one that is known only from the journal. */
  wasPresent = false;
  readonly #backlog = new Backlog();
  readonly #window = new Window();
  readonly #catchUp = new CatchUp();
  #concurrency = 1;
  #isUp = true;
  /** Places in the window that stay taken until the cursor is saved, so that a crash repeats no more than those. */
  #unsaved = 0;
  #pumping = false;
  #loading = false;

  constructor(
    readonly id: string,
    private readonly storage: Storage,
    log: Logger,
  ) {
    this.tally = new Tally(id, log);
  }

  get waiting(): number {
    return this.#backlog.size + this.#window.pending;
  }

  /** Waiting messages that are not in the journal. */
  get volatile(): number {
    return this.waiting - (this.durable ? this.#backlog.stored().count + this.#window.stored().count : 0);
  }

  attach(listener: ChatListener, properties: ListenerProperties): void {
    const { id, rooms, echo, durable = false, concurrency = 1, catchUp } = properties;
    for (const entry of this.#window.recall().reverse()) {
      if (entry.announces) this.#catchUp.unannounced += entry.announces;
      else this.#backlog.unshift(entry);
    }
    this.listener = listener;
    this.wasPresent = true;
    this.audience = { rooms: rooms && [...rooms], exceptSenderId: echo ? undefined : id };
    this.durable = durable;
    this.#concurrency = concurrency;
    this.#catchUp.limits = catchUp;
    this.#resume();
  }

  /** What the listener still has stays in the window: a closing channel may yet confirm it. */
  detach(): void {
    this.listener = undefined;
  }

  setHealth(state: Health['state']): void {
    this.#isUp = state === 'up';
    if (state === 'down') this.#catchUp.fallBehind();
    // Not from inside the channel's own call, where it may not be ready for messages yet.
    if (this.#isUp) queueMicrotask(() => this.pump());
  }

  accept(entry: Entry): void {
    if (!isFor(this.audience, entry.message)) return;
    this.tally.accepted++;
    const backlog = this.#backlog;
    const isLong = backlog.inMemory >= SPILL.messages || backlog.bytes >= SPILL.bytes;
    if (this.durable && entry.position !== undefined && (isLong || !this.listener || backlog.endsOnDisk)) {
      backlog.pushStored(entry.position, this.audience);
    } else {
      backlog.push(entry);
    }
    this.pump();
    const window = this.#window;
    while (backlog.inMemory + window.pending > FULL.messages || backlog.bytes + window.bytes > FULL.bytes) {
      if (!backlog.dropOldest()) break;
      this.#skip(1, 'its mailbox is full (10,000 messages or 16 MiB)');
    }
  }

  /** Takes over what an earlier run left undelivered. `found` of the `expected` messages are still stored. */
  restore(cursor: Cursor, expected: number, found: number): void {
    if (!this.listener && this.tally.accepted === 0) {
      this.audience = { rooms: cursor.rooms, exceptSenderId: cursor.exceptSenderId };
      this.durable = true;
    }
    this.#catchUp.unannounced += cursor.unannounced;
    this.#backlog.unshiftStored(cursor, found);
    this.tally.accepted += Math.max(expected, found);
    if (expected > found) this.#skipRemoved(expected - found);
    this.#resume();
  }

  cursor(head: number): Cursor {
    const [backlog, window] = [this.#backlog.stored(), this.#window.stored()];
    return {
      id: this.id,
      ...this.audience,
      after: Math.min(backlog.after, window.after, head),
      upTo: head,
      waiting: backlog.count + window.count,
      unannounced: this.#catchUp.unannounced,
    };
  }

  async recount(journal: ChatJournal, removedUpTo: number): Promise<void> {
    this.#skipRemoved(await this.#backlog.recount(journal, removedUpTo));
  }

  /** Tries again to read what could not be read. */
  retryReading(): void {
    if (!this.#backlog.hasParked || this.#loading) return;
    this.#backlog.unpark();
    this.pump();
  }

  /** Hands out as many messages as the listener takes. */
  pump(): void {
    if (this.#pumping) return;
    this.#pumping = true;
    const backlog = this.#backlog;
    const catchUp = this.#catchUp;
    while (this.listener && this.#window.length + this.#unsaved < this.#concurrency && !this.#loading) {
      if (catchUp.limits && !this.#isUp) break;
      const queued = backlog.size;
      const entry = backlog.shift();
      if (!entry) {
        if (backlog.hasNext) this.#load();
        else if (!this.#announce(undefined)) break;
      } else if (!isFor(this.audience, entry.message)) {
        this.#skip(1, 'it no longer listens to their room');
      } else if (catchUp.skips(entry.message, queued)) {
        this.#skip(1, 'they are too old or too many to catch up on');
      } else if (!this.#announce(entry)) {
        this.#hand(this.listener, entry);
      }
    }
    this.#pumping = false;
  }

  #resume(): void {
    if (this.waiting > (this.#catchUp.limits?.maxCount ?? Infinity)) this.#catchUp.fallBehind();
    this.pump();
  }

  #hand(listener: ChatListener, entry: Entry): void {
    let result: unknown;
    try {
      result = listener.onMessage(entry.message);
    } catch (error) {
      return this.#settle(this.#window.open(entry), { error });
    }
    // The common case of a listener that needs no time skips the window, unless its cursor depends on it.
    if (result === undefined && !this.durable && !entry.announces) return void this.tally.delivered++;
    const flight = this.#window.open(entry);
    Promise.resolve(result).then(
      () => this.#settle(flight),
      (error: unknown) => {
        // A channel that closes rejects what it could not deliver. That waits for its return.
        if (this.listener) this.#settle(flight, { error });
      },
    );
  }

  #settle(flight: Flight, refusal?: { error: unknown }): void {
    if (flight.state !== 'pending') return;
    const freed = this.#window.settle(flight);
    if (!flight.entry.announces) {
      if (refusal) this.tally.refuse(describeError(refusal.error));
      else this.tally.delivered++;
    }
    if (!this.durable || !this.storage.journal) return this.pump();
    this.#unsaved += freed;
    this.storage.saveCursor(this, () => {
      this.#unsaved -= freed;
      this.pump();
    });
  }

  /** Puts the line about skipped messages, if one is due, before `next`. It is not counted. */
  #announce(next: Entry | undefined): boolean {
    if (this.#catchUp.unannounced === 0) return false;
    const line = this.#catchUp.announcement(this.audience.rooms?.[0] ?? 'main', !next);
    if (!line || !this.listener) return false;
    if (next) this.#backlog.unshift(next);
    this.#hand(this.listener, { ...entryOf(line.message, undefined), announces: line.count });
    return true;
  }

  #load(): void {
    const { journal } = this.storage;
    if (!journal) return this.#backlog.park();
    this.#loading = true;
    void this.#backlog
      .load(journal)
      .then(
        (gone) => this.#skipRemoved(gone),
        (error: unknown) => {
          this.#backlog.park();
          this.tally.warn(
            'read',
            `Cannot read the backlog of ${this.id}, so it waits: ${describeError(error)}`,
          );
        },
      )
      .then(() => {
        this.#loading = false;
        this.pump();
      });
  }

  #skipRemoved(count: number): void {
    if (count > 0) this.#skip(count, "the journal's retention removed them first");
    // More than was counted: the listener's rooms grew while it had a backlog.
    else this.tally.accepted -= count;
  }

  #skip(count: number, why: string): void {
    this.tally.skip(count, why);
    this.#catchUp.unannounced += count;
  }
}
