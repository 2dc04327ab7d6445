import { Readable } from 'node:stream';
import {
  type Attachment,
  captionOf,
  ChatError,
  type ChatHistory,
  type ChatMessage,
  type CurrentMessage,
  hasName,
  type HistoryQuery,
  type Unread,
  type UnreadQuery,
} from '@chat/api';
import QuickLRU from 'quick-lru';
import { withChange } from './current.js';
import { toWire } from './wire.js';

/** Past either, the oldest message is forgotten. The bytes are those of the JSON and the formatting. */
const KEPT = { messages: 10_000, bytes: 16 * 1024 * 1024 };

/** A message and its plain JSON, which is made once for all readers. */
export interface Entry {
  readonly place: number;
  readonly message: ChatMessage;
  readonly json: string;
  readonly bytes: number;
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
  /** For a message's id, the places of its edits, of its reactions and of the replies that quote it. */
  readonly #related = new Map<string, Set<number>>();
  /** A deletion can overtake its message, and the journal may still have what it takes back. */
  readonly #deleted = new QuickLRU<string, true>({ maxSize: KEPT.messages });
  #bytes = 0;

  add(given: ChatMessage): void {
    const message = this.leftOf(given);
    if (!message || this.#places.has(message.id)) return;
    if (message.deletes !== undefined) this.forget(message.deletes);
    if (message.replaces !== undefined && message.attachments)
      this.#keepFiles(message.replaces, message.attachments);
    this.#places.set(message.id, this.end);
    this.#ids.set(this.end, message.id);
    this.#put(this.end++, message);
    while (this.#places.size > KEPT.messages || this.#bytes > KEPT.bytes) this.#forgetOldest();
  }

  /** Lets go of a message, its edits, its reactions and the quotations of it. */
  forget(id: string): void {
    this.#deleted.set(id, true);
    this.#rewrite(id, (message) => this.leftOf(message));
  }

  /** What the latest deletions leave of a message, wherever it comes from. */
  leftOf<M extends ChatMessage>(message: M): M | undefined {
    const { id, replaces, reacts, replyTo, quote, deletes } = message;
    if ([id, replaces, reacts?.to].some((each) => each && this.#deleted.has(each))) return undefined;
    // A deletion is all that would be left of somebody who is erased.
    if (deletes !== undefined) return { ...message, sender: 'somebody', origin: undefined };
    return quote && replyTo && this.#deleted.has(replyTo) ? { ...message, quote: undefined } : message;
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

  messages(): ChatMessage[] {
    return Array.from(this.from(this.start), ({ message }) => message);
  }

  current(id: string): Promise<CurrentMessage | undefined> {
    const message = this.#entries.get(this.placeOf(id) ?? -1)?.message;
    return Promise.resolve(message && this.#currentOf(message));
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
      .filter(({ place, message }) => place < to && (query.rooms?.includes(message.room) ?? true))
      .map(({ message }) => (query.current ? this.#currentOf(message) : message))
      .filter(matcherOf(query));
    return Promise.resolve(after === undefined ? matches.slice(-limit) : matches.slice(0, limit));
  }

  async stream(query: HistoryQuery): Promise<AsyncIterable<ChatMessage>> {
    return Readable.from(await this.list(query));
  }

  async unread({ room, after, since = -1, senderId, name = '' }: UnreadQuery): Promise<Unread> {
    const later = await this.list({ rooms: [room], after, current: true, limit: KEPT.messages });
    const said = later.filter(
      (each) => each.kind !== 'event' && each.senderId !== senderId && each.time > since,
    );
    return { count: said.length, mentions: said.filter((each) => hasName(each, name)).length };
  }

  rooms(): Promise<string[]> {
    const rooms = new Set(this.messages().map(({ room }) => room));
    return Promise.resolve([...rooms].sort());
  }

  /** Takes the other files off a message's earlier versions. */
  #keepFiles(id: string, kept: readonly Attachment[]): void {
    const stays = (file: Attachment): boolean =>
      kept.some((each) => each.id === file.id && each.url === file.url);
    this.#rewrite(id, (version) => {
      const attachments = version.attachments?.filter(stays);
      if ((version.replaces ?? version.id) !== id || attachments?.length === version.attachments?.length)
        return version;
      const names = attachments?.map(({ name }) => name).join(', ');
      return { ...version, attachments, message: captionOf(version) || names || '(a file that was removed)' };
    });
  }

  /** Changes or removes a message and those that are related to it. */
  #rewrite(id: string, change: (message: ChatMessage) => ChatMessage | undefined): void {
    for (const place of [this.placeOf(id) ?? -1, ...(this.#related.get(id) ?? [])]) {
      const message = this.#entries.get(place)?.message;
      const changed = message && change(message);
      if (changed === message) continue;
      this.#erase(place);
      if (changed) this.#put(place, changed);
    }
  }

  #currentOf(message: ChatMessage): CurrentMessage {
    const places = [...(this.#related.get(message.id) ?? [])].sort((a, b) => a - b);
    return places.flatMap((place) => this.#entries.get(place)?.message ?? []).reduce(withChange, message);
  }

  #forgetOldest(): void {
    this.#erase(this.start);
    this.#places.delete(this.#ids.get(this.start) ?? '');
    this.#ids.delete(this.start++);
  }

  #put(place: number, message: ChatMessage): void {
    const json = JSON.stringify(toWire(message));
    const bytes = Buffer.byteLength(json) + JSON.stringify(message.formatted ?? '').length;
    this.#entries.set(place, { place, message, json, bytes });
    this.#bytes += bytes;
    for (const id of idsNamedBy(message))
      this.#related.set(id, (this.#related.get(id) ?? new Set<number>()).add(place));
  }

  #erase(place: number): void {
    const entry = this.#entries.get(place);
    if (!entry) return;
    this.#entries.delete(place);
    this.#bytes -= entry.bytes;
    for (const id of idsNamedBy(entry.message)) {
      this.#related.get(id)?.delete(place);
      if (this.#related.get(id)?.size === 0) this.#related.delete(id);
    }
  }
}

function idsNamedBy({ replaces, reacts, quote, replyTo }: ChatMessage): string[] {
  return [replaces, reacts?.to, quote && replyTo].filter((id) => id !== undefined);
}

function matcherOf(query: HistoryQuery): (message: ChatMessage) => boolean {
  const { words, withoutDeletions, reactions, current } = query;
  const wanted = [...new Set(folded(words ?? '').split(/\s+/))];
  return ({ sender, message, deletes, replaces, reacts }) => {
    if (deletes !== undefined && (withoutDeletions || words || current)) return false;
    if ((reacts && !reactions) || (replaces !== undefined && current)) return false;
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
