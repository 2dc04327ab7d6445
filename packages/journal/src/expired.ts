import { type Database, literal } from './database.js';
import { AMONG } from './message-table.js';

/** A file that its store has not asked about by then waits for its age instead. */
const MOST_IDS = 10_000;

/**
 * What retention and edits have removed, so that the files can follow. That a message is missing proves nothing: the
 * journal may be new, or an old backup. The methods that write are part of a transaction.
 */
export class Expired {
  constructor(private readonly database: Database) {}

  has(id: string, since: number): boolean {
    const sql = 'SELECT 1 FROM progress WHERE ? < expired_before OR ? IN (SELECT id FROM expired)';
    return this.database.row(sql, since, literal(id)) !== undefined;
  }

  hasFile(id: string, fileId: string): boolean {
    return (
      this.database.row('SELECT 1 FROM expired WHERE id = ?', JSON.stringify([id, fileId])) !== undefined
    );
  }

  /** Notes that a message has lost a file. */
  addFile(id: string, fileId: string): void {
    this.database.run('REPLACE INTO expired (id) VALUES (?)', JSON.stringify([id, fileId]));
    this.#trim();
  }

  /** Notes those with files among messages that are about to be removed. */
  add(positions: readonly number[]): void {
    this.database.run(
      `REPLACE INTO expired (id) SELECT id FROM messages JOIN details USING (position)
       WHERE ${AMONG} AND fields -> 'attachments' NOT NULL`,
      JSON.stringify(positions),
    );
    this.#trim();
  }

  /** Notes that all from before this time is too old to keep. */
  addBefore(time: number): void {
    this.database.run('UPDATE progress SET expired_before = ?', time);
  }

  #trim(): void {
    this.database.run('DELETE FROM expired WHERE number <= (SELECT max(number) FROM expired) - ?', MOST_IDS);
  }
}
