import type { Cursor } from '@chat/api';
import { Clock } from './clock.js';
import type { Database } from './database.js';
import { MessageTable } from './message-table.js';
import { MessageWriter } from './message-writer.js';
import { SearchIndex } from './search-index.js';
import { Tombstones } from './tombstones.js';
import { Turns } from './turns.js';

/** The parts of an open journal, on which its services and its subcommands are built. */
export class Tables {
  readonly turns = new Turns();
  readonly clock: Clock;
  readonly messages: MessageTable;
  readonly tombstones: Tombstones;
  readonly index: SearchIndex;
  readonly writer: MessageWriter;
  /** While a commit waits for the disk, the last position before its messages. */
  syncedUpTo = Infinity;

  constructor(readonly database: Database) {
    this.clock = new Clock(database);
    this.messages = new MessageTable(database);
    this.tombstones = new Tombstones(database);
    this.index = new SearchIndex(database, this.messages);
    this.writer = new MessageWriter(database, this.messages, this.tombstones, this.index);
  }

  cursors(): Cursor[] {
    return this.database.list<Cursor>('SELECT cursor FROM cursors');
  }

  /** Part of a transaction. */
  saveCursor(cursor: Cursor): void {
    this.database.run(
      'INSERT INTO cursors VALUES (?, ?) ON CONFLICT DO UPDATE SET cursor = ?2',
      cursor.id,
      cursor,
    );
  }
}
