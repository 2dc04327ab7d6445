import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { ChatError, errorCode } from '@chat/api';
import Libsql from 'libsql';
import { Database } from './database.js';
import { damaged, explain } from './failure.js';
import { migrate, readFormat1, versionOf } from './format.js';

/** A file up to this size is checked whole at each start. In a larger one, damage shows when it is read. */
const CHECKED_BYTES = 4 * 1024 * 1024;
const OWNER_ONLY = 0o600;
export const LOCK_FILE = 'journal.lock';

export function journalPath(dataDir: string): string {
  return join(dataDir, 'journal.db');
}

/** Opens a journal without changing it, also beside a running hub or on a read-only disk. Undefined if it is empty. */
export function openToRead(path: string): Database | undefined {
  const isWritable = [path, dirname(path)].every((one) =>
    attempt(() => fs.accessSync(one, fs.constants.W_OK)),
  );
  // A reader needs SQLite's two side files, and only one that may write removes them afterwards.
  const alone = isWritable ? 'mode=rw' : 'immutable=1';
  const database = new Database(path, fs.existsSync(`${path}-wal`) ? 'mode=ro' : alone);
  let version = 0;
  try {
    version = versionOf(database);
    if (version > 0) readFormat1(database);
    return version === 0 ? undefined : database;
  } finally {
    if (version === 0) database.close();
  }
}

/** Locks the data folder until the result is closed, and opens its journal, which is created or migrated if need be. */
export function openToWrite(dataDir: string): Database {
  const path = journalPath(dataDir);
  let lock: Libsql.Database | undefined;
  let database: Database | undefined;
  try {
    fs.mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    lock = lockFolder(dataDir);
    create(path);
    check(path);
    // SQLite would open a write-protected file for reading, and stay so after the protection is lifted.
    fs.accessSync(path, fs.constants.W_OK);
    // A side file may be absent, and FAT has no modes.
    for (const file of [path, `${path}-wal`, `${path}-shm`])
      attempt(() => fs.chmodSync(file, OWNER_ONLY), ['ENOENT', 'EPERM', 'ENOTSUP']);
    // The next start would not find damage again before it writes. A disk that takes no mark takes no messages either.
    const foundDamaged = (): void => void attempt(() => create(markOf(path)));
    database = new Database(path, 'mode=rw', { foundDamaged, closed: () => lock?.close() });
    // This counts only before the first page is written.
    if (fs.statSync(path).size === 0) database.exec('PRAGMA journal.auto_vacuum = INCREMENTAL');
    // NORMAL leaves the sync after a commit to `Database.sync`.
    database.exec('PRAGMA journal.journal_mode = WAL; PRAGMA journal.synchronous = NORMAL');
    database.exec('PRAGMA journal.secure_delete = ON');
    // A crash may have left a log that fills the disk, or that holds deleted words.
    database.checkpoint('TRUNCATE');
    migrate(database);
    database.checkpoint('TRUNCATE');
    return database;
  } catch (error) {
    (database ?? lock)?.close();
    throw explain(path, error);
  }
}

/** Node has no file locks, but SQLite has, and the system releases them when the process ends in any way. */
export function lockFolder(dataDir: string): Libsql.Database {
  const path = join(dataDir, LOCK_FILE);
  create(path);
  fs.accessSync(path, fs.constants.W_OK);
  // The wait settles a tie between two hubs that start at once.
  const lock = new Libsql(path, { timeout: 100 });
  try {
    lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    return lock;
  } catch (error) {
    lock.close();
    if (errorCode(error) !== 'SQLITE_BUSY') throw explain(path, error);
    throw new ChatError(
      'DATA_IN_USE',
      `${dataDir} is in use by another hub, an import or a restore. Stop that one first, or choose another folder with --data.`,
    );
  }
}

function check(path: string): void {
  const { size } = fs.statSync(path);
  // SQLite would take it for an empty file.
  if (size === 1) throw damaged(path, 'it has one byte');
  // A new file does not inherit the mark of one that was moved away.
  if (size === 0) fs.rmSync(markOf(path), { force: true });
  if (fs.existsSync(markOf(path)))
    throw damaged(path, 'an earlier run found that, and left journal.db-damaged');
  const database = openToRead(path);
  try {
    if (database && size <= CHECKED_BYTES) checkWhole(database);
  } finally {
    database?.close();
  }
}

/** Throws unless all of the file is sound. */
export function checkWhole(database: Database): void {
  if (database.value('PRAGMA journal.quick_check(1)') !== 'ok')
    throw damaged(database.path, 'it fails its check');
}

function markOf(path: string): string {
  return `${path}-damaged`;
}

/** Never opens a file that exists: closing it would drop the locks that SQLite holds on it in this process. */
function create(path: string): void {
  attempt(() => fs.writeFileSync(path, '', { flag: 'wx', mode: OWNER_ONLY }), ['EEXIST']);
}

/** Whether the work succeeds. If codes are given, only those failures are harmless. */
function attempt(work: () => void, harmless?: readonly string[]): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (harmless?.includes(errorCode(error) ?? '') === false) throw error;
    return false;
  }
}
