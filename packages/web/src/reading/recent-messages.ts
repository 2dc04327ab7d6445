import { Readable } from 'node:stream';
import { ChatError, type ChatHistory, type ChatMessage, type HistoryQuery } from '@chat/api';
import { toWire } from './wire.js';

/** Past either, the oldest message is forgotten. The bytes are those of the JSON. */
const KEPT = { messages: 10_000, bytes: 16 * 1024 * 1024 };

/** A message and its plain JSON, which is made once for all readers. */
export interface Entry {
  readonly place: number;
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
  /** A deleted message has no entry, but keeps its place: a reader may resume after it. */
  readonly #entries = new Map<number, Entry>();
  readonly #places = new Map<string, number>();
  readonly #ids = new Map<number, string>();
  /** The ids that the deletions in here take back. */
  readonly #deleted = new Set<string>();
  #bytes = 0;

  add(message: ChatMessage): void {
    if (this.#places.has(message.id) || this.isDeleted(message)) return;
    if (message.deletes !== undefined) this.#delete(message.deletes);
    const entry = { place: this.end++, message, json: JSON.stringify(toWire(message)) };
    this.#places.set(message.id, entry.place);
    this.#entries.set(entry.place, entry);
    this.#bytes += Buffer.byteLength(entry.json);
    this.#ids.set(entry.place, message.id);
    while (this.#places.size > KEPT.messages || this.#bytes > KEPT.bytes) this.#forgetOldest();
  }

  /** Whether the message, or the one that it corrects, was deleted lately. */
  isDeleted({ id, replaces }: ChatMessage): boolean {
    return this.#deleted.has(replaces ?? id) || this.#deleted.has(id);
  }

  placeOf(id: string): number | undefined {
    return this.#places.get(id);
  }

  *from(start: number): Generator<Entry> {
    for (let place = start; place < this.end; place++) {
      const entry = this.#entries.get(place);
      if (entry) yield entry;
    }
  }

  get(id: string): Promise<ChatMessage | undefined> {
    return Promise.resolve(this.#entries.get(this.placeOf(id) ?? -1)?.message);
  }

  list(query: HistoryQuery): Promise<ChatMessage[]> {
    const { limit, before, after } = query;
    const from = after === undefined ? this.start - 1 : this.placeOf(after);
    const to = before === undefined ? this.end : this.placeOf(before);
    if (from === undefined || to === undefined) {
      const id = JSON.stringify(from === undefined ? after : before);
      return Promise.reject(new ChatError('UNKNOWN_MESSAGE', `The hub does not remember the message ${id}.`));
    }
    const matches = [...this.from(from + 1)]
      .filter(({ place }) => place < to)
      .map(({ message }) => message)
      .filter(matcherOf(query));
    return Promise.resolve(after === undefined ? matches.slice(-limit) : matches.slice(0, limit));
  }

  async stream(query: HistoryQuery): Promise<AsyncIterable<ChatMessage>> {
    return Readable.from(await this.list(query));
  }

  rooms(): Promise<string[]> {
    const rooms = new Set([...this.from(this.start)].map(({ message }) => message.room));
    return Promise.resolve([...rooms].sort());
  }

  #delete(id: string): void {
    this.#deleted.add(id);
    for (const { place, message } of this.from(this.placeOf(id) ?? this.start)) {
      if (this.isDeleted(message)) this.#erase(place);
    }
  }

  #forgetOldest(): void {
    this.#erase(this.start);
    this.#places.delete(this.#ids.get(this.start) ?? '');
    this.#ids.delete(this.start++);
  }

  #erase(place: number): void {
    const entry = this.#entries.get(place);
    if (!entry) return;
    this.#entries.delete(place);
    this.#bytes -= Buffer.byteLength(entry.json);
    if (entry.message.deletes !== undefined) this.#deleted.delete(entry.message.deletes);
  }
}

function matcherOf({ rooms, words, withoutDeletions }: HistoryQuery): (message: ChatMessage) => boolean {
  const wanted = [...new Set(folded(words ?? '').split(/\s+/))];
  return ({ room, sender, message, deletes }) => {
    if (rooms?.includes(room) === false) return false;
    if (deletes !== undefined && (withoutDeletions || words)) return false;
    const text = words ? folded(`${sender} ${message}`) : '';
    return wanted.every((word) => text.includes(word));
  };
}

/** Without case and accents. Capitals, because Greek has two small letters for one. */
function folded(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toUpperCase();
}
