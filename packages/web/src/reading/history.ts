import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  type ChatHistory,
  type ChatMessage,
  type CurrentMessage,
  errorCode,
  type HistoryQuery,
  type Reaction,
  type Unread,
  type UnreadQuery,
} from '@chat/api';
import type { Host } from '../host.js';
import { RecentMessages } from './recent-messages.js';
import { type Interest, type Outlet, StreamReader } from './stream-reader.js';

export const BEAT_MS = 15_000;
/** A round of writes costs a system call for each reader. Gathering for longer leaves the other channels their time. */
const GATHER_MS_PER_READER = 0.1;
const READERS_A_TURN = 20;

/** The way out: every message goes to every reader, and can be looked up later. */
export class Feed {
  readonly recent = new RecentMessages();
  readonly #readers = new Set<StreamReader>();
  readonly #beat = setInterval(() => this.#readers.forEach((reader) => reader.beat()), BEAT_MS);
  #isWaking = false;

  constructor(private readonly host: Pick<Host, 'history' | 'system'>) {}

  /** The journal, or without one the memory. */
  get history(): ChatHistory {
    return this.host.history() ?? this.recent;
  }

  add(message: ChatMessage): void {
    this.recent.add(message);
    if (this.#isWaking) return;
    this.#isWaking = true;
    setTimeout(() => void this.#wake(), this.#readers.size * GATHER_MS_PER_READER);
  }

  /** Starts a reader. Call the result when its connection is gone. */
  follow(outlet: Outlet, interest: Interest): () => void {
    const reader = new StreamReader(this.recent, outlet, interest);
    this.#readers.add(reader);
    void reader.start(this.host.history());
    return () => {
      this.#readers.delete(reader);
      reader.close();
    };
  }

  /** A journal that cannot be read must not stop the chat, so it counts as one without the message. */
  async find(id: string): Promise<{ message: ChatMessage; stored: boolean } | undefined> {
    const stored = await this.host
      .history()
      ?.get(id)
      .catch(() => undefined);
    const message = stored ?? (await this.recent.get(id));
    const left = message && this.recent.leftOf(message);
    return left && { message: left, stored: stored !== undefined };
  }

  /** What somebody said, as it stands now, given its id or that of an edit. */
  async current(id: string): Promise<CurrentMessage | undefined> {
    const { message } = (await this.find(id)) ?? {};
    if (!message || message.deletes !== undefined || message.reacts) return undefined;
    return this.#current(message.replaces ?? id);
  }

  /** Those on a message, or on the one that it edits. */
  async reactionsOn({
    id,
    replaces,
    deletes,
    reacts,
  }: ChatMessage): Promise<readonly Reaction[] | undefined> {
    return deletes === undefined && !reacts ? (await this.#current(replaces ?? id))?.reactions : undefined;
  }

  list(query: HistoryQuery): Promise<AsyncIterable<ChatMessage>> {
    return this.history.stream(query).catch((error: unknown) => {
      // What was relayed while the journal was not storing is only in memory.
      if (errorCode(error) === 'UNKNOWN_MESSAGE') return this.recent.stream(query);
      throw error;
    });
  }

  /** Counts from the message `after`, or from its time once neither the journal nor the memory knows it. */
  async unread({ after, since, ...reader }: UnreadQuery): Promise<Unread> {
    for (const history of after === undefined ? [] : [this.history, this.recent]) {
      try {
        return await history.unread({ ...reader, after });
      } catch (error) {
        if (errorCode(error) !== 'UNKNOWN_MESSAGE') throw error;
      }
    }
    return this.history.unread({ ...reader, since });
  }

  /** The rooms that have messages or an endpoint. */
  async rooms(): Promise<string[]> {
    const listenedTo = this.host.system().endpoints.flatMap((endpoint) => endpoint.rooms ?? []);
    // The page starts from this list, and live chat must work with a journal that cannot be read.
    const stored = await this.history.rooms().catch(() => []);
    return [...stored, ...(await this.recent.rooms()), ...listenedTo];
  }

  /** Ends each stream once it has all its messages. */
  endStreams(): void {
    for (const reader of this.#readers) reader.end();
  }

  close(): void {
    clearInterval(this.#beat);
  }

  async #wake(): Promise<void> {
    this.#isWaking = false;
    for (const [index, reader] of [...this.#readers].entries()) {
      reader.pump();
      if ((index + 1) % READERS_A_TURN === 0) await nextTurn();
    }
  }

  /** If the memory has a message, it has all that came after it, also what the journal could not store. */
  async #current(id: string): Promise<CurrentMessage | undefined> {
    const message =
      (await this.recent.current(id)) ?? (await this.history.current(id).catch(() => undefined));
    return message && this.recent.leftOf(message);
  }
}
