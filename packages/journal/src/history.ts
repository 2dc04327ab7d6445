import {
  ChatError,
  type ChatHistory,
  type ChatMessage,
  type CurrentMessage,
  hasName,
  type HistoryQuery,
  type JournalRange,
  type Unread,
  type UnreadQuery,
} from '@chat/api';
import { AMONG } from './database.js';
import { IN_SLICE, PAGE } from './message-table.js';
import { reactionsTo } from './reactions.js';
import type { Tables } from './tables.js';
import { NOT_DOOMED } from './tombstones.js';
import { STANDS_FOR_ALL, withLatestEdit } from './versions.js';
import { cluesIn, patternsOf } from './words.js';

const MOST = 1_000;
/** How many positions one step of a search sifts. */
const SIFTED = 20_000;

/** Where a page of one room's messages ends, however many of other rooms lie between them. */
const PAGE_END = `SELECT max(position) FROM (
  SELECT position FROM messages WHERE room = ? AND ${IN_SLICE} ORDER BY position LIMIT ${PAGE.messages})`;

/* eslint-disable @typescript-eslint/require-await -- libsql is synchronous, but a failure must be a rejection */

/** The channels' side of the journal: earlier messages, by place, room or words. */
export class History implements ChatHistory {
  constructor(private readonly tables: Tables) {}

