import type { ChatMessage, JournalRange, StoredMessage } from '@chat/api';
import { AMONG, type Database, MIB, type Parameter } from './database.js';

/** libsql is synchronous, so these bound how long one step holds up the hub. */
export const PAGE = { messages: 1_000, bytes: MIB };
/** How many positions one step scans. */
const SLICE = 5_000;

/** Imported messages are history only, and are never sent. */
export type Source = 'sent' | 'imported';

type Speaker = Pick<ChatMessage, 'sender' | 'senderId' | 'origin'>;

/** The positions above `after`, up to and including `upTo`. */
export type Slice = Pick<JournalRange, 'after' | 'upTo'>;
export const EVERYTHING: Slice = { after: 0, upTo: Number.MAX_SAFE_INTEGER };
export const IN_SLICE = 'position > ? AND position <= ?';

/** The highest position that was ever stored. */
export const HEAD =
  'SELECT max(removed_up_to, ifnull((SELECT max(position) FROM messages), 0)) FROM progress';
/** About what a message takes, with its places in the indexes and its links. Unlike `length`, this reads no text. */
export const BYTES = 'octet_length(message) + ifnull(octet_length(fields), 0) + 150';

/** A row as the JSON of its message. */
const WHOLE = `format('{"id":%s,"time":%d,"senderId":%s,"sender":%s,"message":%s,"room":%s,"kind":"%s"%s',
  id, time, sender_id, sender, message, room, kind, ifnull(',' || substr(fields, 2), '}'))`;
const AT = `SELECT ${WHOLE} FROM messages WHERE position = ?`;
/** The columns that `#contentOf` gives. */
const CONTENT = `?, ?, ?, ? ->> '$', ?, ?, ?, nullif(?, '{}'), ?, ?, ?, ?, ?`;
const UPDATE = `UPDATE messages
  SET (id, time, room, kind, sender_id, sender, message, fields, replaces, deletes, reacts_to, quotes, copy_of) = (${CONTENT})
  WHERE id = ?1`;

/** The stored messages by position, and the ways to go through them in short steps. Writing is part of a transaction. */
export class MessageTable {
  constructor(private readonly database: Database) {}

  head(): number {
    return this.database.number(HEAD) ?? 0;
  }

  /** The highest position that retention has removed. */
  removedUpTo(): number {
    return this.database.number('SELECT removed_up_to FROM progress') ?? 0;
  }

  /** The position of the oldest message. */
  first(): number | undefined {
    return this.database.number('SELECT min(position) FROM messages');
  }

