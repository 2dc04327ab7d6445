import { ChatError, type ChatHistory, type ChatMessage, type HistoryQuery } from '@chat/api';
import { toWire } from '../wire.js';

/** Past either, the oldest message is forgotten. The bytes are those of the JSON. */
const KEPT = { messages: 10_000, bytes: 16 * 1024 * 1024 };

/** A message and its JSON, which is made once for all readers. */
export interface Entry {
  readonly message: ChatMessage;
  readonly json: string;
}

/**
 * The newest messages, numbered as they came. Every reader is a place in here rather than a buffer of its own.
 * Without a journal it is also the history.
 */
export class RecentMessages implements ChatHistory {
  /** The place of the oldest message, and the one that the next will get. */
  start = 0;
  end = 0;
  readonly #entries = new Map<number, Entry>();
  readonly #places = new Map<string, number>();
  #bytes = 0;

  add(message: ChatMessage): void {
    if (this.#places.has(message.id)) return;
    const json = JSON.stringify(toWire(message));
    this.#places.set(message.id, this.end);
    this.#entries.set(this.end++, { message, json });
    this.#bytes += Buffer.byteLength(json);
    while (this.#entries.size > KEPT.messages || this.#bytes > KEPT.bytes) this.#forgetOldest();
  }

  placeOf(id: string): number | undefined {
    return this.#places.get(id);
  }

  *from(place: number): Generator<Entry> {
    for (let entry = this.#entries.get(place); entry; entry = this.#entries.get(++place)) yield entry;
  }

  find(id: string): ChatMessage | undefined {
    return this.#entries.get(this.placeOf(id) ?? -1)?.message;
  }

  get(id: string): Promise<ChatMessage | undefined> {
    return Promise.resolve(this.find(id));
  }

  list({ limit, rooms, before, after, words = '' }: HistoryQuery): Promise<ChatMessage[]> {
    const from = after === undefined ? this.start - 1 : this.placeOf(after);
    const to = before === undefined ? this.end : this.placeOf(before);
    if (from === undefined || to === undefined) {
      const id = JSON.stringify(from === undefined ? after : before);
      return Promise.reject(new ChatError('UNKNOWN_MESSAGE', `The hub does not remember the message ${id}.`));
    }
    const wanted = words.toLowerCase().split(/\s+/);
    const matches = [...this.from(from + 1)]
      .slice(0, Math.max(0, to - from - 1))
      .map(({ message }) => message)
      .filter(({ room }) => rooms?.includes(room) ?? true)
      .filter(({ sender, message }) => {
        const text = words && `${sender} ${message}`.toLowerCase();
        return wanted.every((word) => text.includes(word));
      });
    return Promise.resolve(after === undefined ? matches.slice(-limit) : matches.slice(0, limit));
  }

  rooms(): Promise<string[]> {
    const rooms = new Set([...this.from(this.start)].map(({ message }) => message.room));
    return Promise.resolve([...rooms].sort().slice(0, 1_000));
  }

  #forgetOldest(): void {
    const [oldest] = this.from(this.start);
    this.#entries.delete(this.start++);
    if (!oldest) return;
    this.#places.delete(oldest.message.id);
    this.#bytes -= Buffer.byteLength(oldest.json);
  }
}
