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
import { Backlog } from './backlog.js';
import type { Breather } from './breather.js';
import { CatchUp } from './catch-up.js';
import type { Entry } from './entry.js';
import { Pager } from './pager.js';
import { Tally } from './tally.js';
import { type Flight, Window } from './window.js';

/** The most that a mailbox holds in memory. Past it, the oldest message is skipped. */
const FULL = { messages: 10_000, bytes: 16 * 1024 * 1024 };
/** The most that a listener has at once, whatever its `concurrency`. */
const WINDOW = { messages: FULL.messages / 2, bytes: FULL.bytes / 2 };
/** Past this, a durable listener's stored messages are left on disk until their turn. */
const SPILL = { messages: 2_000, bytes: 2 * 1024 * 1024 };
const TOO_LATE = 'they are too old or too many to catch up on';

/** What all mailboxes of a broker share. */
export interface Surroundings {
  readonly storage: {
    readonly journal: ChatJournal | undefined;
    /** Saves the mailbox's cursor, then calls `saved`, also if that failed. */
    saveCursor(mailbox: Mailbox, saved: () => void): void;
  };
  readonly breather: Breather;
  readonly log: Logger;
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
  readonly #pager = new Pager(this.#backlog, {
    journal: () => this.around.storage.journal,
    gone: (count) => this.#skipRemoved(count),
    unreadable: (why) =>
      this.tally.warn('read', `Cannot read the backlog of ${this.id}, so it waits: ${why}`),
    pump: () => this.#pump(),
  });
  #concurrency = 1;
  #isUp = true;
  /** Places in the window that stay taken until the cursor is saved, so that a crash repeats no more than those. */
  #unsaved = 0;
  /** 1 during a call of `onMessage`, when its message is neither in the backlog nor in the window. */
  #inHand = 0;
  #isPumping = false;

  constructor(
    readonly id: string,
    private readonly around: Surroundings,
  ) {
    this.tally = new Tally(id, around.log);
  }

  get waiting(): number {
    return this.#backlog.size + this.#window.pending + this.#inHand;
  }

  /** Waiting messages that a restart would lose. */
  get volatile(): number {
    if (!this.durable) return this.waiting;
    return this.waiting - this.#backlog.stored().count - this.#window.stored().pending;
  }

  attach(listener: ChatListener, properties: ListenerProperties): void {
    const { id, rooms, echo, durable = false, concurrency = 1, catchUp } = properties;
    for (const entry of this.#window.recall().reverse()) this.#backlog.unshift(entry);
    this.listener = listener;
    this.wasPresent = true;
    this.audience = { rooms: rooms && [...rooms], exceptSenderId: echo ? undefined : id };
    this.durable = durable;
    this.#concurrency = Math.min(concurrency, WINDOW.messages);
    this.#catchUp.restart(catchUp);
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
    if (this.#isUp) queueMicrotask(() => this.#pump());
  }

  accept(entry: Entry): void {
    if (!isFor(this.audience, entry.message)) return;
    this.tally.accepted++;
    const backlog = this.#backlog;
    // The usual case: nothing is before it, so it need not queue.
    const isIdle = this.#window.bytes + this.#unsaved === 0 && !backlog.hasNext && !this.#isPumping;
    if (isIdle && this.listener && !this.#catchUp.limits) {
      return this.#hand(this.listener, entry);
    }
    if (this.durable && entry.position !== undefined && this.#spills()) {
      backlog.pushStored(entry.position, this.audience);
    } else {
      backlog.push(entry);
    }
    this.#pump();
    const window = this.#window;
    while (backlog.inMemory + window.pending > FULL.messages || backlog.bytes + window.bytes > FULL.bytes) {
      if (!backlog.dropOldest()) break;
      this.#skip(1, 'its mailbox is full (10,000 messages or 16 MiB)');
    }
  }

  /** Takes over what an earlier run left undelivered. `found` of the cursor's messages are still stored. */
  restore(cursor: Cursor, found: number): void {
    if (!this.wasPresent) {
      this.audience = { rooms: cursor.rooms, exceptSenderId: cursor.exceptSenderId };
      this.durable = true;
    }
    this.#catchUp.unannounced += cursor.unannounced;
    this.#backlog.unshiftStored(cursor, found);
    this.tally.accepted += cursor.waiting;
    this.#skipRemoved(cursor.waiting - found);
    this.#resume();
  }

  /** Where it stands, if `head` is the latest position that mailboxes were given. */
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

  recount(): void {
    this.#pager.recount();
  }

  /** The journal was swapped for another, so what was only in the old one is gone. */
  disown(): void {
    this.#window.disown();
    const gone = this.#backlog.disown();
    if (gone > 0) this.#skip(gone, 'the journal that held them was replaced');
  }

  /** Tries again what had to wait: a backlog that could not be read, or the line about skipped messages. */
  retry(): void {
    this.#pager.retry();
    this.#pump();
  }

  #spills(): boolean {
    const { inMemory, bytes, endsOnDisk } = this.#backlog;
    return endsOnDisk || !this.listener || inMemory >= SPILL.messages || bytes >= SPILL.bytes;
  }

  #resume(): void {
    if (this.waiting > (this.#catchUp.limits?.maxCount ?? Infinity)) this.#catchUp.fallBehind();
    this.#pump();
  }

  /** Hands out as many messages as the listener takes. */
  #pump(): void {
    if (this.#isPumping) return;
    this.#isPumping = true;
    while (this.listener && this.#isReady() && this.#step(this.listener));
    this.#isPumping = false;
  }

  #isReady(): boolean {
    const window = this.#window;
    if (window.length + this.#unsaved >= this.#concurrency || window.bytes >= WINDOW.bytes) return false;
    // The listener may give up what it held through an outage, and one line is to announce those skips too.
    if (this.#catchUp.isTooOld(window.oldest?.message)) return false;
    return !this.#pager.isBusy && (this.#isUp || !this.#catchUp.limits);
  }

  /** Hands out or skips one message. False if nothing more can be done now. */
  #step(listener: ChatListener): boolean {
    const backlog = this.#backlog;
    const entry = backlog.shift();
    if (!entry && backlog.hasNext) return this.#pager.advance();
    if (entry && !isFor(this.audience, entry.message)) {
      this.#skip(1, 'it no longer listens to their room');
    } else if (entry && this.#catchUp.skips(entry.message, backlog.size + 1)) {
      this.#skip(1, TOO_LATE);
    } else {
      const line = this.#catchUp.announcement(this.audience.rooms);
      if (line && entry) backlog.unshift(entry);
      const next = line ?? entry;
      if (!next) return false;
      this.#hand(listener, next);
    }
    return true;
  }

  #hand(listener: ChatListener, entry: Entry): void {
    let pending: Promise<unknown> | undefined;
    let refusal: { error: unknown } | undefined;
    this.#inHand = entry.announces ? 0 : 1;
    try {
      const result = listener.onMessage(entry.message) as Partial<PromiseLike<unknown>> | null | undefined;
      if (typeof result?.then === 'function') pending = Promise.resolve(result);
    } catch (error) {
      refusal = { error };
    }
    this.#inHand = 0;
    // The common case of a listener that needs no time skips the window, unless a cursor depends on it.
    if (!pending && !this.durable) return this.#count(entry, refusal);
    const flight = this.#window.open(entry);
    if (!pending) return this.#settle(flight, refusal);
    pending.then(
      () => this.#settle(flight, undefined),
      (error: unknown) => {
        // A channel that closes rejects what it could not deliver. That waits for its return.
        if (this.listener) this.#settle(flight, { error });
      },
    );
  }

  #settle(flight: Flight, refusal: { error: unknown } | undefined): void {
    if (flight.state !== 'pending') return;
    const freed = this.#window.settle(flight);
    this.#count(flight.entry, refusal);
    const { storage, breather } = this.around;
    if (this.durable && storage.journal) {
      this.#unsaved += freed;
      storage.saveCursor(this, () => {
        this.#unsaved -= freed;
        this.#pump();
      });
    } else if (breather.storm && !this.#isPumping) {
      void breather.storm.then(() => this.#pump());
    } else {
      this.#pump();
    }
  }

  #count({ message, announces }: Entry, refusal: { error: unknown } | undefined): void {
    const hasExpired = refusal !== undefined && this.#catchUp.isTooOld(message);
    if (announces) this.#catchUp.announced(hasExpired ? 0 : announces);
    else if (hasExpired) this.#skip(1, TOO_LATE);
    else if (refusal) this.tally.refuse(describeError(refusal.error));
    else this.tally.delivered++;
  }

  #skipRemoved(count: number): void {
    if (count > 0) this.#skip(count, "the journal's retention removed them first");
    // More than was counted, as when the listener's rooms grew while it had a backlog.
    else this.tally.accepted -= count;
  }

  #skip(count: number, why: string): void {
    this.tally.skip(count, why);
    this.#catchUp.unannounced += count;
  }
}
