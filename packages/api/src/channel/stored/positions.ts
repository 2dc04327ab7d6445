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
  /** Keys that could not be read. What is set for them is a guess, which must not overwrite what the journal has. */
  readonly #unread = new Set<string>();
  /** What the journal has for these keys no longer counts. It may have been away when it was to forget them. */
  readonly #forgotten = new Set<string>();

  /** `store` gives the journal's, while there is one. `scope` is the name that the positions are kept under. */
  constructor(
    private readonly store: () => Pick<EndpointStore, 'get' | 'set'> | undefined,
    private readonly scope: string,
    private readonly endpointId?: (key: string) => string,
  ) {}

  /** Positions that are set from now on wait for this message. */
  accepted({ safe }: Pick<Receipt, 'safe'>): void {
    this.safe = safe;
  }

  /** Nothing more is saved until this is done. */
  holdFor(work: Promise<void>): void {
    this.saved = this.saved.then(() => work);
  }

  async get(key: string): Promise<string | undefined> {
    if (this.#latest.has(key)) return this.#latest.get(key);
    const store = this.store();
    this.#unread.add(key);
    const saved = await this.#read(key);
    if (store) this.#unread.delete(key);
    return saved;
  }

  /** Looks up what `get` could not, if the journal is back. True if a saved position has replaced a guess. */
  async recover(): Promise<boolean> {
    const store = this.store();
    let hasReplaced = false;
    try {
      for (const key of store ? this.#unread : []) {
        const saved = await this.#read(key);
        const guess = this.#latest.get(key);
        this.#unread.delete(key);
        this.#latest.delete(key);
        if (saved !== undefined) hasReplaced = true;
        else if (guess !== undefined) this.set(key, guess);
      }
    } catch {
      // The broker reports a failing journal, and the keys that are left stay unread.
    }
    return hasReplaced;
  }

  set(key: string, position: string): void {
    if (this.#latest.get(key) === position) return;
    this.#latest.set(key, position);
    if (this.#unread.has(key)) return;
    if (this.#unsaved.size === 0) this.saved = this.saved.then(() => this.#save());
    this.#unsaved.set(key, position);
  }

  /** The next `get` knows of none. */
  async forget(key: string): Promise<void> {
    this.#latest.delete(key);
    this.#unsaved.delete(key);
    this.#forgotten.add(key);
    await Promise.allSettled(
      this.#placesOf(key).map(async (place) => this.store()?.set(...place, undefined)),
    );
  }

  async #read(key: string): Promise<string | undefined> {
    for (const place of this.#forgotten.has(key) ? [] : this.#placesOf(key)) {
      const saved = await this.store()?.get(...place);
      if (saved !== undefined) return saved;
    }
    return undefined;
  }

  /** Journals of format 1 have the position of an IRC channel under its endpoint. */
  #placesOf(key: string): [string, string][] {
    const own: [string, string] = [this.scope, key];
    return this.endpointId ? [own, [this.endpointId(key), 'read']] : [own];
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
