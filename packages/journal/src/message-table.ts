import type { ChatMessage, JournalRange, MessageKind, StoredMessage } from '@chat/api';
import { type Database, literal, literals, type Parameter } from './database.js';

/** libsql is synchronous, so these bound how long one step holds up the hub. */
export const PAGE = { messages: 1_000, bytes: 1024 * 1024 };
/** How many positions one step scans. */
const SLICE = 5_000;

/** Imported messages are history only, and are never sent. */
export type Source = 'sent' | 'imported';

/** The positions above `after`, up to and including `upTo`. */
export type Slice = Pick<JournalRange, 'after' | 'upTo'>;

/** The other fields of a message are its details. */
const COLUMNS = new Set(['id', 'time', 'senderId', 'sender', 'message', 'room', 'kind']);

type Row = [string, number, string, string, string, string, MessageKind, string | null];

export const WITH_DETAILS = 'messages LEFT JOIN details USING (position)';
// Unlike `length`, this does not read the text.
const BYTES = 'octet_length(message) + ifnull(octet_length(fields), 0)';
/** About what a message takes besides its text: its other columns, its places in the indexes, and its links. */
const ROW_BYTES = 150;

const PAGE_END = `SELECT max(position) FROM (
    SELECT position, sum(bytes) OVER (ORDER BY position) - bytes AS before FROM (
      SELECT position, ${BYTES} AS bytes FROM ${WITH_DETAILS}
      WHERE position > ? AND position <= ? ORDER BY position LIMIT ${PAGE.messages}))
  WHERE before < ?`;

export const HEAD =
  'SELECT max(removed_up_to, ifnull((SELECT max(position) FROM messages), 0)) FROM progress';

/** Conditions for `positions`. */
export const AMONG = 'position IN (SELECT value FROM json_each(?))';
export const NO_DELETION = 'deletes IS NULL';
export const NO_REACTION = 'reacts_to IS NULL';

/** The stored messages by position, and the ways to go through them in short steps. */
export class MessageTable {
  constructor(private readonly database: Database) {}

  /** The highest position that was ever stored. */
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

  /** False if the id is already there. */
  insert(position: number, whole: ChatMessage, source: Source): boolean {
    const { id, time, room, kind, senderId, sender, message } = whole;
    const added = this.database.run(
      'INSERT INTO messages VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO NOTHING',
      position,
      Date.now(),
      source === 'sent' ? 0 : 1,
      literal(id),
      time,
      literal(room),
      kind,
      literal(senderId),
      literal(sender),
      literal(message),
    );
    if (added > 0) this.#writeDetails(position, whole);
    return added > 0;
  }

  /** Puts a message that has lost something in the place of its stored form. */
  update(position: number, whole: ChatMessage): void {
    const sql = 'UPDATE messages SET sender = ?, message = ? WHERE position = ?';
    this.database.run(sql, literal(whole.sender), literal(whole.message), position);
    this.database.run('DELETE FROM details WHERE position = ?', position);
    this.#writeDetails(position, whole);
  }

  /** Makes messages history only, as if they were imported. */
  keepAsHistory(positions: readonly number[]): void {
    this.database.run(`UPDATE messages SET imported = 1 WHERE ${AMONG}`, JSON.stringify(positions));
  }

  get(id: string): ChatMessage | undefined {
    const position = this.positionOf(id);
    return position === undefined ? undefined : this.at(position);
  }

  /** The id of the message whose words are in `quote`. An edit of a reply need not name it again. */
  quotedBy({ quote, replyTo, replaces }: ChatMessage): string | undefined {
    if (!quote) return undefined;
    return replyTo ?? (replaces === undefined ? undefined : this.get(replaces)?.replyTo);
  }

  /** The positions that meet an SQL condition which an index can answer, oldest first. */
  where(condition: string, ...parameters: Parameter[]): number[] {
    const found = this.database.list(
      `SELECT position FROM ${WITH_DETAILS} WHERE ${condition}`,
      ...parameters,
    );
    return found.sort((a, b) => a - b);
  }

  at(position: number): ChatMessage | undefined {
    const { database } = this;
    const row = database.row<Row>(
      `SELECT id, time, sender_id, sender, message, room, kind, fields FROM ${WITH_DETAILS} WHERE position = ?`,
      position,
    );
    if (!row) return undefined;
    const [id, time, senderId, sender, message, room, kind, fields] = row;
    return Object.freeze({
      id: database.parse(id),
      time,
      senderId: database.parse(senderId),
      sender: database.parse(sender),
      message: database.parse(message),
      room: database.parse(room),
      kind,
      ...(fields !== null && database.parse<Partial<ChatMessage>>(fields)),
    });
  }

