import type { JournalRange } from '@chat/api';
import Denque from 'denque';
import type { Entry } from '../entry.js';
import type { SkipReason } from './counts.js';

/** Which messages a listener gets. */
export type Audience = Pick<JournalRange, 'rooms' | 'exceptSenderId'>;

/** A message in memory. It is `queued`, then `handed` to the listener, and `settled` once it is counted. */
export interface Slot {
  state: 'queued' | 'handed' | 'settled';
  readonly entry: Entry;
}

/** Any number of messages that are only in the journal, so that a long backlog takes no memory. */
export interface Span {
  readonly state: 'onDisk';
  readonly audience: Audience;
  after: number;
  upTo: number;
  count: number;
  /** Why the journal may hold fewer than `count`. Each new doubt is a new object. */
  doubt?: { readonly reason: SkipReason } | undefined;
}

export const isUnstored = ({ state, entry }: Slot): boolean =>
  state !== 'settled' && entry.position === undefined;

/** One listener's messages in their order, from the oldest one that it has not settled. */
export class Backlog {
  /** Those that are queued or handed. */
  readonly inMemory = { count: 0, bytes: 0 };
  readonly handed = { count: 0, bytes: 0 };
  onDisk = 0;
  /** How many at the front are handed, or settled behind one that is. They take the listener's `concurrency`. */
  places = 0;
  readonly #items = new Denque<Slot | Span>();
  /** Spans that came up while the journal could not be read. Newer messages pass them. */
  readonly #parked: Span[] = [];
  /** The one span that may grow. Any other would grow over messages that took another way. */
  #growing: Span | undefined;

  /** The first that is not handed yet. */
  get next(): Slot | Span | undefined {
    return this.#items.peekAt(this.places);
  }

  get endsOnDisk(): boolean {
    return this.#items.peekBack()?.state === 'onDisk';
  }

  oldest(state: 'queued' | 'handed'): Slot | undefined {
    return this.#items.peekAt(this.#indexOf((item) => item.state === state)) as Slot | undefined;
  }

  slots(): Slot[] {
    return this.#items.toArray().filter((item) => item.state !== 'onDisk');
  }

  spans(): Span[] {
    return [...this.#parked, ...this.#items.toArray().filter((item) => item.state === 'onDisk')];
  }

  push(slot: Slot): void {
    this.#growing = undefined;
    this.#items.push(slot);
    add(this.inMemory, slot, 1);
  }

  /** Adds a stored message by its position alone. */
  pushPosition(position: number, audience: Audience): void {
    if (this.#growing?.audience !== audience || this.#growing !== this.#items.peekBack()) {
      this.#growing = { state: 'onDisk', audience, after: position - 1, upTo: position, count: 0 };
      this.#items.push(this.#growing);
    }
    this.#growing.upTo = position;
    this.resize(this.#growing, 1);
  }

  resize(span: Span, by: number): void {
    span.count += by;
    this.onDisk += by;
  }

  /** Makes these the next, in their order. */
  insert(items: readonly (Slot | Span)[]): void {
    this.#items.splice(this.places, 0, ...items);
    for (const item of items) this.#count(item, 1);
  }

  /** Takes out one that is not handed. */
  remove(item: Slot | Span): void {
    this.#items.removeOne(this.#indexOf((other) => other === item));
    this.#count(item, -1);
  }

  hand(next: Slot): void {
    next.state = 'handed';
    add(this.handed, next, 1);
    this.places++;
  }

  /** Returns how many places this frees. */
  settle(slot: Slot): number {
    const before = this.places;
    slot.state = 'settled';
    add(this.handed, slot, -1);
    add(this.inMemory, slot, -1);
    for (; this.#items.peekFront()?.state === 'settled'; this.places--) this.#items.shift();
    return before - this.places;
  }

  /** Queues again what was handed and not settled. */
  recall(): void {
    for (const slot of this.slots()) {
      if (slot.state === 'settled') this.remove(slot);
      else slot.state = 'queued';
    }
    this.places = this.handed.count = this.handed.bytes = 0;
  }

  park(next: Span): void {
    this.#items.removeOne(this.places);
    this.#parked.push(next);
  }

  unpark(): void {
    this.#items.splice(this.places, 0, ...this.#parked.splice(0));
  }

  #indexOf(matches: (item: Slot | Span) => boolean): number {
    let index = 0;
    for (let item; (item = this.#items.peekAt(index)) && !matches(item);) index++;
    return index;
  }

  #count(item: Slot | Span, sign: 1 | -1): void {
    if (item.state === 'onDisk') this.onDisk += sign * item.count;
    else if (item.state === 'queued') add(this.inMemory, item, sign);
  }
}

function add(total: { count: number; bytes: number }, { entry }: Slot, sign: 1 | -1): void {
  total.count += sign;
  total.bytes += sign * entry.bytes;
}
