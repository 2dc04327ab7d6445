import type { Slot } from '../mailbox/backlog.js';

/** Past this length of the line, the last waiter moves to its end, and so resolves later than it could. */
const LONGEST = 100_000;

/**
 * The messages that a crash would lose, because a durable listener waits for them and they are only in memory. They are
 * stored once the journal works again, and until then the `safe` of a receipt waits for them.
 */
export class UnstoredMessages {
  /** A hub that does without a journal has nothing to wait for. */
  isJournalExpected = false;
  /** The messages in their order, and between them the waiters, which have a `resolve`. */
  readonly #line = new Map<Slot | Promise<void>, (() => void) | undefined>();
  #lastWaiter = Promise.resolve();
  #hasGrown = false;

  add(message: Slot): void {
    this.#line.set(message, undefined);
    this.#hasGrown = true;
  }

  delete(...messages: Slot[]): void {
    for (const message of messages) this.#line.delete(message);
    for (const [waiter, resolve] of this.#line) {
      if (!resolve) break;
      this.#line.delete(waiter);
      resolve();
    }
  }

  oldest(count: number): Slot[] {
    const messages: Slot[] = [];
    for (const item of this.#line.keys()) if ('entry' in item && messages.push(item) === count) break;
    return messages;
  }

  /** Resolves once all that are here now are stored, delivered, refused or skipped. */
  whenSafe(): Promise<void> {
    if (!this.isJournalExpected || !this.#hasGrown || this.#line.size === 0) return this.#lastWaiter;
    this.#hasGrown = false;
    let resolve = this.#line.size > LONGEST ? this.#line.get(this.#lastWaiter) : undefined;
    if (resolve) this.#line.delete(this.#lastWaiter);
    else this.#lastWaiter = new Promise((fulfil) => (resolve = fulfil));
    this.#line.set(this.#lastWaiter, resolve);
    return this.#lastWaiter;
  }
}
