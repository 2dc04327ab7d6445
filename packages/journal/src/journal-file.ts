import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  mkdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { ChatError, errorCode } from '@chat/api';
import Libsql from 'libsql';
import { Database } from './database.js';
import { damaged, explain } from './failure.js';
import { migrate, versionOf } from './format.js';

/** A file up to this size is checked whole at each start. In a larger one, damage shows when it is read. */
const CHECKED_BYTES = 4 * 1024 * 1024;
const OWNER_ONLY = 0o600;
export const LOCK_FILE = 'journal.lock';

export function journalPath(dataDir: string): string {
  return join(dataDir, 'journal.db');
}

/** Opens a journal without changing it, also beside a running hub or on a read-only disk. */
export function openToRead(path: string): Database {
  if (existsSync(`${path}-wal`)) return new Database(path, 'mode=ro');
  // A reader needs SQLite's two side files, and only one that may write removes them afterwards.
  return new Database(path, isWritable(path) && isWritable(dirname(path)) ? 'mode=rw' : 'immutable=1');
}

/** Locks the data folder, and opens its journal, which is created or migrated if need be. */
export function openToWrite(dataDir: string): { database: Database; close: () => void } {
  const path = journalPath(dataDir);
  let lock: Libsql.Database | undefined;
  let database: Database | undefined;
  const close = (): void => {
    try {
      database?.close();
    } finally {
      lock?.close();
    }
  };
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    lock = lockFolder(dataDir);
    create(path);
    check(path);
    // SQLite would open a write-protected file for reading, and stay so after the protection is lifted.
    accessSync(path, constants.W_OK);
    for (const file of [path, `${path}-wal`, `${path}-shm`]) makePrivate(file);
    database = new Database(path, 'mode=rw', () => markDamaged(path));
    // This counts only before the first page is written.
    if (statSync(path).size === 0) database.exec('PRAGMA journal.auto_vacuum = INCREMENTAL');
    // NORMAL leaves the sync after a commit to `Database.sync`.
    database.exec('PRAGMA journal.journal_mode = WAL; PRAGMA journal.synchronous = NORMAL');
    database.exec('PRAGMA journal.secure_delete = ON');
    // A crash may have left a log that fills the disk, or that holds deleted words.
    database.checkpoint('TRUNCATE');
    migrate(database);
    database.checkpoint('TRUNCATE');
    return { database, close };
  } catch (error) {
    close();
    throw explain(path, error);
  }
}

/** Node has no file locks, but SQLite has, and the system releases them when the process ends in any way. */
export function lockFolder(dataDir: string): Libsql.Database {
  const path = join(dataDir, LOCK_FILE);
  create(path);
  accessSync(path, constants.W_OK);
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
  const { size } = statSync(path);
  // SQLite would take it for an empty file.
  if (size === 1) throw damaged(path, 'it has one byte');
  // A new file does not inherit the mark of one that was moved away.
  if (size === 0) rmSync(markOf(path), { force: true });
  if (existsSync(markOf(path))) throw damaged(path, 'an earlier run found that, and left journal.db-damaged');
  const database = openToRead(path);
  try {
    if (versionOf(database) === 0 || size > CHECKED_BYTES) return;
    if (database.value('PRAGMA journal.quick_check(1)') !== 'ok') throw damaged(path, 'it fails its check');
  } finally {
    database.close();
  }
}

function markOf(path: string): string {
  return `${path}-damaged`;
}

/** The next start would not find the damage again before it writes. */
function markDamaged(path: string): void {
  try {
    create(markOf(path));
  } catch {
    // The damage is the error to report, and a disk that takes no empty file takes no messages either.
  }
}

/** Never opens a file that exists: closing it would drop the locks that SQLite holds on it in this process. */
function create(path: string): void {
  try {
    writeFileSync(path, '', { flag: 'wx', mode: OWNER_ONLY });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
}

function makePrivate(path: string): void {
  try {
    chmodSync(path, OWNER_ONLY);
  } catch (error) {
    // A side file may be absent, and FAT has no modes.
    if (!['ENOENT', 'EPERM', 'ENOTSUP'].includes(errorCode(error) ?? '')) throw error;
  }
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
