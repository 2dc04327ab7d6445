import { ChatError } from '@chat/api';

const MOST_WAITING = 10_000;

/** Resolves once the far side has the item, and rejects if that refuses it. It may never settle. */
type Transmit<T> = (item: T) => Promise<unknown>;

interface Entry<T> {
  readonly item: T;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** Holds what is to go out until the far side confirms it, one at a time and across reconnects. */
export class Outbox<T> {
  readonly #entries: Entry<T>[] = [];
  #link: { readonly transmit: Transmit<T>; isBusy: boolean } | undefined;
  #latest: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  /** Settles as a `ChatListener` must: pending while disconnected, and rejected only for good. */
  add(item: T): Promise<void> {
    if (this.#isClosed) return Promise.reject(closed());
    if (this.#entries.length >= MOST_WAITING) {
      return Promise.reject(
        new ChatError('BUSY', '10,000 messages already wait to go out. Try again later.'),
      );
    }
    const settled = new Promise<void>((resolve, reject) => this.#entries.push({ item, resolve, reject }));
    this.#latest = settled.catch(() => undefined);
    void this.#pump();
    return settled;
  }

  /** Sends through a new connection, beginning with what the last one left unconfirmed. */
  connect(transmit: Transmit<T>): void {
    this.#link = { transmit, isBusy: false };
    void this.#pump();
  }

  disconnect(): void {
    this.#link = undefined;
  }

  /** While connected, lets messages go on until `graceOver`. Rejects the rest with `CLOSED`. */
  async close(graceOver: Promise<unknown>): Promise<void> {
    this.#isClosed = true;
    if (this.#link) await Promise.race([this.#latest, graceOver]);
    this.disconnect();
    for (const { reject } of this.#entries.splice(0)) reject(closed());
  }

  async #pump(): Promise<void> {
    const link = this.#link;
    if (!link || link.isBusy) return;
    link.isBusy = true;
    for (let entry = this.#entries[0]; entry; entry = this.#entries[0]) {
      const [outcome] = await Promise.allSettled([link.transmit(entry.item)]);
      // What a lost connection reports is no refusal.
      if (this.#link !== link) return;
      this.#entries.shift();
      if (outcome.status === 'fulfilled') entry.resolve();
      else entry.reject(outcome.reason);
    }
    link.isBusy = false;
  }
}

function closed(): ChatError {
  return new ChatError('CLOSED', 'The channel was closed before the message was confirmed.');
}
