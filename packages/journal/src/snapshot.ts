import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Deletion } from '@chat/api';
import { versionOf } from './format.js';
import { journalPath, LOCK_FILE, openToRead, openToWrite } from './journal-file.js';
import { tablesOf } from './tables.js';

/** Copies the journal as it is at one moment. It only reads, so a hub goes on writing. False if there is none. */
export function copyJournal(dataDir: string, into: string): boolean {
  if (!existsSync(journalPath(dataDir))) return false;
  const database = openToRead(journalPath(dataDir));
  try {
    if (versionOf(database) === 0) return false;
    // It copies rows and not pages, so nothing that was erased comes along.
    database.run('VACUUM journal INTO ?', journalPath(into));
    return true;
  } finally {
    database.close();
  }
}

/** The same, with the deletions that wait carried out. */
export function snapshot(dataDir: string, into: string, deletions: readonly Deletion[]): void {
  if (!copyJournal(dataDir, into) || deletions.length === 0) return;
  const { database, close } = openToWrite(into);
  try {
    const { writer } = tablesOf(database);
    database.transaction(() => writer.append(deletions, 'sent'));
    database.exec('VACUUM journal');
  } finally {
    close();
  }
  rmSync(join(into, LOCK_FILE));
}
