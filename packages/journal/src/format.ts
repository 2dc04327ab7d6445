import { ChatError, describeError, errorCode } from '@chat/api';
import { type Database, MIB } from './database.js';
import { damaged } from './failure.js';

/** "CHAT", in the file's header. */
const APPLICATION_ID = 0x43484154;

/** In format 1, the optional fields of the messages are in a table of their own. */
const DETAILS = '(position INTEGER PRIMARY KEY, replaces, deletes, fields)';

const FORMAT_1 = `
  CREATE TABLE journal.messages (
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
  PRAGMA journal.application_id = ${APPLICATION_ID};`;

/** A file of format 1 may lack the tables that are made IF NOT EXISTS. */
const FORMAT_2 = `
  -- The optional fields of a message as a JSON object, and the ids of the messages that it refers to.
  ALTER TABLE messages ADD COLUMN fields TEXT;
  ALTER TABLE messages ADD COLUMN replaces TEXT;
  ALTER TABLE messages ADD COLUMN deletes TEXT;
  ALTER TABLE messages ADD COLUMN reacts_to TEXT;
  ALTER TABLE messages ADD COLUMN quotes TEXT;
  ALTER TABLE messages ADD COLUMN copy_of TEXT;
  CREATE TABLE IF NOT EXISTS journal.details ${DETAILS};
  UPDATE messages SET (fields, replaces, deletes) =
    (SELECT fields, replaces, deletes FROM details WHERE position = messages.position)
    WHERE position IN (SELECT position FROM details);
  DROP TABLE details;
  CREATE INDEX journal.edits ON messages (replaces) WHERE replaces NOT NULL;
  CREATE INDEX journal.edits_with_files ON messages (replaces)
    WHERE replaces NOT NULL AND fields -> 'attachments' NOT NULL;
  CREATE INDEX journal.reacting ON messages (reacts_to) WHERE reacts_to NOT NULL;
  CREATE INDEX journal.quoting ON messages (quotes) WHERE quotes NOT NULL;
  CREATE INDEX journal.copies ON messages (copy_of) WHERE copy_of NOT NULL;

  -- The reactions that stand. The position is that of the message which made one.
  CREATE TABLE journal.reactions (
    position INTEGER PRIMARY KEY REFERENCES messages ON DELETE CASCADE,
    target   TEXT NOT NULL,
    emoji    TEXT NOT NULL,
    who      TEXT NOT NULL
  );
  CREATE INDEX journal.reactions_by_target ON reactions (target);

  -- What is left of a deleted message, for as long as its deletion is kept.
  CREATE TABLE IF NOT EXISTS journal.tombstones (
    id        TEXT PRIMARY KEY,
    deletion  INTEGER NOT NULL REFERENCES messages ON DELETE CASCADE,
    position  INTEGER NOT NULL
  ) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS journal.tombstones_by_deletion ON tombstones (deletion);

  -- In format 1 the values are part of an index, which must hold no words: see leftovers.ts.
  CREATE TABLE IF NOT EXISTS journal.endpoint_values (endpoint, key, value);
  CREATE TABLE journal.channel_values (
    endpoint TEXT NOT NULL,
    key      TEXT NOT NULL,
    value    TEXT NOT NULL,
    UNIQUE (endpoint, key)
  );
  INSERT INTO channel_values SELECT * FROM endpoint_values;
  DROP TABLE endpoint_values;

  -- The position is the next free one at the time when the link was made.
  CREATE TABLE IF NOT EXISTS journal.links (
    number     INTEGER PRIMARY KEY,
    position   INTEGER NOT NULL,
    stored_at  INTEGER NOT NULL,
    endpoint   TEXT NOT NULL,
    message_id TEXT NOT NULL,
    remote_id  TEXT NOT NULL,
    note       TEXT,
    detail     TEXT,
    UNIQUE (message_id, endpoint, remote_id)
  );
  CREATE INDEX IF NOT EXISTS journal.links_by_post ON links (remote_id, endpoint);
  DROP INDEX IF EXISTS links_by_position;

  -- One row of JSON: see clock.ts.
  CREATE TABLE IF NOT EXISTS journal.clock (one INTEGER PRIMARY KEY, saved TEXT NOT NULL);

  -- See search-index.ts and sieves.ts.
  CREATE TABLE journal.words (
    position INTEGER PRIMARY KEY REFERENCES messages ON DELETE CASCADE,
    text     TEXT NOT NULL,
    edited   TEXT
  );
  CREATE TABLE journal.sieves (block INTEGER PRIMARY KEY, bits BLOB);
  CREATE INDEX journal.blank_sieves ON sieves (block) WHERE bits IS NULL;
  INSERT INTO sieves SELECT DISTINCT position / 512, NULL FROM messages;
  CREATE TRIGGER journal.words_deleted AFTER DELETE ON words
    BEGIN UPDATE sieves SET bits = NULL WHERE block = old.position / 512 AND bits NOT NULL; END;
  DROP TABLE IF EXISTS unpurged;

  -- Tells the store of files what has gone: a message that retention took, or [message, file] that an edit did.
  -- A file that its store has not asked about within 10,000 more waits for its age instead.
  CREATE TABLE journal.expired (number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE);
  CREATE TRIGGER journal.expired_added AFTER INSERT ON expired
    BEGIN DELETE FROM expired WHERE number <= new.number - 10000; END;
  ALTER TABLE progress ADD COLUMN expired_before INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE progress ADD COLUMN restored_at INTEGER NOT NULL DEFAULT 0;
  -- See retention.ts.
  ALTER TABLE progress ADD COLUMN grace_bytes REAL NOT NULL DEFAULT 0;
  ALTER TABLE progress ADD COLUMN grace_until INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE progress DROP COLUMN indexed_up_to;

  -- In format 1 the link of a reply has the words that it quotes, which would outlast their deletion. The engine now keeps
  -- a mark in their place, and files the reply under the quoted message.
  CREATE TABLE main.replies AS SELECT number FROM links
    WHERE iif(json_valid(note ->> '$'), note ->> '$' ->> '$.around[0]', '') <> '';
  INSERT OR IGNORE INTO links
    SELECT NULL, links.position, links.stored_at, json_quote((endpoint ->> '$') || ' notes'),
      json_quote('quoted ' || (fields ->> 'replyTo')), message_id, NULL, '""'
    FROM replies JOIN links USING (number) JOIN messages ON id = message_id WHERE fields ->> 'replyTo' NOT NULL;
  UPDATE links SET note = json_quote('' || json_set(note ->> '$', '$.around[0]', 're')) WHERE number IN replies;
  DROP TABLE main.replies;`;

