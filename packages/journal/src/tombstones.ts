import { AMONG, type Database } from './database.js';

/** A condition for `MessageTable`: no deletion of this message, or of the one that it belongs to, is on its way. */
export const NOT_DOOMED =
  '(deletes NOT NULL OR id NOT IN doomed AND coalesce(replaces, reacts_to, id) NOT IN doomed)';

/** The ids of deleted messages. They keep a replay from bringing a text back, and a reader from losing its place. */
export class Tombstones {
  constructor(private readonly database: Database) {
    // The ids whose deletions the broker holds and has yet to commit. It is in memory, so a full disk is no hindrance.
    database.exec('CREATE TABLE main.doomed (id TEXT PRIMARY KEY) WITHOUT ROWID');
  }

  expect(id: string): void {
    if (!this.isDeleted(id)) this.database.run('INSERT INTO doomed VALUES (?)', id);
  }

  /** Also if the deletion is only expected. */
  isDeleted(id: string): boolean {
    return this.database.number('SELECT ?1 IN doomed OR ?1 IN (SELECT id FROM tombstones)', id) === 1;
  }

  /** The position of the message that deleted this id. */
  deletionOf(id: string | undefined): number | undefined {
    return this.database.number('SELECT deletion FROM tombstones WHERE id = ?', id);
  }

  hasAny(ids: readonly string[]): boolean {
    return (
      this.database.number('SELECT 1 FROM json_each(?) WHERE value IN (SELECT id FROM tombstones)', ids) === 1
    );
  }

  /** Where the message stood. One that was never stored stands where its deletion does. */
  positionOf(id: string): number | undefined {
    return this.database.number('SELECT position FROM tombstones WHERE id = ?', id);
  }

  /** Part of a transaction. Puts tombstones in the place of messages, which need not be stored. */
  bury(ids: readonly string[], deletion: number): void {
    const sql = `INSERT INTO tombstones
      SELECT value, ?2, ifnull((SELECT position FROM messages WHERE id = value), ?2) FROM json_each(?1) WHERE true
      ON CONFLICT DO UPDATE SET deletion = ?2`;
    this.database.run(sql, ids, deletion);
    for (const table of ['messages', 'doomed'])
      this.database.run(`DELETE FROM ${table} WHERE id ${AMONG}`, ids);
    this.database.run(`UPDATE links SET note = NULL WHERE message_id ${AMONG}`, ids);
  }
}
