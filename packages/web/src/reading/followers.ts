import { setImmediate as nextTurn } from 'node:timers/promises';
import { type ChatMessage, describeError } from '@chat/api';
import { type Bookmark, type Interest, readOn } from './bookmark.js';
import type { History } from './history.js';
import { wireEvent } from './wire.js';

export const BEAT_MS = 15_000;
const STALL_MS = 30_000;
/** A write takes messages until it is this long. It is all that is held for one reader. */
const WRITE_LENGTH = 64 * 1024;
/** A round of writes costs a system call for each reader. Gathering for longer leaves the other channels their time. */
const GATHER_MS_PER_READER = 0.1;
const READERS_A_TURN = 20;

/** The connection of a reader: an HTTP response or a WebSocket. */
export interface Outlet {
  /** Calls `done` when the network has taken the lines, or the connection is gone. */
  readonly write: (lines: readonly string[], done: () => void) => void;
  readonly end: () => void;
  readonly drop: (reason: string) => void;
}

/** The way out: takes each stream and WebSocket through the messages, as fast as it reads. */
export class Followers {
  /** For each reader, the function that writes what is new to it. */
  readonly #pumps = new Set<() => void>();
  #isWaking = false;
  #isEnding = false;

  constructor(private readonly history: History) {}

  add(message: ChatMessage): void {
    this.history.recent.add(message);
    if (this.#isWaking || this.#pumps.size === 0) return;
    this.#isWaking = true;
    setTimeout(() => void this.#wake(), this.#pumps.size * GATHER_MS_PER_READER);
  }

  /** Starts a reader after a message, or else at the present. Call the result when its connection is gone. */
  follow(outlet: Outlet, interest: Interest, after?: string, hasHeartbeat = false): () => void {
    const { recent } = this.history;
    const bookmark: Bookmark = { after, place: after === undefined ? recent.end : undefined };
    const isGone = (): boolean => !this.#pumps.has(pump);
    const reader = { ...interest, isGone };
    /** What the server itself has to say next. */
    let event: string | undefined = 'api_connected';
    let isWriting = false;
    let stall: NodeJS.Timeout | undefined;

    const writeAll = async (): Promise<void> => {
      isWriting = true;
      while (!isGone() && (event || bookmark.place !== recent.end)) {
        const lines = event
          ? [JSON.stringify(wireEvent(event))]
          : await readOn(bookmark, this.history, reader, WRITE_LENGTH);
        event = undefined;
        if (lines.length === 0 || isGone()) continue;
        stall = setTimeout(drop, STALL_MS, 'it read nothing for 30 s');
        await new Promise<void>((done) => outlet.write(lines, done));
        clearTimeout(stall);
      }
      isWriting = false;
      if (this.#isEnding && close()) outlet.end();
    };
    const pump = (): void => {
      if ((bookmark.place ?? Infinity) < recent.start) drop('it fell 10,000 messages or 16 MiB behind');
      else if (!isWriting)
        writeAll().catch((error: unknown) => drop(`the journal cannot be read: ${describeError(error)}`));
    };
    const beat = (): void => {
      if (!isWriting) event = 'api_heartbeat';
      pump();
    };
    const beating = hasHeartbeat ? setInterval(beat, BEAT_MS) : undefined;
    /** False if it was closed before. */
    const close = (): boolean => {
      clearInterval(beating);
      clearTimeout(stall);
      return this.#pumps.delete(pump);
    };
    const drop = (reason: string): void => {
      if (close()) outlet.drop(reason);
    };

    this.#pumps.add(pump);
    pump();
    return close;
  }

  /** Ends each stream once it has all its messages. */
  end(): void {
    this.#isEnding = true;
    for (const pump of this.#pumps) pump();
  }

  async #wake(): Promise<void> {
    this.#isWaking = false;
    for (const [index, pump] of [...this.#pumps].entries()) {
      pump();
      if ((index + 1) % READERS_A_TURN === 0) await nextTurn();
    }
  }
}
