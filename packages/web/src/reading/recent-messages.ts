import {
  ChatError,
  type ChatMessage,
  type CurrentMessage,
  hasName,
  type HistoryQuery,
  type Unread,
  type UnreadQuery,
} from '@chat/api';
import QuickLRU from 'quick-lru';
import { withChange, withOnlyFilesOf } from './current.js';
import { toWire } from './wire.js';

/** Past either, the oldest message is forgotten. The bytes are those of the JSON and the formatting. */
const KEPT = { messages: 10_000, bytes: 16 * 1024 * 1024 };

/** One place in memory. A deleted message keeps it, as a reader may resume after it. */
interface Entry {
  readonly id: string;
  readonly place: number;
  /** The ids of the messages that it edits, reacts to or quotes. */
  readonly about: readonly string[];
  message: ChatMessage | undefined;
  /** Its plain form, which is made once for all readers. */
  json: string;
  bytes: number;
}

/** The newest messages, numbered as they came. Every reader is a place in here rather than a buffer of its own. */
export class RecentMessages {
  /** The place of the oldest message, and the one that the next will get. */
  start = 0;
  end = 0;
  readonly #byPlace = new Map<number, Entry>();
  readonly #byId = new Map<string | undefined, Entry>();
  /** For a message's id, the entries that are about it, oldest first. */
  readonly #related = new Map<string, Set<Entry>>();
  /** A deletion can overtake its message, and the journal may still have what it takes back. */
  readonly #deleted = new QuickLRU<string, true>({ maxSize: KEPT.messages });
  #bytes = 0;

  add(given: ChatMessage): void {
    const message = this.leftOf(given);
    if (!message || this.#byId.has(message.id)) return;
    const { id, deletes, replaces, reacts, quote, replyTo, attachments } = message;
    if (deletes !== undefined) this.forget(deletes);
    if (replaces !== undefined && attachments)
      this.#rewrite(replaces, (each) => withOnlyFilesOf(message, each));
    const about = [replaces, reacts?.to, quote && replyTo].filter((each) => each !== undefined);
    const entry = { id, place: this.end++, about, message, json: '', bytes: 0 };
    this.#fill(entry, message);
    this.#byPlace.set(entry.place, entry);
    this.#byId.set(id, entry);
    for (const each of about) this.#related.set(each, (this.#related.get(each) ?? new Set()).add(entry));
    while (this.#byId.size > KEPT.messages || this.#bytes > KEPT.bytes) this.#forgetOldest();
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

  at(place: number): Readonly<Entry> | undefined {
    return this.#byPlace.get(place);
  }

  entryOf(id: string | undefined): Readonly<Entry> | undefined {
    return this.#byId.get(id);
  }

  /** Those at the places from `start`, up to but without `end`. */
  messages(start = this.start, end = this.end): ChatMessage[] {
    const places = Array.from({ length: end - start }, (_, index) => start + index);
    return places.map((place) => this.at(place)?.message).filter((each) => each !== undefined);
  }

  /** One of its messages after all edits and reactions. */
  currentOf(message: ChatMessage): CurrentMessage {
    const related = [...(this.#related.get(message.id) ?? [])];
    return related.flatMap((entry) => entry.message ?? []).reduce(withChange, message);
  }

  /** Answers as the journal does. */
  list(query: HistoryQuery): CurrentMessage[] {
    const { limit, before, after, rooms, current } = query;
    const start = after === undefined ? this.start : this.#placeOf(after) + 1;
    const matches = this.messages(start, before === undefined ? this.end : this.#placeOf(before))
      .filter(({ room }) => rooms?.includes(room) ?? true)
      .map((message) => (current ? this.currentOf(message) : message))
      .filter(matcherOf(query));
    return after === undefined ? matches.slice(-limit) : matches.slice(0, limit);
  }

  unread({ room, after, since = -1, senderId, name = '' }: UnreadQuery): Unread {
    const later = this.list({ rooms: [room], after, current: true, limit: KEPT.messages });
    const said = later.filter(
      (each) => each.kind !== 'event' && each.senderId !== senderId && each.time > since,
    );
    return { count: said.length, mentions: said.filter((each) => hasName(each, name)).length };
  }

  #placeOf(id: string): number {
    const entry = this.#byId.get(id);
    if (entry) return entry.place;
    throw new ChatError('UNKNOWN_MESSAGE', `The hub does not remember the message ${JSON.stringify(id)}.`);
  }

  /** Changes or removes a message and those that are about it. */
  #rewrite(id: string, change: (message: ChatMessage) => ChatMessage | undefined): void {
    for (const entry of [this.#byId.get(id), ...(this.#related.get(id) ?? [])]) {
      const changed = entry?.message && change(entry.message);
      if (entry && changed !== entry.message) this.#fill(entry, changed);
    }
  }

  #fill(entry: Entry, message: ChatMessage | undefined): void {
    this.#bytes -= entry.bytes;
    entry.message = message;
    entry.json = message ? JSON.stringify(toWire(message)) : '';
    entry.bytes =
      Buffer.byteLength(entry.json) + (message?.formatted ? JSON.stringify(message.formatted).length : 0);
    this.#bytes += entry.bytes;
  }

  #forgetOldest(): void {
    const entry = this.#byPlace.get(this.start++);
    if (!entry) return;
    this.#bytes -= entry.bytes;
    this.#byPlace.delete(entry.place);
    this.#byId.delete(entry.id);
    for (const id of entry.about) {
      this.#related.get(id)?.delete(entry);
      if (this.#related.get(id)?.size === 0) this.#related.delete(id);
    }
  }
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
  const decomposed = text.normalize('NFKD');
  return decomposed.replace(/[\u0300-\u036f]/g, '').toUpperCase();
}