  positionOf(id: string): number | undefined {
    return this.database.number('SELECT position FROM messages WHERE id = ?', literal(id));
  }

  /** The positions in a range that also meet an SQL condition, oldest first. The range is at most one slice. */
  positions(range: JournalRange, condition = 'true', ...parameters: Parameter[]): number[] {
    const { after, upTo, rooms, exceptSenderId } = range;
    const inRooms = rooms ? 'AND room IN (SELECT value FROM json_each(?))' : '';
    return this.where(
      `position > ? AND position <= ? AND sender_id IS NOT ? ${inRooms} AND ${condition}`,
      after,
      upTo,
      literal(exceptSenderId),
      ...(rooms ? [literals(rooms)] : []),
      ...parameters,
    );
  }

  /** About how many bytes each room takes in one slice. */
  roomSizes({ after, upTo }: Slice): [room: string, bytes: number][] {
    const sql = `SELECT json_array(json(room), sum(${BYTES} + ${ROW_BYTES})) FROM ${WITH_DETAILS}
      WHERE position > ? AND position <= ? GROUP BY +room`;
    return this.database.list(sql, after, upTo);
  }

  /** The same for one message. */
  sizeAt(position: number): number {
    const sql = `SELECT ${BYTES} + ${ROW_BYTES} FROM ${WITH_DETAILS} WHERE position = ?`;
    return this.database.number(sql, position) ?? 0;
  }

  /** Takes with them their details, their words, and the tombstones of deletions. Gives their number. */
  remove(positions: readonly number[]): number {
    return this.database.run(`DELETE FROM messages WHERE ${AMONG}`, JSON.stringify(positions));
  }

  /** Reads messages in the given order, until they fill a page. Takes from `positions` those that it has read. */
  takePage(
    positions: number[],
    mostBytes = PAGE.bytes,
    shown = (message: ChatMessage) => message,
  ): StoredMessage[] {
    const page = [];
    for (let bytes = 0; bytes < mostBytes && page.length < PAGE.messages;) {
      const position = positions.shift();
      if (position === undefined) break;
      const stored = this.at(position);
      // It was deleted, or retention took it, since it was found.
      if (!stored) continue;
      const message = shown(stored);
      page.push({ position, message });
      bytes += Buffer.byteLength(JSON.stringify(message));
    }
    return page;
  }

  /** Where a page that begins after `after` ends, or undefined if there is no message up to `upTo`. */
  pageEnd(after: number, upTo: number = Number.MAX_SAFE_INTEGER, mostBytes = PAGE.bytes): number | undefined {
    return this.database.number(PAGE_END, after, upTo, mostBytes);
  }

  /** Cuts a range into parts that are quick to scan, oldest first, leaving out where there are no messages yet or any more. */
  slices({ after, upTo }: Slice): Slice[] {
    const slices: Slice[] = [];
    const last = Math.min(upTo, this.head());
    for (let from = Math.max(after, (this.first() ?? Infinity) - 1); from < last;) {
      const end = Math.min(from + SLICE, last);
      slices.push({ after: from, upTo: end });
      from = end;
    }
    return slices;
  }

  /** The same for one room: each part has a page of its messages, however many of other rooms lie between them. */
  *slicesOf(room: string, from: number, last: number): Generator<Slice> {
    const sql = `SELECT max(position) FROM (SELECT position FROM messages
      WHERE room = ? AND position > ? AND position <= ? ORDER BY position LIMIT ${PAGE.messages})`;
    for (let after = from; ;) {
      const upTo = this.database.number(sql, literal(room), after, last);
      if (upTo === undefined) return;
      yield { after, upTo };
      after = upTo;
    }
  }

  #writeDetails(position: number, whole: ChatMessage): void {
    const fields = Object.entries(whole).filter(([key]) => !COLUMNS.has(key));
    if (fields.length === 0) return;
    const { replaces, deletes, reacts, copyOf } = whole;
    this.database.run(
      'INSERT INTO details VALUES (?, ?, ?, ?, ?, ?, ?)',
      position,
      literal(replaces),
      literal(deletes),
      JSON.stringify(Object.fromEntries(fields)),
      literal(reacts?.to),
      literal(this.quotedBy(whole)),
      literal(copyOf),
    );
  }
}
