import type { ChatJournal, ChatMessage, JournalRange } from '@chat/api';
import Denque from 'denque';
import type { Audience } from './audience.js';

/** An accepted message. One object serves every mailbox. */
export interface Entry {
  readonly message: ChatMessage;
  readonly bytes: number;
  /** Its place in the journal, if it is stored. */
  readonly position: number | undefined;
  /** Set on the broker's own line about so many skipped messages, which no count includes. */
  readonly announces?: number;
}

/** Stands for any number of stored messages, so that a long backlog takes no memory. */
class Span implements JournalRange {
  readonly rooms: Audience['rooms'];
  readonly exceptSenderId: Audience['exceptSenderId'];

  constructor(
    readonly audience: Audience,
    public after: number,
    public upTo: number,
    public count: number,
  ) {
    this.rooms = audience.rooms;
    this.exceptSenderId = audience.exceptSenderId;
  }

  /** A copy that stays the same while the journal is asked and more messages arrive. */
  snapshot(): Span {
    return new Span(this.audience, this.after, this.upTo, this.count);
  }
}

const PAGE = 500;

export function entryOf(message: ChatMessage, position: number | undefined): Entry {
  return { message, bytes: Buffer.byteLength(message.message), position };
}

/** The messages that a listener has not been handed yet, in order: some in memory, some only in the journal. */
export class Backlog {
  /** All messages, wherever they are. */
  size = 0;
  inMemory = 0;
  bytes = 0;
  #unstored = 0;
  readonly #items = new Denque<Entry | Span>();
  /** Spans that came up while the journal could not be read. Newer messages pass them. */
  readonly #parked: Span[] = [];

  /** True if there is something to hand out, now or after `load`. */
  get hasNext(): boolean {
    return !this.#items.isEmpty();
  }

  get hasParked(): boolean {
    return this.#parked.length > 0;
  }

  get endsOnDisk(): boolean {
    return this.#items.peekBack() instanceof Span;
  }

  push(entry: Entry): void {
    this.#items.push(entry);
    this.#count(entry, 1);
  }

  unshift(entry: Entry): void {
    this.#items.unshift(entry);
    this.#count(entry, 1);
  }

  /** Adds a stored message by its position alone. */
  pushStored(position: number, audience: Audience): void {
    const last = this.#items.peekBack();
    if (last instanceof Span && last.audience === audience && last.upTo < position) {
      last.upTo = position;
      last.count++;
    } else {
      this.#items.push(new Span(audience, position - 1, position, 1));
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
    for (let index = 0; index < this.#items.length; index++) {
      const item = this.#items.peekAt(index);
      if (!item || item instanceof Span) continue;
      if (index === 0) this.#items.shift();
      else this.#items.removeOne(index);
      this.#count(item, -1);
      return true;
    }
    return false;
  }

  /** Brings the next page into memory. Resolves to the number of messages that turned out to be gone. */
  async load(journal: ChatJournal): Promise<number> {
    const span = this.#items.peekFront();
    if (!(span instanceof Span)) return 0;
    const asked = span.snapshot();
    const page = await journal.read(asked, PAGE);
    if (this.#items.peekFront() !== span) return 0;
    span.after = page.at(-1)?.position ?? asked.upTo;
    // Once all that was asked for is read, the count shows what retention took.
    const leaving = span.after === asked.upTo ? asked.count : Math.min(page.length, asked.count);
    span.count -= leaving;
    this.size -= leaving;
    if (span.after === span.upTo) this.#items.shift();
    for (const { message, position } of page.toReversed()) this.unshift(entryOf(message, position));
    return leaving - page.length;
  }

  /** Counts again what is only in the journal. Resolves to the number of messages that are gone. */
  async recount(journal: ChatJournal, removedUpTo: number): Promise<number> {
    let gone = 0;
    for (const span of [...this.#parked, ...this.#items.toArray()]) {
      if (!(span instanceof Span) || span.after >= removedUpTo) continue;
      const asked = span.snapshot();
      const fewer = asked.count - (await journal.count(asked));
      // A page that was loaded meanwhile makes the answer useless. `load` finds the gap in the end.
      if (span.after !== asked.after || fewer <= 0) continue;
      span.count -= fewer;
      this.size -= fewer;
      gone += fewer;
    }
    return gone;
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

  /** The position just before the first stored message, and how many of the messages are stored. */
  stored(): { after: number; count: number } {
    let after = this.#parked[0]?.after;
    for (let index = 0; after === undefined && index < this.#items.length; index++) {
      const item = this.#items.peekAt(index);
      if (item instanceof Span) after = item.after;
      else if (item?.position !== undefined) after = item.position - 1;
    }
    return { after: after ?? Infinity, count: this.size - this.#unstored };
  }

  #count({ bytes, position }: Entry, sign: 1 | -1): void {
    this.size += sign;
    this.inMemory += sign;
    this.bytes += sign * bytes;
    if (position === undefined) this.#unstored += sign;
  }
}
