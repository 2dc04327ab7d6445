import { isDeepStrictEqual } from 'node:util';
import {
  type ChatListener,
  type ChatMessage,
  type Cursor,
  describeError,
  type Health,
  type ListenerProperties,
  type Logger,
} from '@chat/api';
import type { Entry } from '../entry.js';
import type { UnstoredMessages } from '../storage/unstored-messages.js';
import type { Trace } from '../tracing/trace.js';
import { BacklogReader, type Storage, type Withholding } from './backlog-reader.js';
import { type Audience, Backlog, isUnstored, type Slot } from './backlog.js';
import { CatchUp } from './catch-up.js';
import { Counts, type Outcome, type SkipReason } from './counts.js';

/** An endpoint that has never been up, and the component and the settings that it comes from, once those are known. */
export interface Untried {
  readonly component?: string | undefined;
  readonly pid?: string | undefined;
}

/** The most that a mailbox holds in memory. Past it the oldest reaction is skipped, or else the oldest talk. */
const FULL = { count: 10_000, bytes: 16 * 1024 * 1024, deletions: 100_000 };
/** The most that a listener has at once, whatever its `concurrency`. */
const HANDED = { count: FULL.count / 2, bytes: FULL.bytes / 2 };
/** Past this, a durable listener's stored messages are left on disk until their turn. */
const QUEUED = { count: 2_000, bytes: 2 * 1024 * 1024 };

/** What all mailboxes of a broker share. */
export interface MailboxContext {
  readonly storage: () => Storage;
  readonly unstored: UnstoredMessages;
  /** Applies the latest deletions, and what the filters withhold, to a message. */
  readonly screen: (entry: Entry) => void;
  readonly filters: Withholding;
  readonly trace: Trace;
  readonly log: Logger;
}

/** Whether a mailbox can hand over its next message, and if not, what it waits for. */
type State =
  | 'empty' // for a message
  | 'away' // for a listener
  | 'offline' // for the listener's endpoint to be up
  | 'reading' // for the journal's answer
  | 'announcing' // for the listener to confirm the line about skipped messages
  | 'busy' // for the listener to confirm messages that it has
  | 'ready';

/**
 * Hands one listener its messages. Each comes in by `accept`, waits in the backlog (on disk, queued, then handed), and
 * leaves with an outcome: delivered, refused or skipped. So accepted = delivered + waiting + refused + skipped.
 */
export class Mailbox {
  readonly backlog = new Backlog();
  readonly counts: Counts;
  readonly reader: BacklogReader;
  audience: Audience = {};
  durable = true;
  /** Undefined while a durable listener is away. */
  listener: ChatListener | undefined;
  /** Counts the listeners that it has had. With 0 it is known only from the journal. */
  generation = 0;
  /** The last message before it listened to its rooms. */
  since = { position: 0, sequence: 0 };
  /** Undefined once it has been up. */
  untried: Untried | undefined = {};
  health: Pick<Health, 'state' | 'reason'> = { state: 'up' };
  #catchUp: CatchUp | undefined;
  #concurrency = 1;
  /** Places that stay taken until the cursor is saved, so that a crash repeats no more than `concurrency` messages. */
  #unsaved = 0;
  #isPumping = false;

  constructor(
    readonly id: string,
    private readonly context: MailboxContext,
  ) {
    this.counts = new Counts(id, context.log);
    const { storage, filters } = context;
    this.reader = new BacklogReader(this.backlog, this.counts, storage, filters, () => this.screenAndPump());
  }

  get waiting(): number {
    const { onDisk, queued, handed } = this.backlog;
    return onDisk.count + queued.count + handed.count;
  }

  /** Nothing waits that could be delivered now, and the counts are final. */
  get isDrained(): boolean {
    const isStuck = !this.listener || this.health.state === 'down';
    return this.reader.state !== 'asking' && (this.waiting === 0 || isStuck);
  }

