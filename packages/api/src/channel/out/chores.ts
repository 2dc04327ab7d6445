import { setTimeout as sleep } from 'node:timers/promises';
import { ChatError, describeError } from '../../error.js';
import { isDelay, pauseAfter, Refused } from '../contract/failures.js';
import type { Host } from '../host.js';

/** So many are kept in memory. More wait in the journal. */
const MOST = 20_000;
/** While talk waits, chores take one call in so many milliseconds. */
const BUSY_GAP_MS = 5_000;
const LOOK_AGAIN_MS = 50;

/** Work on a message's posts. `purge` is a removal that includes the original. */
export type Kind = 'remove' | 'purge' | 'unquote' | 'react';

/** One piece of work, and how it has gone so far. */
export interface Chore {
  readonly kind: Kind;
  readonly messageId: string;
  failures: number;
  notBefore: number;
  /** It was asked for again while it ran. */
  isAskedAgain?: boolean;
  /** Those who wait for it, because it could not be saved. */
  readonly waiting: { readonly resolve: () => void; readonly reject: (error: Error) => void }[];
}

/** Who does the chores while a channel is up. */
export interface Worker {
  readonly isOpen: boolean;
  run(chore: Chore): Promise<void>;
}

/**
 * What one endpoint does beside the talk: removals and reactions. A chore is noted in the journal, so it outlasts an outage
 * and a restart, and asking for it again costs nothing more. One that fails goes behind the others.
 */
export class Chores {
  /** Why the latest removal has failed, until one succeeds. */
  trouble: string | undefined;
  readonly #due = new Map<string, Chore>();
  /** Those that ran without the journal, and so may have found none of their posts. They run again when it is back. */
  readonly #blind = new Map<string, Chore>();
  /** By kind, when its rate limit is over. */
  readonly #pausedUntil = new Map<Kind, number>();
  #hasMoreSaved = true;
  #worker: Worker | undefined;
  #working: Worker | undefined;
  #running: Chore | undefined;
  #lastAt = -Infinity;

  constructor(
    private readonly scope: string,
    private readonly store: Host['store'],
    private readonly talk: { readonly isIdle: boolean; holds(messageId: string): boolean },
    private readonly refused: (chore: Chore, reason: string) => void,
  ) {}

  /** Whether a removal of this message is still to be done. */
  isRemoving(messageId: string): boolean {
    return this.#due.has(`remove ${messageId}`) || this.#due.has(`purge ${messageId}`);
  }

