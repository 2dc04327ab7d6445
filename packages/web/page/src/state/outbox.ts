import { type Api, messagePath } from '../hub/api.js';
import { Failure, type Message, reasonOf } from '../hub/wire.js';
import { changed } from './changes.js';
import { type KeptFile, type KeptFiles, randomId } from './kept-files.js';
import type { Shelf } from './storage.js';

const RETRY_MS = 2_000;

/** What Enter was pressed on. */
export interface Line {
  /** Its Idempotency-Key, for every attempt in every tab. The hub ends the message's id with it. */
  readonly key: string;
  readonly order: number;
  readonly room: string;
  readonly text: string;
  readonly username: string;
  readonly event?: string;
  readonly replyTo?: string;
  /** The id of the message that it is an edit of. */
  readonly edits?: string;
  readonly files: readonly KeptFile[];
  /** Why the hub will never take it. It then waits for the user, and later lines pass. */
  readonly refusal?: string;
}

/** The lines that the hub has not confirmed. Those of one room go one at a time, in order, each until it is answered. */
export class Outbox {
  /** By key: the lines that are under way, with how much of their files has gone, from 0 to 1. */
  readonly attempts = new Map<string, { readonly stop: AbortController; share?: number }>();
  /** By room: why the last attempt failed. */
  readonly troubles = new Map<string, string>();
  readonly #busy = new Set<string>();

  /** A line leaves when `posted` is done with its answer. */
  constructor(
    readonly shelf: Shelf<Line>,
    private readonly api: Api,
    private readonly files: KeptFiles,
    private readonly posted: (answer: Message) => Promise<void>,
  ) {
    setInterval(() => this.flush(), RETRY_MS);
    shelf.onShared = () => {
      for (const [key, { stop, share = 1 }] of this.attempts) if (share < 1 && !shelf.has(key)) stop.abort();
      this.flush();
    };
  }

  /** Oldest first. */
  lines(): Line[] {
    return [...this.shelf.values()].sort((a, b) => a.order - b.order || a.key.localeCompare(b.key));
  }

  add(typed: Omit<Line, 'key' | 'order'>): void {
    const { size, most } = this.shelf;
    if (size >= most)
      throw new Error(`${most} lines wait already, so this one stays here. Cancel some, or wait.`);
    const key = `line-${randomId()}`;
    this.shelf.set(key, {
      ...typed,
      key,
      order: Math.max(Date.now(), (this.lines().at(-1)?.order ?? 0) + 1),
    });
    this.flush();
  }

  /** Takes a line out. One that the hub has got already still appears. */
  cancel(line: Line): void {
    this.#remove(line);
    this.attempts.get(line.key)?.stop.abort();
    this.flush();
  }

  /** The hub has a message with this id, which may be a line whose answer is late or lost. */
  confirm(id: string): void {
    const line = this.shelf.get(id.slice(id.lastIndexOf('line-')));
    if (line) this.#remove(line);
  }

  /** A message is deleted, so no line may keep its words. The result says whether an edit went with it. */
  forget(id: string): boolean {
    const lines = this.lines().filter(({ key, edits }) => edits === id || id.endsWith(key));
    for (const line of lines) this.cancel(line);
    return lines.some(({ edits }) => edits === id);
  }

  /** Tries now, in each room where nothing is under way. */
  flush(): void {
    for (const { room, refusal } of this.lines()) {
      if (refusal !== undefined || this.#busy.has(room)) continue;
      this.#busy.add(room);
      // The keys keep lines single also where there are no locks.
      void this.shelf.alone(room, () => this.#sendAll(room));
    }
  }

  async #sendAll(room: string): Promise<void> {
    let line = this.#next(room);
    while (line && (await this.#isSettled(line))) line = this.#next(room);
    this.#busy.delete(room);
    changed();
  }

  #next(room: string): Line | undefined {
    this.shelf.reread();
    return this.lines().find((line) => line.room === room && line.refusal === undefined);
  }

  async #isSettled(line: Line): Promise<boolean> {
    try {
      await this.posted(await this.#post(line));
      this.#remove(line);
    } catch (error) {
      if (!this.shelf.has(line.key)) return true;
      if (!(error instanceof Failure) || error.mayPass) {
        this.troubles.set(line.room, reasonOf(error));
        return false;
      }
      // Its key is known, though a rule has changed its words.
      if (error.code === 'KEY_REUSED') this.#remove(line);
      else this.shelf.set(line.key, { ...line, refusal: error.message });
    } finally {
      this.attempts.delete(line.key);
    }
    return true;
  }

  async #post({ key, room, text, username, event, replyTo, edits, files }: Line): Promise<Message> {
    const stop = new AbortController();
    this.attempts.set(key, { stop });
    const answer = await this.api.ask<Message>(edits === undefined ? 'api/message' : messagePath(edits), {
      method: edits === undefined ? 'POST' : 'PATCH',
      json: { text, markup: 'markdown', username, gateway: room, event, parent_id: replyTo },
      key,
      files: await Promise.all(files.map((file) => this.files.get(file))),
      signal: stop.signal,
      progress: (share) => {
        this.attempts.set(key, { stop, share });
        changed();
      },
    });
    // What a rule drops is nowhere else, so it stays as a refused line.
    if (answer.dropped) throw new Failure(400, 'DROPPED', answer.warnings?.join(' ') ?? '');
    return answer;
  }

  #remove({ key, room, files }: Line): void {
    this.troubles.delete(room);
    this.shelf.delete(key);
    this.files.drop(files);
  }
}