  accept(entry: Entry): void {
    if (!this.takes(entry.message)) return;
    this.counts.accepted++;
    if (this.durable && entry.position !== undefined && this.#isFarBehind()) {
      this.backlog.pushPosition(entry.position, entry.sort, this.audience);
    } else {
      const slot: Slot = { state: 'queued', entry };
      this.backlog.push(slot);
      // The ledger keeps the deletions.
      if (this.durable && isUnstored(slot) && entry.sort !== 'deletion') this.context.unstored.add(slot);
    }
    this.#pump();
    for (let slot = this.#surplus(); slot; slot = this.#surplus()) this.#skip(slot, 'full');
  }

  hasRooms(rooms: Audience['rooms']): boolean {
    return isDeepStrictEqual(rooms && new Set(rooms), this.audience.rooms && new Set(this.audience.rooms));
  }

  /** Whether a message of its rooms is for it. */
  takes({ senderId, reacts }: Pick<ChatMessage, 'senderId' | 'reacts'>): boolean {
    return senderId !== this.audience.exceptSenderId && (!reacts || this.audience.reactions === true);
  }

  /** Has `screen` look at all that is in memory, and skips what is withdrawn, unless the listener has it already. */
  sweep(screen: (entry: Entry) => void): void {
    for (const slot of this.backlog.slots()) {
      screen(slot.entry);
      const { withdrawn } = slot.entry;
      if (withdrawn && slot.state === 'queued') this.#skip(slot, withdrawn);
      else if (withdrawn) this.context.unstored.delete(slot);
    }
  }

  attach(listener: ChatListener, { durable = false, concurrency = 1, catchUp }: ListenerProperties): void {
    this.backlog.recall();
    this.listener = listener;
    this.generation++;
    if (this.health.state === 'up') this.untried = undefined;
    this.durable = durable;
    this.#concurrency = Math.min(concurrency, HANDED.count);
    this.#catchUp = catchUp && new CatchUp(catchUp, this.counts);
    this.#catchUp?.fallBehind(this.health.state === 'down' ? Infinity : this.backlog.talk);
    // From here on, a crash must not lose its place.
    if (durable) this.context.storage().saveCursor(this.id);
    else this.context.unstored.delete(...this.backlog.slots());
    this.screenAndPump();
  }

  setHealth(health: Mailbox['health']): void {
    const { state } = (this.health = health);
    if (state === 'up' && this.listener) this.untried = undefined;
    if (state === 'down') this.#catchUp?.fallBehind();
    // Not from inside the channel's own call, where it may not be ready for messages yet.
    if (state === 'up') queueMicrotask(() => this.#pump());
  }

  /** Takes over what an earlier run left undelivered. Since then, retention has removed all up to a position. */
  restore(cursor: Cursor, removedUpTo: number): void {
    const { rooms, exceptSenderId, reactions, after, upTo, waiting, unannounced } = cursor;
    const audience = { rooms, exceptSenderId, reactions };
    if (waiting > 0)
      this.backlog.insert([{ state: 'onDisk', audience, after, upTo, count: waiting, talk: waiting }]);
    this.counts.accepted += waiting;
    this.counts.unannounced += unannounced;
    this.reader.doubt(removedUpTo > after ? 'retention' : 'deleted');
    this.#catchUp?.fallBehind(this.waiting);
  }

  /** Tries again what had to wait: a backlog that could not be read, or the line about skipped messages. */
  retry(): void {
    this.reader.retry();
    this.#pump();
  }

  /** The next to give up while it is too full. Deletions have room of their own. */
  #surplus(): Slot | undefined {
    const { queued, handed } = this.backlog;
    if (queued.deletion > FULL.deletions) {
      this.counts.warn('deletions', `100,000 deletions wait for ${this.id}, so it misses the oldest.`);
      return this.backlog.oldest('queued', 'deletion');
    }
    const count = queued.count - queued.deletion + handed.count;
    if (count <= FULL.count && queued.bytes + handed.bytes <= FULL.bytes) return undefined;
    return this.backlog.oldest('queued', queued.reaction > 0 ? 'reaction' : 'talk');
  }

  #isFarBehind(): boolean {
    const { queued, endsOnDisk } = this.backlog;
    return !this.listener || endsOnDisk || queued.count >= QUEUED.count || queued.bytes >= QUEUED.bytes;
  }

