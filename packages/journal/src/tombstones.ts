import { type Database, literal, literals } from './database.js';

/** The ids of deleted messages. They keep a replay from bringing a text back, and a reader from losing its place. */
export class Tombstones {
  constructor(private readonly database: Database) {}

  /** The position of the message that deleted this id. */
  deletionOf(id: string): number | undefined {
    return this.database.number('SELECT deletion FROM tombstones WHERE id = ?', literal(id));
  }

  /** Whether any of these ids is deleted. */
  hasAny(ids: readonly string[]): boolean {
    const sql = 'SELECT 1 FROM json_each(?) AS asked JOIN tombstones ON tombstones.id = asked.value';
    return this.database.row(sql, literals(ids)) !== undefined;
  }

  /** Where the message stood. One that was never stored stands where its deletion does. */
  positionOf(id: string): number | undefined {
    return this.database.number('SELECT position FROM tombstones WHERE id = ?', literal(id));
  }

  /** Puts a tombstone in the place of a message, which need not be stored. */
  bury(id: string, deletion: number): void {
    this.database.run(
      `INSERT INTO tombstones VALUES (?1, ?2, ifnull((SELECT position FROM messages WHERE id = ?1), ?2))
       ON CONFLICT DO UPDATE SET deletion = ?2`,
      literal(id),
      deletion,
    );
    this.database.run('DELETE FROM messages WHERE id = ?', literal(id));
  }
}
