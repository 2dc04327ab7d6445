import type { Receipt } from '../../broker.js';
import type { EndpointStore } from '../../endpoint-store.js';

/** Where a channel has read to. A position holds at once, and is saved when the messages before it are safe. */
export class Positions {
  /** Resolves when all that was accepted so far is safe. */
  safe: Promise<void> = Promise.resolve();
  /** Resolves when all that was set so far is saved, or has failed to be. */
  saved: Promise<void> = Promise.resolve();
  readonly #latest = new Map<string, string>();
  readonly #unsaved = new Map<string, string>();

  /** `store` gives the journal's, while there is one. `scope` is the name that the positions are kept under. */
  constructor(
    private readonly store: () => Pick<EndpointStore, 'get' | 'set'> | undefined,
    private readonly scope: string,
  ) {}

  /** Positions that are set from now on wait for this message. */
  accepted({ safe }: Pick<Receipt, 'safe'>): void {
    this.safe = safe;
  }

  async get(key: string): Promise<string | undefined> {
    return this.#latest.get(key) ?? (await this.store()?.get(this.scope, key));
  }

  set(key: string, position: string): void {
    if (this.#latest.get(key) === position) return;
    this.#latest.set(key, position);
    if (this.#unsaved.size === 0) this.saved = this.saved.then(() => this.#save());
    this.#unsaved.set(key, position);
  }

  async #save(): Promise<void> {
    const due = [...this.#unsaved];
    this.#unsaved.clear();
    await this.safe;
    // The broker reports a failing journal. A position that stays behind only means more to read again.
    await Promise.allSettled(
      due.map(async ([key, position]) => this.store()?.set(this.scope, key, position)),
    );
  }
}