  #pump(): void {
    if (this.#isPumping) return;
    this.#isPumping = true;
    while (this.#state() === 'ready' && this.#step());
    this.#isPumping = false;
  }

  #state(): State {
    const { next, places, handed } = this.backlog;
    if (!next && this.counts.unannounced === 0) return 'empty';
    if (!this.listener) return 'away';
    if (this.#catchUp && this.health.state !== 'up') return 'offline';
    if (this.reader.state === 'asking') return 'reading';
    if (this.#catchUp?.announcing) return 'announcing';
    // The listener may give up what it held through an outage, and one line is to announce those skips too.
    if (this.#catchUp?.isTooOld(this.backlog.oldest('handed', 'talk')?.entry.message)) return 'busy';
    return places + this.#unsaved < this.#concurrency && handed.bytes < HANDED.bytes ? 'ready' : 'busy';
  }

  /** Reads, skips or hands over the next message. False if nothing more can be done now. */
  #step(): boolean {
    const { next } = this.backlog;
    if (next?.state === 'onDisk') return this.reader.advance(next);
    if (!next) return this.#announceSkips();
    const reason = this.#reasonToSkip(next.entry);
    if (reason === 'late' && this.reader.sift()) return false;
    if (reason) this.#skip(next, reason);
    else if (!this.#announceSkips()) this.#hand(next.entry.message, next);
    return true;
  }

  #reasonToSkip(entry: Entry): SkipReason | undefined {
    if (entry.withdrawn) return entry.withdrawn;
    // What it posted while it was in a room must still be taken down.
    const hasLeft = entry.sort !== 'deletion' && this.audience.rooms?.includes(entry.message.room) === false;
    if (hasLeft || !this.takes(entry.message)) return 'otherRoom';
    return this.#catchUp?.skips(entry, this.backlog.talk) ? 'late' : undefined;
  }

  #skip(slot: Slot, reason: SkipReason): void {
    this.backlog.remove(slot);
    this.#count(slot, { skipped: reason });
  }

  #count(slot: Slot, outcome: Outcome): void {
    const { sort, message } = slot.entry;
    this.counts.add(outcome, 1, Number(sort === 'talk'));
    this.context.trace.settled(message.id, this.id, outcome);
    if (this.durable) this.context.unstored.delete(slot);
  }

  /** Sends the line about skipped messages, if one is due. It is the broker's own, so it has no slot and no count. */
  #announceSkips(): boolean {
    const line = this.#catchUp?.announce(this.audience.rooms?.[0]);
    if (line) this.#hand(line, undefined);
    return line !== undefined;
  }

  #hand(message: ChatMessage, slot: Slot | undefined): void {
    const { generation } = this;
    if (slot) this.backlog.hand(slot);
    try {
      const result = this.listener?.onMessage(message) as Partial<PromiseLike<unknown>> | null | undefined;
      if (typeof result?.then !== 'function') return this.#settle(generation, slot, 'delivered');
      const deliver = this.#settle.bind(this, generation, slot, 'delivered');
      Promise.resolve(result).then(deliver, this.#refuse.bind(this, generation, slot, message));
    } catch (error) {
      this.#refuse(generation, slot, message, error);
    }
  }

  #refuse(generation: number, slot: Slot | undefined, message: ChatMessage, error: unknown): void {
    // A channel that closes rejects what it could not deliver. That waits for its return.
    if (!this.listener) return;
    const skipped = slot?.entry.withdrawn ?? (this.#catchUp?.isTooOld(message) ? 'late' : undefined);
    this.#settle(generation, slot, skipped ? { skipped } : { refused: describeError(error) });
  }

  #settle(generation: number, slot: Slot | undefined, outcome: Outcome): void {
    // A later listener was handed the message again, and only its answer counts.
    if (generation !== this.generation) return;
    if (slot) this.#count(slot, outcome);
    else this.#catchUp?.announced(outcome);
    const freed = slot ? this.backlog.settle(slot) : 0;
    if (!this.durable) return this.#pump();
    this.#unsaved += freed;
    this.context.storage().saveCursor(this.id, () => {
      this.#unsaved -= freed;
      this.#pump();
    });
  }

  /** For whenever messages have come back into the queue: from an earlier listener, or from the journal. */
  screenAndPump(): void {
    this.sweep(this.context.screen);
    this.#pump();
  }
}
