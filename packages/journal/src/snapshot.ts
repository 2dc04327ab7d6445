import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Deletion } from '@chat/api';
import { checkWhole, journalPath, LOCK_FILE, openToRead, openToWrite } from './journal-file.js';
import { Tables } from './tables.js';

/**
 * Copies the journal as it is at one moment, and carries out in the copy the deletions that wait. It only reads, so a hub
 * goes on writing. False if there is no journal.
 */
export function snapshot(dataDir: string, into: string, deletions: readonly Deletion[]): boolean {
  const database = existsSync(journalPath(dataDir)) && openToRead(journalPath(dataDir));
  if (!database) return false;
  try {
    // SQLite would try to give the view of `readFormat1` the table's index.
    database.exec('DROP VIEW IF EXISTS temp.messages');
    // It copies rows and not pages, so nothing that was erased comes along.
    database.run("VACUUM journal INTO ? ->> '$'", journalPath(into));
  } finally {
    database.close();
  }
  if (deletions.length > 0) carryOut(into, deletions);
  rmSync(join(into, LOCK_FILE), { force: true });
  return true;
}

/** Applies deletions to a journal that no hub uses, and leaves no trace of what they erase. */
export function carryOut(dataDir: string, deletions: readonly Deletion[]): void {
  withJournal(dataDir, ({ database, writer }) => {
    database.transaction(() => writer.append(deletions, 'sent'));
    database.exec('VACUUM journal');
  });
}

/** Opens a journal that no hub uses for the time of some work. It must be sound throughout. */
export function withJournal<T>(dataDir: string, work: (tables: Tables) => T): T {
  const database = openToWrite(dataDir);
  try {
    checkWhole(database);
    return work(new Tables(database));
  } finally {
    database.close();
  }
}