  /** Resolves once a crash cannot lose it: when it is saved, or else done. */
  async add(kind: Kind, messageId: string, delayMs = 0): Promise<void> {
    const key = `${kind} ${messageId}`;
    const chore = this.#due.get(key) ?? this.#take(key, delayMs);
    if (chore && chore === this.#running) chore.isAskedAgain = true;
    this.#wake();
    const isSaved = await this.store?.current?.set(this.scope, key, '').then(
      () => true,
      () => false,
    );
    // A reaction is not worth holding up a mailbox.
    if (isSaved || kind === 'react' || (chore && this.#due.get(key) !== chore)) return;
    if (!chore)
      throw new ChatError(
        'BUSY',
        '20,000 deletions already wait to be carried out, and the journal is not storing.',
      );
    await new Promise<void>((resolve, reject) => chore.waiting.push({ resolve, reject }));
  }

  /** Hands back what was not saved. The broker keeps such a deletion for the endpoint's return. */
  close(): void {
    const error = new ChatError('CLOSED', 'The channel was closed before the deletion was carried out.');
    for (const { waiting } of this.#due.values()) for (const { reject } of waiting.splice(0)) reject(error);
  }

  connect(worker: Worker): void {
    this.#worker = worker;
    this.#wake();
  }

  /** The journal is back, and may have some. */
  reload(): void {
    this.#hasMoreSaved = true;
    for (const { kind, messageId } of this.#blind.values()) this.add(kind, messageId).catch(() => undefined);
    this.#blind.clear();
    this.#wake();
  }

  /** Resolves when nothing is left that could be done now. */
  async finish(graceOver: Promise<unknown>): Promise<void> {
    const isOver = graceOver.then(() => true);
    const isBusy = (): boolean => !!this.#worker?.isOpen && (!!this.#running || !!this.#next());
    while (isBusy() && !(await Promise.race([isOver, sleep(5)])));
  }

  #take(key: string, delayMs: number): Chore | undefined {
    this.#hasMoreSaved ||= this.#due.size >= MOST;
    if (this.#due.size >= MOST) return undefined;
    const [kind, messageId] = [key.slice(0, key.indexOf(' ')) as Kind, key.slice(key.indexOf(' ') + 1)];
    const chore = { kind, messageId, failures: 0, notBefore: performance.now() + delayMs, waiting: [] };
    this.#due.set(key, chore);
    return chore;
  }

  #wake(): void {
    const worker = this.#worker;
    if (!worker?.isOpen || this.#working === worker) return;
    this.#working = worker;
    void this.#work(worker);
  }

  async #work(worker: Worker): Promise<void> {
    // Not inside the call that announces a deletion, which the journal has not applied yet.
    await sleep(0);
    while (worker.isOpen && (this.#due.size > 0 || this.#hasMoreSaved)) {
      if (this.#hasMoreSaved && this.#due.size < MOST / 2) await this.#load();
      const chore = this.#next();
      if (chore) await this.#do(worker, chore);
      else if (this.#due.size > 0) await sleep(LOOK_AGAIN_MS, undefined, { ref: false });
    }
    if (this.#working === worker) this.#working = undefined;
  }

  async #load(): Promise<void> {
    const saved = (await this.store?.current?.entries(this.scope, MOST).catch(() => undefined)) ?? [];
    this.#hasMoreSaved = saved.length >= MOST;
    for (const [key] of saved) {
      // The last run may have begun it.
      const chore = this.#due.has(key) ? undefined : this.#take(key, 0);
      if (chore) chore.failures = 1;
    }
  }

  /** What is deleted goes before any reaction. */
  #next(): Chore | undefined {
    const now = performance.now();
    if (!this.talk.isIdle && now - this.#lastAt < BUSY_GAP_MS) return undefined;
    let reaction: Chore | undefined;
    for (const chore of this.#due.values()) {
      if (reaction && chore.kind === 'react') continue;
      const notBefore = Math.max(chore.notBefore, this.#pausedUntil.get(chore.kind) ?? 0);
      if (notBefore > now || this.talk.holds(chore.messageId)) continue;
      if (chore.kind !== 'react') return chore;
      reaction = chore;
    }
    return reaction;
  }

  async #do(worker: Worker, chore: Chore): Promise<void> {
    const key = `${chore.kind} ${chore.messageId}`;
    const store = this.store?.current;
    this.#running = chore;
    this.#lastAt = performance.now();
    const failure = await worker.run(chore).then(
      () => undefined,
      (error: unknown) => ({ error }),
    );
    // The next connection has it now.
    if (worker !== this.#worker) return;
    this.#running = undefined;
    this.#due.delete(key);
    if (failure && !(failure.error instanceof Refused)) {
      const until = performance.now() + pauseAfter(failure.error, ++chore.failures);
      if (isDelay(failure.error)) this.#pausedUntil.set(chore.kind, until);
      if (chore.kind !== 'react' && chore.failures > 2) this.trouble = describeError(failure.error);
      return void this.#due.set(key, Object.assign(chore, { notBefore: until }));
    }
    if (failure) this.refused(chore, describeError(failure.error));
    if (chore.kind !== 'react') this.trouble = undefined;
    if (chore.isAskedAgain || store !== this.store?.current)
      return void this.#due.set(
        key,
        Object.assign(chore, { isAskedAgain: false, notBefore: performance.now() + 250 }),
      );
    for (const { resolve } of chore.waiting) resolve();
    if (this.store && !store && this.#blind.size < MOST) this.#blind.set(key, chore);
    await store?.set(this.scope, key, undefined).catch(() => undefined);
  }
}