/** Shares out among the messages what the file has grown by, and a generous guess at the search index that is to come. */
const SET_GRACE = `UPDATE progress SET (grace_bytes, grace_until) = (
  SELECT ifnull(? / count(*) + 1.5 * avg(octet_length(sender) + octet_length(message) + 20), 0),
    ifnull(max(position), 0) + count(*) FROM messages)`;

/** Step N turns version N into N + 1, and version 0 is an empty file. Add steps; never change one. */
export const MIGRATIONS: readonly string[] = [FORMAT_1, FORMAT_2];

/** Lets a reader, which changes nothing in a file, query the messages of format 1 as those of format 2. */
export function readFormat1(database: Database): void {
  if (has(database, 'messages', 'fields')) return;
  if (!has(database, 'details', 'fields')) database.exec(`CREATE TABLE main.details ${DETAILS}`);
  database.exec(
    'CREATE TEMP VIEW messages AS SELECT * FROM journal.messages LEFT JOIN details USING (position)',
  );
}

/** The file's format version. Throws unless this release can use it. */
export function versionOf(database: Database, migrations = MIGRATIONS): number {
  const version = database.pragma('user_version');
  if (version === 0 && database.number('SELECT count(*) FROM journal.sqlite_schema') === 0) return 0;
  if (version < 1 || database.pragma('application_id') !== APPLICATION_ID) {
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
export function migrate(database: Database, migrations = MIGRATIONS): void {
  const version = versionOf(database, migrations);
  if (version === 2 && !has(database, 'progress', 'grace_until')) {
    throw new ChatError(
      'JOURNAL_TOO_NEW',
      `${database.path} has the tables of an unreleased build, so it is left as it is. ` +
        'Run "export", move journal.db* out of the folder, and run "import".',
    );
  }
  if (version === migrations.length) return;
  const before = database.usedBytes();
  try {
    database.transaction(() => {
      // Format 1 has a full-text table for every 50,000 messages.
      const numbers =
        "SELECT substr(name, 7) FROM journal.sqlite_schema WHERE name GLOB 'words_*' AND type = 'table' AND rootpage = 0";
      for (const number of database.list(numbers)) database.exec(`DROP TABLE words_${number}`);
      for (const step of migrations.slice(version)) database.exec(step);
      if (version === 1) database.run(SET_GRACE, database.usedBytes() - before);
      database.exec(`PRAGMA journal.user_version = ${migrations.length}`);
    });
  } catch (error) {
    if (version === 0 || errorCode(error) !== 'JOURNAL_UNAVAILABLE') throw error;
    throw new ChatError(
      'JOURNAL_UNAVAILABLE',
      `${database.path} cannot be moved to the new format (${describeError((error as Error).cause)}), and is as it was. ` +
        `Check that its disk has ${Math.ceil((2 * before) / MIB)} MiB free, and restart the hub.`,
    );
  }
}

function has(database: Database, table: string, column: string): boolean {
  const sql = "SELECT 1 FROM pragma_table_info(? ->> '$', 'journal') WHERE name = ? ->> '$'";
  return database.number(sql, table, column) === 1;
}
