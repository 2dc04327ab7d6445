import { Clock } from './clock.js';
import { CursorTable } from './cursor-table.js';
import type { Database } from './database.js';
import { Expired } from './expired.js';
import { LinkTable } from './link-table.js';
import { MessageTable } from './message-table.js';
import { MessageWriter, type WrittenTables } from './message-writer.js';
import { ReactionTable } from './reaction-table.js';
import { SearchIndex } from './search-index.js';
import { Tombstones } from './tombstones.js';
import { Versions } from './versions.js';

/** The synchronous parts of an open journal, on which its services and the import are built. */
export interface Tables extends WrittenTables {
  readonly clock: Clock;
  readonly cursors: CursorTable;
  readonly writer: MessageWriter;
}

export function tablesOf(database: Database): Tables {
  const messages = new MessageTable(database);
  const reactions = new ReactionTable(database);
  const written = {
    database,
    messages,
    reactions,
    tombstones: new Tombstones(database),
    links: new LinkTable(database),
    index: new SearchIndex(database, messages),
    expired: new Expired(database),
    versions: new Versions(database, messages, reactions),
  };
  const writer = new MessageWriter(written);
  return { ...written, clock: new Clock(database), cursors: new CursorTable(database), writer };
}
