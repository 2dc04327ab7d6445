import type { ChatJournal, JournalRange } from '@chat/api';
import Denque from 'denque';
import type { Audience } from './audience.js';
import { type Entry, entryOf } from './entry.js';

const PAGE = 1_000;

/** Stands for any number of stored messages, so that a long backlog takes no memory. */
class Span {
  constructor(
    readonly audience: Audience,
    public after: number,
    public upTo: number,
    public count: number,
  ) {}

  /** A copy that stays the same while the journal is asked and more messages arrive. */
  snapshot(): { range: JournalRange; count: number } {
    return { range: { ...this.audience, after: this.after, upTo: this.upTo }, count: this.count };
  }
}

/** The messages that a listener has not been handed yet, in order: some in memory, some only in the journal. */
export class Backlog {
  /** All messages, wherever they are. */
  size = 0;
  inMemory = 0;
  bytes = 0;
  readonly #items = new Denque<Entry | Span>();
  /** Spans that came up while the journal could not be read. Newer messages pass them. */
  #parked: Span[] = [];
  /** The one span that may grow. Any other would grow over messages that took another way. */
  #growing: Span | undefined;

  /** True if there is something to hand out, now or after `load`. */
  get hasNext(): boolean {
    return !this.#items.isEmpty();
  }

  get endsOnDisk(): boolean {
    return this.#items.peekBack() instanceof Span;
  }

  push(entry: Entry): void {
    this.#growing = undefined;
    this.#items.push(entry);
    this.#count(entry, 1);
  }

  unshift(entry: Entry): void {
    this.#items.unshift(entry);
    this.#count(entry, 1);
  }

  /** Adds a stored message by its position alone. */
  pushStored(position: number, audience: Audience): void {
    const last = this.#growing;
    if (last?.audience === audience && last === this.#items.peekBack()) {
      last.upTo = position;
      last.count++;
    } else {
      this.#items.push((this.#growing = new Span(audience, position - 1, position, 1)));
    }
    this.size++;
  }

  /** Puts what an earlier run left undelivered in front. */
  unshiftStored({ after, upTo, rooms, exceptSenderId }: JournalRange, count: number): void {
    if (count > 0) this.#items.unshift(new Span({ rooms, exceptSenderId }, after, upTo, count));
    this.size += count;
  }

  /** The next message, unless that has to be loaded first. */
  shift(): Entry | undefined {
    const first = this.#items.peekFront();
    if (!first || first instanceof Span) return undefined;
    this.#items.shift();
    this.#count(first, -1);
    return first;
  }

  /** Drops the oldest message that is in memory. */
  dropOldest(): boolean {
    if (this.shift()) return true;
    for (let index = 1; index < this.#items.length; index++) {
      const item = this.#items.peekAt(index);
      if (!item || item instanceof Span) continue;
      this.#items.removeOne(index);
      this.#count(item, -1);
      return true;
    }
    return false;
  }

  /** Brings the next page into memory. Resolves to the number of messages that turned out to be gone. */
  async load(journal: ChatJournal): Promise<number> {
    const span = this.#items.peekFront();
    if (!(span instanceof Span)) return 0;
    const { range, count } = span.snapshot();
    const page = await journal.read(range, PAGE);
    if (this.#items.peekFront() !== span) return 0;
    span.after = page.at(-1)?.position ?? range.upTo;
    // Once all that was asked for is read, the count shows what retention took.
    const leaving = span.after === range.upTo ? count : Math.min(page.length, count);
    this.#shrink(span, leaving);
    if (span.after === span.upTo) this.#items.shift();
    for (const { message, position } of page.toReversed()) this.unshift(entryOf(message, position));
    return leaving - page.length;
  }

  /** Counts again what is only in the journal, which must not overlap a `load`. Resolves to the number that is gone. */
  async recount(journal: ChatJournal): Promise<number> {
    const losses = new Map<Span, number>();
    for (const span of this.#all().filter((item) => item instanceof Span)) {
      const { range, count } = span.snapshot();
      losses.set(span, count - (await journal.count(range)));
    }
    const before = this.size;
    for (const item of this.#all()) if (item instanceof Span) this.#shrink(item, losses.get(item) ?? 0);
    return before - this.size;
  }

  /** Steps over stored messages that cannot be read now. */
  park(): void {
    const first = this.#items.peekFront();
    if (!(first instanceof Span)) return;
    this.#parked.push(first);
    this.#items.shift();
  }

  unpark(): void {
    for (const span of this.#parked.splice(0).reverse()) this.#items.unshift(span);
  }

  /** Forgets all positions, because they belong to another journal. Returns how many messages were only there. */
  disown(): number {
    const entries = this.#all().filter((item): item is Entry => !(item instanceof Span));
    const gone = this.size - entries.length;
    this.#items.clear();
    this.#parked = [];
    for (const { message } of entries) this.#items.push(entryOf(message, undefined));
    this.size = entries.length;
    return gone;
  }

  /** The position just before the oldest stored message, and how many of the messages are stored. */
  stored(): { after: number; count: number } {
    let [after, count] = [Infinity, this.size];
    for (const item of this.#all()) {
      if (item instanceof Span) after = Math.min(after, item.after);
      else if (item.position === undefined) count--;
      else after = Math.min(after, item.position - 1);
    }
    return { after, count };
  }

  #all(): (Entry | Span)[] {
    return this.#items.toArray().concat(this.#parked);
  }

  #shrink(span: Span, count: number): void {
    span.count -= count;
    this.size -= count;
  }

  #count({ bytes }: Entry, sign: 1 | -1): void {
    this.size += sign;
    this.inMemory += sign;
    this.bytes += sign * bytes;
  }
}
