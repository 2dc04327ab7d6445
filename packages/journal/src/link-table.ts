import type { MessageLink } from '@chat/api';
import { type Database, literal, literals } from './database.js';
import { HEAD } from './message-table.js';

/** How many links one step of retention removes. */
const STEP = 250;

// A post that was under way when its message was deleted must not bring the words back in its note.
const ADD = `INSERT INTO links VALUES (
    NULL, ifnull((SELECT position FROM messages WHERE id = ?2), (${HEAD}) + 1), ?6, ?1, ?2, ?3,
    iif(EXISTS (SELECT 1 FROM tombstones WHERE id = ?2), NULL, ?4), ?5)
  ON CONFLICT DO UPDATE SET note = excluded.note, detail = excluded.detail`;

type Row = [number: number, messageId: string, remoteId: string, note: string | null, detail: string | null];

/** Pairs the hub's ids with each endpoint's own. The methods that write are part of a transaction. */
export class LinkTable {
  constructor(private readonly database: Database) {}

  add(endpoint: string, { messageId, remoteId, note, detail }: MessageLink): void {
    const texts = [endpoint, messageId, remoteId, note, detail].map((text) => literal(text));
    this.database.run(ADD, ...texts, Date.now());
  }

  remove(endpoint: string, messageId: string): void {
    const sql = 'DELETE FROM links WHERE message_id = ? AND endpoint = ?';
    this.database.run(sql, literal(messageId), literal(endpoint));
  }

  eraseNotes(messageIds: readonly string[]): void {
    const sql = 'UPDATE links SET note = NULL WHERE message_id IN (SELECT value FROM json_each(?))';
    this.database.run(sql, literals(messageIds));
  }

  /**
   * One step of erasing the notes and details that have one of these names as a JSON string, in the links whose message
   * is not stored. Gives the number after which to go on, or undefined at the end.
   */
  eraseNames(names: readonly string[], after: number): number | undefined {
    const next = 'SELECT number FROM links WHERE number > ? ORDER BY number LIMIT ?';
    const upTo = this.database.number(`SELECT max(number) FROM (${next})`, after, 10 * STEP);
    for (const column of ['note', 'detail']) {
      this.database.run(
        `UPDATE links SET ${column} = NULL WHERE number > ? AND number <= ? AND message_id NOT IN (SELECT id FROM messages)
         AND EXISTS (SELECT 1 FROM json_each(?) WHERE instr(${column} ->> '$', value))`,
        after,
        upTo ?? after,
        literals(names),
      );
    }
    return upTo;
  }

  find(endpoint: string, column: 'message_id' | 'remote_id', id: string): MessageLink[] {
    const sql = `SELECT json_array(number, json(message_id), json(remote_id), json(note), json(detail))
      FROM links WHERE ${column} = ? AND endpoint = ?`;
    const rows = this.database.list<Row>(sql, literal(id), literal(endpoint));
    return rows
      .sort(([a], [b]) => a - b)
      .map(([, messageId, remoteId, note, detail]) => ({
        messageId,
        remoteId,
        ...(note !== null && { note }),
        ...(detail !== null && { detail }),
      }));
  }

  /** Removes the links of these messages, and of the messages that they deleted. */
  removeOf(positions: readonly number[]): void {
    this.database.run(
      `DELETE FROM links WHERE message_id IN (
         SELECT id FROM messages WHERE position IN (SELECT value FROM json_each(?1)) UNION ALL
         SELECT id FROM tombstones WHERE deletion IN (SELECT value FROM json_each(?1)))`,
      JSON.stringify(positions),
    );
  }

  /** Removes some links whose message never came, once all the messages of their time are gone. */
  removePassed(upTo: number, share: number): boolean {
    const passed = `SELECT number FROM links WHERE position <= ?
      AND message_id NOT IN (SELECT id FROM messages) AND message_id NOT IN (SELECT id FROM tombstones) LIMIT ?`;
    const sql = `DELETE FROM links WHERE number IN (${passed})`;
    return this.database.run(sql, upTo, Math.ceil(STEP * share)) > 0;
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
}