  async list(query: HistoryQuery): Promise<CurrentMessage[]> {
    for (;;) {
      const positions = await this.#find(query);
      const messages: ChatMessage[] = [];
      for await (const message of this.#read(positions, query.current)) messages.push(message);
      // Otherwise some were removed meanwhile, and the short list would pass for the end of the history.
      if (messages.length === positions.length) return messages;
    }
  }

  async stream(query: HistoryQuery): Promise<AsyncIterable<CurrentMessage>> {
    return this.#read(await this.#find(query), query.current);
  }

  async get(id: string): Promise<ChatMessage | undefined> {
    const message = this.#visible(id);
    return message && this.#shown(message, false);
  }

  async current(id: string): Promise<CurrentMessage | undefined> {
    const version = this.#visible(id);
    if (!version) return undefined;
    const first = version.replaces === undefined ? undefined : this.#visible(version.replaces);
    return this.#shown(first ?? version, true);
  }

  async unread({ room, after: lastRead, since = -1, senderId, name = '' }: UnreadQuery): Promise<Unread> {
    const { database, messages, index, turns } = this.tables;
    const said = `kind <> 'event' AND time > ? AND ${conditionOf({ current: true })}`;
    const [patterns, head] = [patternsOf(name), messages.head()];
    const unread = { count: 0, mentions: 0 };
    for (let after = lastRead === undefined ? 0 : this.#positionOf(lastRead); ; await turns.next()) {
      const upTo = database.number(PAGE_END, room, after, head);
      if (upTo === undefined) return unread;
      while (patterns.length > 0 && index.advance({ after, upTo })) await turns.next();
      const positions = messages.positions(
        { after, upTo, rooms: [room], exceptSenderId: senderId },
        said,
        since,
      );
      unread.count += positions.length;
      // The index also finds the sender's name, and words in spoilers.
      const hits = patterns.length > 0 ? index.matches(positions, patterns, true) : [];
      for await (const hit of this.#read(hits, true)) unread.mentions += Number(hasName(hit, name));
      after = upTo;
    }
  }

  async rooms(): Promise<string[]> {
    const { database, turns } = this.tables;
    // Steps from room to room in the index, where DISTINCT would read all of it.
    const next = "SELECT min(room) FROM messages WHERE room > ifnull(?, '')";
    const rooms: string[] = [];
    for (let room = database.json(next, undefined); room !== undefined; room = database.json(next, room)) {
      if (rooms.push(room) % MOST === 1) await turns.next();
    }
    return rooms.sort();
  }

  /** The positions that a query asks for, oldest first. */
  async #find(query: HistoryQuery): Promise<number[]> {
    const { limit, rooms, before, after, words = '' } = query;
    if (!Number.isInteger(limit) || limit < 0 || limit > MOST) {
      throw new ChatError('INVALID_QUERY', `The number of messages must be 0 to 1,000, got ${limit}.`);
    }
    const { messages, index, turns, syncedUpTo } = this.tables;
    const patterns = patternsOf(words);
    const clues = cluesIn(patterns.join('\n'));
    const range = {
      after: after === undefined ? 0 : this.#positionOf(after),
      upTo: Math.min(syncedUpTo, before === undefined ? Infinity : this.#positionOf(before) - 1),
    };
    const inOrder = <T>(oldestFirst: T[]): T[] => (after === undefined ? oldestFirst.reverse() : oldestFirst);
    const found: number[] = [];
    for (const slice of inOrder(messages.slices(range, patterns.length > 0 ? SIFTED : undefined))) {
      await turns.next();
      for (const part of patterns.length > 0 ? inOrder(index.sieves.sift(slice, clues)) : [slice]) {
        found.push(...inOrder(await this.#matches({ ...part, rooms }, patterns, query)));
        if (found.length >= limit) return inOrder(found.slice(0, limit));
      }
    }
    return inOrder(found);
  }

  /** A search takes a turn of its own. A range with long messages is searched in halves. */
  async #matches(range: JournalRange, patterns: readonly string[], query: HistoryQuery): Promise<number[]> {
    const { messages, index, turns } = this.tables;
    if (patterns.length === 0) return messages.positions(range, conditionOf(query));
    do await turns.next();
    while (index.advance(range));
    if (range.upTo - range.after <= 1 || index.bytesIn(range) <= PAGE.bytes) {
      const hits = index.matches(range, patterns, query.current === true);
      return hits.length > 0
        ? messages.positions(range, `position ${AMONG} AND ${conditionOf(query)}`, hits)
        : [];
    }
    const middle = Math.floor((range.after + range.upTo) / 2);
    const older = await this.#matches({ ...range, upTo: middle }, patterns, query);
    return [...older, ...(await this.#matches({ ...range, after: middle }, patterns, query))];
  }

  async *#read(positions: readonly number[], isCurrent = false): AsyncGenerator<CurrentMessage> {
    const { messages, turns } = this.tables;
    const shown = (message: ChatMessage): CurrentMessage => this.#shown(message, isCurrent);
    for (const unread = [...positions]; unread.length > 0;) {
      await turns.next();
      for (const { message } of messages.takePage(unread, PAGE.bytes, shown)) yield message;
    }
  }

  #visible(id: string): ChatMessage | undefined {
    return this.tables.messages.where(`id = ? AND ${NOT_DOOMED}`, id)[0];
  }

  #shown(stored: ChatMessage, isCurrent: boolean): CurrentMessage {
    const { database, messages, writer } = this.tables;
    const message = writer.withoutDeletedQuote(stored);
    if (!isCurrent) return message;
    const reactions = reactionsTo(database, message.replaces ?? message.id);
    return Object.freeze({
      ...withLatestEdit(messages, message),
      ...(reactions.length > 0 && { reactions }),
    });
  }

  #positionOf(id: string): number {
    const position = this.tables.messages.positionOf(id) ?? this.tables.tombstones.positionOf(id);
    if (position !== undefined) return position;
    throw new ChatError(
      'UNKNOWN_MESSAGE',
      `No stored message has the id ${JSON.stringify(id.slice(0, 256))}. Retention may have removed it.`,
    );
  }
}

function conditionOf({ withoutDeletions, reactions, current }: Partial<HistoryQuery>): string {
  const conditions = [NOT_DOOMED];
  if (withoutDeletions === true || current) conditions.push('deletes IS NULL');
  if (current) conditions.push(STANDS_FOR_ALL);
  if (!reactions) conditions.push('reacts_to IS NULL');
  return conditions.join(' AND ');
}
