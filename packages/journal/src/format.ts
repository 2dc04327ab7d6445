import { ChatError } from '@chat/api';
import type { Database } from './database.js';
import { damaged } from './failure.js';

/** "CHAT", in the file's header. */
const APPLICATION_ID = 0x43484154;

/**
 * Step N turns version N into N + 1, and version 0 is an empty file. Add steps; never change one.
 * Users' text is stored as JSON string literals, because libsql cuts text at a NUL and replaces lone surrogates.
 * The tables of the search index, `words_N`, are made by search-index.ts as they are needed.
 */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE journal.messages (
     position  INTEGER PRIMARY KEY,
     stored_at INTEGER NOT NULL,
     imported  INTEGER NOT NULL,
     id        TEXT NOT NULL UNIQUE,
     time      INTEGER NOT NULL,
     room      TEXT NOT NULL,
     kind      TEXT NOT NULL,
     sender_id TEXT NOT NULL,
     sender    TEXT NOT NULL,
     message   TEXT NOT NULL
   );
   CREATE INDEX journal.messages_by_room ON messages (room);
   CREATE TABLE journal.cursors (id TEXT PRIMARY KEY, cursor TEXT NOT NULL) WITHOUT ROWID;
   CREATE TABLE journal.progress (indexed_up_to INTEGER NOT NULL, removed_up_to INTEGER NOT NULL);
   INSERT INTO progress VALUES (0, 0);
   PRAGMA journal.application_id = ${APPLICATION_ID};`,
];

/** The file's format version. Throws unless this release can use it. */
export function versionOf(database: Database, migrations: readonly string[] = MIGRATIONS): number {
  const version = database.number('PRAGMA journal.user_version') ?? 0;
  if (version === 0 && database.number('SELECT count(*) FROM journal.sqlite_schema') === 0) return 0;
  if (version < 1 || database.number('PRAGMA journal.application_id') !== APPLICATION_ID) {
    throw damaged(database.path, 'another program made it');
  }
  if (version <= migrations.length) return version;
  throw new ChatError(
    'JOURNAL_TOO_NEW',
    `${database.path} has format version ${version} and this release reads up to ${migrations.length}, so it is ` +
      'left as it is. Use the newer release, or move journal.db* out of the folder to begin a new journal.',
  );
}

/** Brings the file up to date, in one transaction. */
export function migrate(database: Database, migrations: readonly string[] = MIGRATIONS): void {
  const steps = migrations.slice(versionOf(database, migrations));
  if (steps.length === 0) return;
  database.transaction('power cut', () => {
    for (const step of steps) database.exec(step);
    database.exec(`PRAGMA journal.user_version = ${migrations.length}`);
  });
}
