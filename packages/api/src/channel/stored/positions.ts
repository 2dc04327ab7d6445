import type { Receipt } from '../../broker.js';
import type { Values } from './values.js';

/** Where a channel has read to. A position holds at once, and is saved when the messages before it are safe. */
export class Positions {
  /** Resolves when all that was accepted so far is safe. */
  safe: Promise<void> = Promise.resolve();
  /** Resolves when all that was set so far is saved, or waits for the journal. */
  saved: Promise<void> = Promise.resolve();
  #hold: Promise<void> | undefined;
  readonly #latest = new Map<string, string>();
  readonly #unsaved = new Map<string, string>();
  /** Keys that could not be read. What is set for them is a guess, which must not overwrite what the journal has. */
  readonly #unread = new Set<string>();

  /** `scope` is the name that the positions are kept under. */
  constructor(
    private readonly values: Values,
    private readonly scope: string,
    private readonly endpointId?: (key: string) => string,
  ) {}

  /** Positions that are set from now on wait for this message. */
  accepted({ safe }: Pick<Receipt, 'safe'>): void {
    this.safe = safe;
  }

  /** Nothing more is saved until this is done. */
  holdFor(work: Promise<void>): void {
    this.#hold = work;
  }

  async get(key: string): Promise<string | undefined> {
    if (this.#latest.has(key)) return this.#latest.get(key);
    const { hasJournal } = this.values;
    this.#unread.add(key);
    const saved = await this.#read(key);
    if (hasJournal) this.#unread.delete(key);
    return saved;
  }

  /** Looks up what `get` could not, if the journal is back. True if a saved position has replaced a guess. */
  async recover(): Promise<boolean> {
    let hasReplaced = false;
    try {
      for (const key of this.values.hasJournal ? this.#unread : []) {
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
    await Promise.all(this.#placesOf(key).map((place) => this.values.set(...place, undefined)));
  }

  async #read(key: string): Promise<string | undefined> {
    for (const place of this.#placesOf(key)) {
      const saved = await this.values.get(...place);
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
    const waiting = [...this.#unsaved];
    this.#unsaved.clear();
    if (this.#hold) await this.#hold;
    await this.safe;
    // One that was forgotten meanwhile must not come back.
    const due = waiting.filter(([key]) => this.#latest.has(key));
    await Promise.all(due.map(([key, position]) => this.values.set(this.scope, key, position)));
  }
}
