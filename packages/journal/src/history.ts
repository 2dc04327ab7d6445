import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  ChatError,
  type ChatHistory,
  type ChatMessage,
  type HistoryQuery,
  type StoredMessage,
} from '@chat/api';
import type { Database } from './database.js';
import { inRooms, literal, type MessageTable, roomList } from './message-table.js';
import { parseWords, type SearchIndex } from './search-index.js';

const MOST = 1_000;
const MOST_SEARCH_CHARACTERS = 1_000;

// Steps from room to room in the index, where DISTINCT would read all of it.
const ROOMS = `WITH RECURSIVE found (json) AS (
    SELECT min(room) FROM messages
    UNION ALL SELECT (SELECT min(room) FROM messages WHERE room > json) FROM found WHERE json NOT NULL LIMIT ${MOST})
  SELECT json FROM found`;

/* eslint-disable @typescript-eslint/require-await -- libsql is synchronous, but a failure must be a rejection */

/** The channels' side of the journal: earlier messages, by place, room or words. */
export class History implements ChatHistory {
  constructor(
    private readonly database: Database,
    private readonly table: MessageTable,
    private readonly index: SearchIndex,
  ) {}

  async list({ limit, rooms, before, after, words = '' }: HistoryQuery): Promise<ChatMessage[]> {
    if (!Number.isInteger(limit) || limit < 0 || limit > MOST) {
      throw new ChatError('INVALID_QUERY', `The number of messages must be 0 to 1,000, got ${limit}.`);
    }
    if (words.length > MOST_SEARCH_CHARACTERS) {
      throw new ChatError('INVALID_QUERY', 'A search may have 1,000 characters. Use fewer words.');
    }
    const from = after === undefined ? 0 : this.#positionOf(after);
    const upTo = before === undefined ? this.table.head() : this.#positionOf(before) - 1;
    const { match, fragments } = parseWords(words);
    while (match && this.index.advance(upTo)) await nextTurn();

    const newestFirst = after === undefined;
    const key = match ? 'hit.rowid' : 'position';
    const conditions = `WHERE ${key} > CAST(?1 AS INTEGER) AND ${key} <= CAST(?2 AS INTEGER) ${rooms ? `AND ${inRooms('?4')}` : ''}
      AND NOT EXISTS (
        SELECT 1 FROM json_each(?5) WHERE NOT instr((messages.sender ->> '$') || ' ' || (messages.message ->> '$'), value))
      ORDER BY ${key} ${newestFirst ? 'DESC' : ''} LIMIT ?6`;
    const wanted = [match, roomList(rooms), JSON.stringify(fragments)];

    const slices = this.table.slices(from, upTo);
    const found: StoredMessage[] = [];
    for (const slice of newestFirst ? slices.reverse() : slices) {
      const indexed = match && this.index.tableAt(slice[1]);
      if (indexed === undefined) continue;
      const source = indexed
        ? `${indexed}(?3) AS hit CROSS JOIN messages ON position = hit.rowid`
        : 'messages';
      found.push(...this.table.select(`${source} ${conditions}`, ...slice, ...wanted, limit - found.length));
      if (found.length === limit) break;
      await nextTurn();
    }
    return found.sort((a, b) => a.position - b.position).map(({ message }) => message);
  }

  async get(id: string): Promise<ChatMessage | undefined> {
    return this.table.select('messages WHERE id = ?', literal(id))[0]?.message;
  }

  async rooms(): Promise<string[]> {
    return this.database.rows<string>(ROOMS).sort();
  }

  #positionOf(id: string): number {
    const position = this.database.number('SELECT position FROM messages WHERE id = ?', literal(id));
    if (position !== undefined) return position;
    throw new ChatError(
      'UNKNOWN_MESSAGE',
      `No stored message has the id ${literal(id.slice(0, 256))}. Retention may have removed it.`,
    );
  }
}
