import type { MessageLink } from '@chat/api';
import { type Database, literal } from './database.js';
import type { MessageTable } from './message-table.js';
import type { Tombstones } from './tombstones.js';

/** How many links one step of retention removes. */
const STEP = 250;

/** Pairs the hub's ids with each endpoint's own. The methods that write are part of a transaction. */
export class LinkTable {
  constructor(
    private readonly database: Database,
    private readonly table: MessageTable,
    private readonly tombstones: Tombstones,
  ) {}

  add(endpoint: string, { messageId, remoteId, note, detail }: MessageLink): void {
    // A post that was under way when its message was deleted must not bring the words back.
    const isDeleted = this.tombstones.deletionOf(messageId) !== undefined;
    this.database.run(
      `INSERT INTO links VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT DO UPDATE SET note = excluded.note, detail = excluded.detail`,
      this.table.positionOf(messageId) ?? this.table.head() + 1,
      Date.now(),
      literal(endpoint),
      literal(messageId),
      literal(remoteId),
      isDeleted ? null : literal(note),
      literal(detail),
    );
  }

  remove(endpoint: string, messageId: string): void {
    const sql = 'DELETE FROM links WHERE message_id = ? AND endpoint = ?';
    this.database.run(sql, literal(messageId), literal(endpoint));
  }

  eraseNotes(messageId: string): void {
    this.database.run('UPDATE links SET note = NULL WHERE message_id = ?', literal(messageId));
  }

  find(endpoint: string, column: 'message_id' | 'remote_id', id: string): MessageLink[] {
    const sql = `SELECT number FROM links WHERE ${column} = ? AND endpoint = ?`;
    const numbers = this.database.numbers(sql, literal(id), literal(endpoint));
    return numbers.sort((a, b) => a - b).flatMap((number) => this.#read(number) ?? []);
  }

  /** Removes some links that retention has passed, unless their message came later and is still there. */
  removePassed(share: number): boolean {
    const passed = `SELECT number FROM links WHERE position <= (SELECT removed_up_to FROM progress)
      AND NOT EXISTS (SELECT 1 FROM messages WHERE id = message_id) LIMIT ?`;
    return this.database.run(`DELETE FROM links WHERE number IN (${passed})`, Math.ceil(STEP * share)) > 0;
  }

  oldestTime(): number | undefined {
    return this.database.number('SELECT stored_at FROM links ORDER BY number LIMIT 1');
  }

  /** Removes some of the oldest links. */
  removeStoredBefore(time: number, share: number): boolean {
    const oldest = 'SELECT number FROM links ORDER BY number LIMIT ?';
    const sql = `DELETE FROM links WHERE number IN (${oldest}) AND stored_at < ?`;
    return this.database.run(sql, Math.ceil(STEP * share), time) > 0;
  }

  #read(number: number): MessageLink | undefined {
    const { database } = this;
    const sql = 'SELECT message_id, remote_id, note, detail FROM links WHERE number = ?';
    const row = database.row<[string, string, string | null, string | null]>(sql, number);
    if (!row) return undefined;
    const [messageId, remoteId, note, detail] = row;
    return {
      messageId: database.parse(messageId),
      remoteId: database.parse(remoteId),
      ...(note !== null && { note: database.parse(note) }),
      ...(detail !== null && { detail: database.parse(detail) }),
    };
  }
}
