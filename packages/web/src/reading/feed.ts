import { type ChatHistory, type ChatMessage, errorCode, type HistoryQuery } from '@chat/api';
import type { Host } from '../host.js';
import { RecentMessages } from './recent-messages.js';
import { type Interest, type Outlet, StreamReader } from './stream-reader.js';

export const BEAT_MS = 15_000;
/** A round of writes costs a system call for each reader. Gathering for longer leaves the other channels their time. */
const GATHER_MS_PER_READER = 0.1;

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
    setTimeout(() => {
      this.#isWaking = false;
      for (const reader of this.#readers) reader.pump();
    }, this.#readers.size * GATHER_MS_PER_READER);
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
    return message && !this.recent.isDeleted(message) ? { message, stored: stored !== undefined } : undefined;
  }

  list(query: HistoryQuery): Promise<AsyncIterable<ChatMessage>> {
    return this.history.stream(query).catch((error: unknown) => {
      // What was relayed while the journal was not storing is only in memory.
      if (errorCode(error) === 'UNKNOWN_MESSAGE') return this.recent.stream(query);
      throw error;
    });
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
}
