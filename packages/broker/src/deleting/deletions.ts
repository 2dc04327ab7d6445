import { type Deletion, describeError, type Logger, type MessageHolder } from '@chat/api';
import QuickLRU from 'quick-lru';
import { type Entry, entryOf } from '../entry.js';
import type { Holders } from './holders.js';
import type { Ledger } from './ledger.js';

const MOST_MISSED = 100_000;

const deletionIn = ({ message }: Entry): Deletion => message as Deletion;

/** Knows what was deleted lately, and keeps each deletion that the journal missed until that has it. */
export class Deletions implements MessageHolder {
  /** Resolves once a crash would lose none of those. Undefined while that is so. */
  unsafe: Promise<void> | undefined;
  #markSafe = (): void => undefined;
  readonly #recent = new QuickLRU<string, true>({ maxSize: 10_000 });
  /** By the id of what they delete. */
  readonly #missed = new Map<string, Entry>();

  constructor(
    readonly ledger: Ledger,
    private readonly holders: Holders,
    private readonly log: Logger,
  ) {
    for (const deletion of ledger.read()) this.#remember(entryOf(deletion));
  }

  readonly has = (id: string): boolean => this.#recent.has(id) || this.#missed.has(id);

  forget({ deletes }: Deletion): void {
    this.#recent.set(deletes, true);
  }

  /** Takes the deletions that were accepted without the journal. */
  keep(entries: readonly Entry[]): void {
    const fresh = entries.filter((entry) => !this.#missed.has(deletionIn(entry).deletes));
    if (fresh.length === 0) return;
    for (const entry of fresh.slice(0, MOST_MISSED - this.#missed.size)) this.#remember(entry);
    try {
      this.ledger.append(fresh.map(deletionIn));
    } catch (error) {
      if (this.unsafe) return;
      this.unsafe = new Promise((resolve) => (this.#markSafe = resolve));
      const advice = 'Get the journal working before the hub stops, or deleted messages come back.';
      this.log.error(`Deletions are kept only in memory: ${describeError(error)}. ${advice}`);
    }
  }

  oldestMissed(count: number): Entry[] {
    const entries: Entry[] = [];
    for (const entry of this.#missed.values()) if (entries.push(entry) === count) break;
    return entries;
  }

  /** The holders hear of them again, as some keep what they have in the journal's file. */
  markStored(entries: readonly Entry[]): void {
    for (const deletion of entries.map(deletionIn)) {
      this.#missed.delete(deletion.deletes);
      this.holders.forget(deletion);
    }
    if (this.#missed.size > 0) return;
    this.ledger.clear();
    this.#markSafe();
    this.unsafe = undefined;
  }

  #remember(entry: Entry): void {
    this.#missed.set(deletionIn(entry).deletes, entry);
    this.holders.tellLatecomers(deletionIn(entry));
  }
}
