import { Clock } from './clock.js';
import { CursorTable } from './cursor-table.js';
import type { Database } from './database.js';
import { Expired } from './expired.js';
import { LinkTable } from './link-table.js';
import { MessageTable } from './message-table.js';
import { MessageWriter } from './message-writer.js';
import { SearchIndex } from './search-index.js';
import { Tombstones } from './tombstones.js';

/** The synchronous parts of an open journal, on which its services and the import are built. */
export interface Tables {
  readonly database: Database;
  readonly clock: Clock;
  readonly messages: MessageTable;
  readonly tombstones: Tombstones;
  readonly links: LinkTable;
  readonly index: SearchIndex;
  readonly writer: MessageWriter;
  readonly cursors: CursorTable;
  readonly expired: Expired;
}

export function tablesOf(database: Database): Tables {
  const clock = new Clock(database);
  const messages = new MessageTable(database);
  const tombstones = new Tombstones(database);
  const links = new LinkTable(database);
  const index = new SearchIndex(database, messages);
  const writer = new MessageWriter(database, messages, tombstones, links);
  const cursors = new CursorTable(database);
  const expired = new Expired(database);
  return { database, clock, messages, tombstones, links, index, writer, cursors, expired };
}