  /** Stores a few messages from a position on, but none whose id is there already. Gives how many it stored. */
  insert(position: number, batch: readonly ChatMessage[], source: Source, storedAt: number): number {
    const parameters: Parameter[] = [position, storedAt, Number(source === 'imported')];
    for (const message of batch) parameters.push(...this.#contentOf(message));
    // One statement for several rows takes half the time.
    const rows = batch.map((_, index) => `(?1 + ${index}, ?2, ?3, ${CONTENT})`).join();
    return this.database.run(
      `INSERT OR FAIL INTO messages VALUES ${rows} ON CONFLICT (id) DO NOTHING`,
      ...parameters,
    );
  }

  /** Puts a message that has lost something in the place of its stored form. */
  update(message: ChatMessage): void {
    this.database.run(UPDATE, ...this.#contentOf(message));
  }

  at(position: number): ChatMessage | undefined {
    return Object.freeze(this.database.json<ChatMessage>(AT, position));
  }

  get(id: string): ChatMessage | undefined {
    return this.where('id = ?', id)[0];
  }

  /** The messages that meet an SQL condition which an index can answer. */
  where(condition: string, ...parameters: Parameter[]): ChatMessage[] {
    const found = this.database.list<ChatMessage>(
      `SELECT ${WHOLE} FROM messages WHERE ${condition}`,
      ...parameters,
    );
    return found.map((message) => Object.freeze(message));
  }

  /** Who speaks in a slice, in the messages that meet a condition. */
  speakers({ after, upTo }: Slice, condition = 'true', ...parameters: Parameter[]): Speaker[] {
    const sql = `SELECT json_object('sender', json(sender), 'senderId', json(sender_id), 'origin', fields -> 'origin')
      FROM (SELECT DISTINCT sender, sender_id, fields FROM messages WHERE ${IN_SLICE} AND ${condition})`;
    return this.database.list<Speaker>(sql, after, upTo, ...parameters);
  }

  positionOf(id: string): number | undefined {
    return this.database.number('SELECT position FROM messages WHERE id = ?', id);
  }

  /** The id of the message whose words are in `quote`. An edit of a reply need not name it again. */
  quotedBy({ quote, replyTo, replaces }: ChatMessage): string | undefined {
    if (!quote) return undefined;
    return replyTo ?? (replaces === undefined ? undefined : this.get(replaces)?.replyTo);
  }

  /** The positions in a range that also meet an SQL condition, oldest first. The range is at most one slice. */
  positions(range: JournalRange, condition = 'true', ...parameters: Parameter[]): number[] {
    const { after, upTo, rooms, exceptSenderId } = range;
    const sql = `SELECT position FROM messages
      WHERE ${IN_SLICE} AND sender_id IS NOT ? AND ${rooms ? `room ${AMONG}` : '? IS NULL'} AND ${condition}`;
    return this.database.list(sql, after, upTo, exceptSenderId, rooms, ...parameters).sort((a, b) => a - b);
  }

  /** The first positions that meet a condition, until their sizes fill a page. */
  firstPage(
    { after, upTo }: Slice,
    mostBytes: number,
    condition = 'true',
    parameters: Parameter[] = [],
    size = BYTES,
  ): { positions: number[]; bytes: number } {
    const sql = `SELECT json_array(position, ${size}) FROM messages
      WHERE ${IN_SLICE} AND ${condition} ORDER BY position LIMIT ${PAGE.messages}`;
    const page = { positions: [] as number[], bytes: 0 };
    for (const [position, bytes] of this.database.list<[number, number]>(sql, after, upTo, ...parameters)) {
      page.positions.push(position);
      if ((page.bytes += bytes) >= mostBytes) break;
    }
    return page;
  }

  /** Reads messages in the given order, until they fill a page. Takes from `positions` those that it has read. */
  takePage(
    positions: number[],
    mostBytes = PAGE.bytes,
    shown = (message: ChatMessage) => message,
  ): StoredMessage[] {
    const page: StoredMessage[] = [];
    this.database.reading(() => {
      for (let bytes = 0; positions.length > 0 && bytes < mostBytes && page.length < PAGE.messages;) {
        const position = positions.shift() ?? 0;
        const stored = this.at(position);
        // It was deleted, or retention took it, since it was found.
        if (!stored) continue;
        const message = shown(stored);
        page.push({ position, message });
        bytes += Buffer.byteLength(JSON.stringify(message));
      }
    });
    return page;
  }

  /** Cuts a range into parts that are quick to scan, oldest first, leaving out where there are no messages yet or any more. */
  slices({ after, upTo } = EVERYTHING, width = SLICE): Slice[] {
    const slices: Slice[] = [];
    const last = Math.min(upTo, this.head());
    for (let from = Math.max(after, (this.first() ?? Infinity) - 1); from < last; from += width)
      slices.push({ after: from, upTo: Math.min(from + width, last) });
    return slices;
  }

  #contentOf(whole: ChatMessage): Parameter[] {
    const { id, time, room, kind, senderId, sender, message, ...fields } = whole;
    const references = [whole.replaces, whole.deletes, whole.reacts?.to, this.quotedBy(whole), whole.copyOf];
    return [id, time, room, kind, senderId, sender, message, fields, ...references];
  }
}
