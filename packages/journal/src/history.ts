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
import { literal } from './database.js';
import { AMONG, NO_DELETION, NO_REACTION, PAGE } from './message-table.js';
import type { Tables } from './tables.js';
import { NOT_DOOMED } from './tombstones.js';
import type { Turns } from './turns.js';
import { STANDS_FOR_ALL } from './versions.js';
import { patternsOf } from './words.js';

const MOST = 1_000;

/* eslint-disable @typescript-eslint/require-await -- libsql is synchronous, but a failure must be a rejection */

/** The channels' side of the journal: earlier messages, by place, room or words. */
export class History implements ChatHistory {
  constructor(
    private readonly tables: Tables,
    private readonly turns: Turns,
  ) {}

  async list(query: HistoryQuery): Promise<CurrentMessage[]> {
    for (;;) {
      const positions = await this.#find(query);
      const messages: ChatMessage[] = [];
      for await (const message of this.#read(positions, query)) messages.push(message);
      // Otherwise some were removed meanwhile, and the short list would pass for the end of the history.
      if (messages.length === positions.length) return messages;
    }
  }

  async stream(query: HistoryQuery): Promise<AsyncIterable<CurrentMessage>> {
    return this.#read(await this.#find(query), query);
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

  async unread({ room, after, since = -1, senderId, name = '' }: UnreadQuery): Promise<Unread> {
    const { messages, index } = this.tables;
    const said = `kind <> 'event' AND time > ? AND ${conditionOf({ current: true })}`;
    const patterns = patternsOf(name);
    const head = messages.head();
    const unread = { count: 0, mentions: 0 };
    for (const slice of messages.slicesOf(room, after === undefined ? 0 : this.#positionOf(after), head)) {
      while (patterns.length > 0 && index.advance(slice.upTo)) await this.turns.next();
      const positions = messages.positions(
        { ...slice, rooms: [room], exceptSenderId: senderId },
        said,
        since,
      );
      unread.count += positions.length;
      // The index also finds the sender's name, and words in spoilers.
      const hits = patterns.length > 0 ? index.currentMatchesAmong(positions, patterns) : [];
      for await (const hit of this.#read(hits, { current: true }))
        unread.mentions += Number(hasName(hit, name));
      await this.turns.next();
    }
    return unread;
  }

  async rooms(): Promise<string[]> {
    const { database } = this.tables;
    // Steps from room to room in the index, where DISTINCT would read all of it.
    const after = (room: string): [string] | undefined =>
      database.row('SELECT room FROM messages WHERE room > ? ORDER BY room LIMIT 1', room);
    const rooms: string[] = [];
    for (let row = after(''); row; row = after(row[0])) {
      if (rooms.push(database.parse(row[0])) % MOST === 1) await this.turns.next();
    }
    return rooms.sort();
  }

  /** The positions that a query asks for, oldest first. */
  async #find(query: HistoryQuery): Promise<number[]> {
    const { limit, rooms, before, after, words = '' } = query;
    if (!Number.isInteger(limit) || limit < 0 || limit > MOST) {
      throw new ChatError('INVALID_QUERY', `The number of messages must be 0 to 1,000, got ${limit}.`);
    }
    const { messages, index } = this.tables;
    const patterns = patternsOf(words);
    const slices = messages.slices({
      after: after === undefined ? 0 : this.#positionOf(after),
      upTo: before === undefined ? Infinity : this.#positionOf(before) - 1,
    });
    // The index need not chase what is said during the search.
    const head = messages.head();
    while (patterns.length > 0 && index.advance(head)) await this.turns.next();
    const inOrder = <T>(oldestFirst: T[]): T[] => (after === undefined ? oldestFirst.reverse() : oldestFirst);
    const found: number[] = [];
    for (const slice of inOrder(slices)) {
      if (found.length === limit) break;
      await this.turns.next();
      for (const part of patterns.length > 0 ? inOrder(index.sieves.sift(slice, patterns)) : [slice]) {
        if (found.length === limit) break;
        const range = { ...part, rooms };
        const matches =
          patterns.length > 0
            ? await this.#search(range, patterns, query)
            : messages.positions(range, conditionOf(query));
        found.push(...inOrder(matches).slice(0, limit - found.length));
      }
    }
    return inOrder(found);
  }

  /** It takes a turn of its own. A range with long messages is searched in halves. */
  async #search(range: JournalRange, patterns: readonly string[], query: HistoryQuery): Promise<number[]> {
    const { messages, index } = this.tables;
    await this.turns.next();
    if (index.isQuickToScan(range)) {
      const hits = index.matches(range, patterns, query.current === true);
      if (hits.length === 0) return [];
      return messages.positions(range, `${AMONG} AND ${conditionOf(query)}`, JSON.stringify(hits));
    }
    const middle = Math.floor((range.after + range.upTo) / 2);
    const older = await this.#search({ ...range, upTo: middle }, patterns, query);
    return [...older, ...(await this.#search({ ...range, after: middle }, patterns, query))];
  }

  async *#read(
    positions: readonly number[],
    { current = false }: Partial<HistoryQuery>,
  ): AsyncGenerator<CurrentMessage> {
    const shown = (message: ChatMessage): CurrentMessage => this.#shown(message, current);
    for (const unread = [...positions]; unread.length > 0;) {
      await this.turns.next();
      for (const { message } of this.tables.messages.takePage(unread, PAGE.bytes, shown)) yield message;
    }
  }

  #visible(id: string): ChatMessage | undefined {
    const [position] = this.tables.messages.where(`id = ? AND ${NOT_DOOMED}`, literal(id));
    return position === undefined ? undefined : this.tables.messages.at(position);
  }

  #shown(stored: ChatMessage, isCurrent: boolean): CurrentMessage {
    const { writer, versions } = this.tables;
    const message = writer.withoutDeletedQuote(stored);
    return isCurrent ? versions.current(message) : message;
  }

  #positionOf(id: string): number {
    const position = this.tables.messages.positionOf(id) ?? this.tables.tombstones.positionOf(id);
    if (position !== undefined) return position;
    throw new ChatError(
      'UNKNOWN_MESSAGE',
      `No stored message has the id ${literal(id.slice(0, 256))}. Retention may have removed it.`,
    );
  }
}

function conditionOf({ withoutDeletions, reactions, current }: Partial<HistoryQuery>): string {
  const conditions = [NOT_DOOMED];
  if (withoutDeletions) conditions.push(NO_DELETION);
  if (current) conditions.push(NO_DELETION, STANDS_FOR_ALL);
  if (!reactions) conditions.push(NO_REACTION);
  return conditions.join(' AND ');
}
