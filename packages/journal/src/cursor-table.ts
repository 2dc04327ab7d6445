import type { Cursor } from '@chat/api';
import { type Database, literal } from './database.js';

/** Where each durable listener stands. The methods that write are part of a transaction. */
export class CursorTable {
  constructor(private readonly database: Database) {}

  all(): Cursor[] {
    return this.database.list<Cursor>('SELECT cursor FROM cursors');
  }

  save(cursor: Cursor): void {
    this.database.run('REPLACE INTO cursors VALUES (?, ?)', literal(cursor.id), JSON.stringify(cursor));
  }

  remove(id: string): void {
    this.database.run('DELETE FROM cursors WHERE id = ?', literal(id));
  }
}
