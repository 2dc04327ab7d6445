import { Failure, reasonOf } from '../hub/wire.js';
import { changed } from './changes.js';
import { type KeptFile, randomId } from './kept-files.js';
import type { Shelf } from './storage.js';

const RETRY_MS = 2_000;

/** What Enter was pressed on. */
export interface Typed {
  readonly room: string;
  readonly text: string;
  readonly username: string;
  readonly event?: string;
  readonly replyTo?: string;
  /** The id of the message that it is an edit of. */
  readonly edits?: string;
  readonly files: readonly KeptFile[];
}

export interface Line extends Typed {
  /** Its Idempotency-Key, for every attempt in every tab. The hub ends the message's id with it. */
  readonly key: string;
  readonly order: number;
  /** Why the hub will never take it. It then waits for the user, and later lines pass. */
  readonly refusal?: string;
}

/** One try to send a line. */
export interface Attempt {
  readonly key: string;
  readonly stop: AbortController;
  /** How much of its files has gone, from 0 to 1. */
  share?: number;
}

export interface Courier {
  send(line: Line, attempt: Attempt): Promise<void>;
  drop(files: readonly KeptFile[]): void;
  /** Runs a task while no other tab runs one for that room. The keys keep lines single also where it cannot. */
  alone(room: string, task: () => Promise<void>): Promise<void>;
}

/** The lines that the hub has not confirmed. Those of one room go one at a time, in order, each until it is answered. */
export class Outbox {
  /** For each room, what is under way, and why the last attempt failed. */
  readonly attempts = new Map<string, Attempt>();
  readonly troubles = new Map<string, string>();
  readonly #busy = new Set<string>();
  #retry: number | undefined;

  constructor(
    private readonly shelf: Shelf<Line>,
    private readonly courier: Courier,
  ) {}

  /** Oldest first. */
  lines(room?: string): Line[] {
    return [...this.shelf.entries.values()]
      .filter((line) => line.room === (room ?? line.room))
      .sort((a, b) => a.order - b.order || a.key.localeCompare(b.key));
  }

  add(typed: Typed): void {
    const lines = this.lines();
    if (lines.length >= this.shelf.most)
      throw new Error(`${this.shelf.most} lines wait already, so this one stays here. Cancel some, or wait.`);
    const key = `line-${randomId()}`;
    this.shelf.set(key, { ...typed, key, order: Math.max(Date.now(), (lines.at(-1)?.order ?? 0) + 1) });
    this.flush();
  }

  /** Takes a line out, and leaves its files to the caller. One that the hub has got already still appears. */
  withdraw({ key, room }: Line): void {
    this.shelf.delete(key);
    if (this.attempts.get(room)?.key === key) this.attempts.get(room)?.stop.abort();
    this.flush();
  }

  cancel(line: Line): void {
    this.withdraw(line);
    this.courier.drop(line.files);
  }

  /** The hub has a message with this id, which may be a line whose answer is late or lost. */
  confirm(id: string): void {
    const line = this.shelf.entries.get(id.slice(id.lastIndexOf('line-')));
    if (line) this.#finish(line);
  }

  /** A message is deleted, so no line may keep its words. The result says whether an edit went with it. */
  forget(id: string): boolean {
    const lines = this.lines().filter(({ key, edits }) => edits === id || id.endsWith(key));
    for (const line of lines) this.cancel(line);
    return lines.some(({ edits }) => edits === id);
  }

  /** Another tab has added, sent or cancelled a line. */
  reread(): void {
    this.shelf.reread();
    for (const { key, stop, share = 1 } of this.attempts.values())
      if (share < 1 && !this.shelf.entries.has(key)) stop.abort();
    this.flush();
  }

  /** Tries now, in each room where nothing is under way. */
  flush(): void {
    for (const { room, refusal } of this.lines()) {
      if (refusal !== undefined || this.#busy.has(room)) continue;
      this.#busy.add(room);
      void this.courier.alone(room, () => this.#sendAll(room));
    }
  }

  async #sendAll(room: string): Promise<void> {
    for (let line = this.#next(room); line; line = this.#next(room)) {
      if (await this.#isSettled(line)) continue;
      clearTimeout(this.#retry);
      this.#retry = setTimeout(() => this.flush(), RETRY_MS);
      break;
    }
    this.#busy.delete(room);
  }

  #next(room: string): Line | undefined {
    this.shelf.reread();
    return this.lines(room).find(({ refusal }) => refusal === undefined);
  }

  async #isSettled(line: Line): Promise<boolean> {
    const { key, room } = line;
    const attempt = { key, stop: new AbortController() };
    this.attempts.set(room, attempt);
    try {
      await this.courier.send(line, attempt);
      this.#finish(line);
    } catch (error) {
      if (!this.shelf.entries.has(key)) return true;
      if (!(error instanceof Failure) || error.mayPass) {
        this.troubles.set(room, reasonOf(error));
        return false;
      }
      // Its key is known, though a rule has changed its words.
      if (error.code === 'KEY_REUSED') this.#finish(line);
      else this.shelf.set(key, { ...line, refusal: error.message });
    } finally {
      this.attempts.delete(room);
      changed();
    }
    return true;
  }

  #finish({ key, room, files }: Line): void {
    this.troubles.delete(room);
    this.shelf.delete(key);
    this.courier.drop(files);
  }
}
