import {
  ChatError,
  type ChatHistory,
  type ChatMessage,
  type CurrentMessage,
  type HistoryQuery,
} from '@chat/api';
import { literal } from './database.js';
import { NO_DELETION } from './message-table.js';
import { Search } from './search.js';
import type { Tables } from './tables.js';
import type { Turns } from './turns.js';

const MOST = 1_000;
const MOST_SEARCH_CHARACTERS = 1_000;

/* eslint-disable @typescript-eslint/require-await -- libsql is synchronous, but a failure must be a rejection */

/** The channels' side of the journal: earlier messages, by place, room or words. */
export class History implements ChatHistory {
  constructor(
    private readonly tables: Tables,
    private readonly turns: Turns,
  ) {}

  async list(query: HistoryQuery): Promise<ChatMessage[]> {
    for (;;) {
      const positions = await this.#find(query);
      const messages: ChatMessage[] = [];
      for await (const message of this.#read(positions)) messages.push(message);
      // Otherwise some were removed meanwhile, and the short list would pass for the end of the history.
      if (messages.length === positions.length) return messages;
    }
  }

  async stream(query: HistoryQuery): Promise<AsyncIterable<ChatMessage>> {
    return this.#read(await this.#find(query));
  }

  async get(id: string): Promise<ChatMessage | undefined> {
    const position = this.tables.messages.positionOf(id);
    return position === undefined ? undefined : this.tables.messages.at(position);
  }

  async current(id: string): Promise<CurrentMessage | undefined> {
    const { database, messages } = this.tables;
    const first = await this.get(id);
    const latest = database.number('SELECT max(position) FROM details WHERE replaces = ?', literal(id));
    const edit = latest === undefined ? undefined : messages.at(latest);
    return first && edit ? { ...first, message: edit.message, edited: edit.time } : first;
  }

  async rooms(): Promise<string[]> {
    const { database } = this.tables;
    await this.turns.next();
    // Steps from room to room in the index, where DISTINCT would read all of it.
    const after = (room: string): [string] | undefined =>
      database.row('SELECT room FROM messages WHERE room > ? ORDER BY room LIMIT 1', room);
    const rooms: string[] = [];
    for (let row = after(''); row && rooms.length < MOST; row = after(row[0]))
      rooms.push(database.parse(row[0]));
    return rooms.sort();
  }

  /** The positions that a query asks for, oldest first. */
  async #find({
    limit,
    rooms,
    before,
    after,
    words = '',
    withoutDeletions,
  }: HistoryQuery): Promise<number[]> {
    if (!Number.isInteger(limit) || limit < 0 || limit > MOST) {
      throw new ChatError('INVALID_QUERY', `The number of messages must be 0 to 1,000, got ${limit}.`);
    }
    if (words.length > MOST_SEARCH_CHARACTERS) {
      throw new ChatError('INVALID_QUERY', 'A search may have 1,000 characters. Use fewer words.');
    }
    const { messages } = this.tables;
    const slices = messages.slices({
      after: after === undefined ? 0 : this.#positionOf(after),
      upTo: before === undefined ? Infinity : this.#positionOf(before) - 1,
    });
    const search = Search.for(words, this.tables, this.turns);
    const inOrder = <T>(oldestFirst: T[]): T[] => (after === undefined ? oldestFirst.reverse() : oldestFirst);
    const found: number[] = [];
    for (const slice of inOrder(slices)) {
      if (found.length === limit) break;
      await this.turns.next();
      const range = { ...slice, rooms };
      const matches = search
        ? await search.within(range)
        : messages.positions(range, withoutDeletions ? NO_DELETION : 'true');
      found.push(...inOrder(matches).slice(0, limit - found.length));
    }
    return inOrder(found);
  }

  async *#read(positions: readonly number[]): AsyncGenerator<ChatMessage> {
    for (const unread = [...positions]; unread.length > 0;) {
      await this.turns.next();
      for (const { message } of this.tables.messages.takePage(unread)) yield message;
    }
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
