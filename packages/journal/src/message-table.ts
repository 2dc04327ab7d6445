import type { ChatMessage, MessageKind, StoredMessage } from '@chat/api';
import type { Database, Parameter } from './database.js';

/** libsql is synchronous, so these bound how long one call holds up the hub. */
const PAGE = { messages: 1_000, bytes: 1024 * 1024 };
/** Slices end at its multiples, and so do the tables of the search index. */
const SCAN = 5_000;

type Row = [number, string, number, string, string, string, string, MessageKind];

const ROW = `format('[%d,%s,%d,%s,%s,%s,%s,"%s"]',
  position, id, time, sender_id, messages.sender, messages.message, room, kind)`;

// `->` keeps a string as its JSON literal, `->>` decodes it. One call for the whole batch.
const INSERT = `INSERT INTO messages
  SELECT ?1 + key, ?2, ?3, value -> 0, value ->> 1, value -> 2, value ->> 3, value -> 4, value -> 5, value -> 6
  FROM json_each(?4) WHERE true ON CONFLICT (id) DO NOTHING`;

const PAGE_END = `SELECT max(position) FROM (
    SELECT position, sum(bytes) OVER (ORDER BY position) - bytes AS before FROM (
      SELECT position, octet_length(message) AS bytes FROM messages
      WHERE position > ? AND position <= ? ORDER BY position LIMIT ${PAGE.messages}))
  WHERE before < ${PAGE.bytes}`;

/** A text as the table holds it. */
export function literal(text: string): string {
  return JSON.stringify(text);
}

/** An SQL condition for the parameter that `roomList` makes. */
export function inRooms(parameter: string): string {
  return `room IN (SELECT value FROM json_each(${parameter}))`;
}

export function roomList(rooms: readonly string[] | undefined): Parameter {
  return rooms ? JSON.stringify(rooms.map(literal)) : null;
}

/** The stored messages by position, and the ways to go through them in short steps. */
export class MessageTable {
  constructor(private readonly database: Database) {}

  /** The highest position that was ever stored. */
  head(): number {
    const sql = 'SELECT max(removed_up_to, ifnull((SELECT max(position) FROM messages), 0)) FROM progress';
    return this.database.number(sql) ?? 0;
  }

  /** Stores messages from the position `first` on. One whose id is already there gets none. */
  insert(
    messages: readonly ChatMessage[],
    first: number,
    source: 'sent' | 'imported',
  ): (number | undefined)[] {
    const rows = messages.map((m) => [m.id, m.time, m.room, m.kind, m.senderId, m.sender, m.message]);
    const added = this.database.run(
      INSERT,
      first,
      Date.now(),
      source === 'sent' ? 0 : 1,
      JSON.stringify(rows),
    );
    const positions = messages.map((_, index) => first + index);
    if (added === messages.length) return positions;
    const taken = new Set(
      this.database.rows('SELECT position AS json FROM messages WHERE position >= ?', first),
    );
    return positions.map((position) => (taken.has(position) ? position : undefined));
  }

  /** `from` is a query from after its FROM on. */
  select(from: string, ...parameters: Parameter[]): StoredMessage[] {
    return this.database
      .rows<Row>(`SELECT ${ROW} AS json FROM ${from}`, ...parameters)
      .map(([position, id, time, senderId, sender, message, room, kind]) => ({
        position,
        message: Object.freeze({ id, time, senderId, sender, message, room, kind }),
      }));
  }

  /** Where a page that begins after `after` ends, or undefined if there is no message up to `upTo`. */
  pageEnd(after: number, upTo: number = Number.MAX_SAFE_INTEGER): number | undefined {
    return this.database.number(PAGE_END, after, upTo);
  }

  /** Cuts a range into parts that are quick to scan, oldest first, leaving out what retention has removed. */
  slices(after: number, upTo: number): [after: number, upTo: number][] {
    const first = this.database.number('SELECT min(position) FROM messages') ?? Infinity;
    const slices: [number, number][] = [];
    for (let from = Math.max(after, first - 1); from < upTo;) {
      const end = Math.min(from - (from % SCAN) + SCAN, upTo);
      slices.push([from, end]);
      from = end;
    }
    return slices;
  }
}
