import type { JournalRange } from '@chat/api';
import type { Entry, Sort } from '../entry.js';
import type { SkipReason } from './counts.js';

/** Which messages a listener gets. */
export type Audience = Pick<JournalRange, 'rooms' | 'exceptSenderId' | 'reactions'>;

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
  /** How many of them are talk. */
  talk: number;
  /** How much of that talk a filter withholds. Undefined until the span has been read through for it. */
  withheld?: number | undefined;
  /** Why the journal may hold fewer than `count`. Each new doubt is a new object. */
  doubt?: { readonly reason: SkipReason } | undefined;
}

export const isUnstored = ({ state, entry }: Slot): boolean =>
  state !== 'settled' && entry.position === undefined;

/** One listener's messages in their order, from the oldest one that it has not settled. */
export class Backlog {
  readonly onDisk = { count: 0, talk: 0 };
  readonly queued = { count: 0, bytes: 0, talk: 0, reaction: 0, deletion: 0 };
  readonly handed = { count: 0, bytes: 0 };
  /** How many at the front are handed, or settled behind one that is. They take the listener's `concurrency`. */
  places = 0;
  readonly #items: (Slot | Span)[] = [];
  /** Spans that came up while the journal could not be read. Newer messages pass them. */
  readonly #parked: Span[] = [];
  /** The one span that may grow. Any other would grow over messages that took another way. */
  #growing: Span | undefined;

  /** The first that is not handed yet. */
  get next(): Slot | Span | undefined {
    return this.#items[this.places];
  }

  get endsOnDisk(): boolean {
    return this.#items.at(-1)?.state === 'onDisk';
  }

  /** The talk that is not handed yet, less what is known to be withheld. */
  get talk(): number {
    return this.onDisk.talk + this.queued.talk;
  }

  oldest(state: 'queued' | 'handed', sort: Sort): Slot | undefined {
    return this.#items.find((item): item is Slot => item.state === state && item.entry.sort === sort);
  }

  slots(): Slot[] {
    return this.#items.filter((item) => item.state !== 'onDisk');
  }

  spans(): Span[] {
    return [...this.#parked, ...this.#items.filter((item) => item.state === 'onDisk')];
  }

  push(slot: Slot): void {
    this.#growing = undefined;
    this.#items.push(slot);
    this.#count(slot, 1);
  }

  /** Adds a stored message by its position alone. */
  pushPosition(position: number, sort: Sort, audience: Audience): void {
    if (this.#growing?.audience !== audience || this.#growing !== this.#items.at(-1)) {
      this.#growing = { state: 'onDisk', audience, after: position - 1, upTo: position, count: 0, talk: 0 };
      this.#items.push(this.#growing);
    }
    this.#growing.upTo = position;
    this.resize(this.#growing, 1, Number(sort === 'talk'));
  }

  resize(span: Span, count: number, talk: number): void {
    this.#count(span, -1);
    span.count += count;
    span.talk = Math.max(0, Math.min(span.talk + talk, span.count));
    this.#count(span, 1);
  }

  setWithheld(span: Span, withheld: number | undefined): void {
    this.#count(span, -1);
    span.withheld = withheld;
    this.#count(span, 1);
  }

  /** Makes these the next, in their order. */
  insert(items: readonly (Slot | Span)[]): void {
    this.#items.splice(this.places, 0, ...items);
    for (const item of items) this.#count(item, 1);
  }

  /** Takes out one that is not handed. */
  remove(item: Slot | Span): void {
    this.#items.splice(this.#items.indexOf(item), 1);
    this.#count(item, -1);
  }

  hand(next: Slot): void {
    this.#change(next, 'handed');
    this.places++;
  }

  /** Returns how many places this frees. */
  settle(slot: Slot): number {
    const before = this.places;
    this.#change(slot, 'settled');
    for (; this.#items.at(0)?.state === 'settled'; this.places--) this.#items.shift();
    return before - this.places;
  }

  /** Queues again what was handed and not settled. */
  recall(): void {
    for (const slot of this.slots()) {
      if (slot.state === 'settled') this.remove(slot);
      else this.#change(slot, 'queued');
    }
    this.places = 0;
  }

  /** Empties it, in order. */
  takeAll(): (Slot | Span)[] {
    this.recall();
    this.unpark();
    const items = this.#items.splice(0);
    for (const item of items) this.#count(item, -1);
    return items;
  }

  park(next: Span): void {
    this.#items.splice(this.places, 1);
    this.#parked.push(next);
  }

  unpark(): void {
    this.#items.splice(this.places, 0, ...this.#parked.splice(0));
  }

  #change(slot: Slot, state: Slot['state']): void {
    this.#count(slot, -1);
    slot.state = state;
    this.#count(slot, 1);
  }

  #count(item: Slot | Span, sign: 1 | -1): void {
    if (item.state === 'onDisk') {
      this.onDisk.count += sign * item.count;
      this.onDisk.talk += sign * Math.max(0, item.talk - (item.withheld ?? 0));
      return;
    }
    if (item.state === 'settled') return;
    if (item.state === 'queued') this.queued[item.entry.sort] += sign;
    const total = item.state === 'queued' ? this.queued : this.handed;
    total.count += sign;
    total.bytes += sign * item.entry.bytes;
  }
}
