import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ChatError, createMessage, errorCode, type Restoring } from '@chat/api';
import type { Database } from './database.js';
import { standInForDetails, versionOf } from './format.js';
import { journalPath, openToRead, openToWrite } from './journal-file.js';
import { MessageTable, NO_DELETION } from './message-table.js';
import { readablePages } from './readable.js';
import { markRestored } from './restored.js';
import { copyJournal } from './snapshot.js';
import { type Tables, tablesOf } from './tables.js';

const GAP = 'Messages may be missing here: the hub was restored from a backup.';
const NO_JOURNAL =
  'The archive has no journal, so it brings back no messages. If it should, try another backup.';

/**
 * Makes the journal of a restored folder. If the replaced journal went on from the backup, it alone knows what has been
 * relayed and deleted since, so a copy of it takes the backup's place. Otherwise the backup's is made to send nothing twice.
 */
export function carryOver(restoring: Restoring): string[] {
  const { restored, replaced, deletions } = restoring;
  const lacking = existsSync(journalPath(restored)) ? [] : [NO_JOURNAL];
  const scratch = mkdtempSync(join(restored, 'journal-'));
  try {
    const { isContinued, report } = withJournal(restored, (backup) => {
      const kept = unlessUnreadable(
        () =>
          copyJournal(replaced, scratch) &&
          withJournal(scratch, (newer) => continues(newer, backup) && bringBack(backup, newer)),
      );
      return { isContinued: !!kept, report: kept || goOnFrom(backup, restoring) };
    });
    if (isContinued) renameSync(journalPath(scratch), journalPath(restored));
    withJournal(restored, ({ database, writer }) => {
      database.transaction(() => writer.append(deletions, 'sent'));
      database.exec('VACUUM journal');
    });
    return [...lacking, ...report];
  } catch (error) {
    if (errorCode(error) !== 'JOURNAL_DAMAGED') throw error;
    throw new ChatError('JOURNAL_DAMAGED', 'Its journal is damaged. Try another backup.', { cause: error });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function withJournal<T>(dataDir: string, work: (tables: Tables) => T): T {
  const { database, close } = openToWrite(dataDir);
  try {
    if (database.value('PRAGMA journal.quick_check(1)') !== 'ok')
      throw new ChatError('JOURNAL_DAMAGED', `${database.path} fails its check.`);
    return work(tablesOf(database));
  } finally {
    close();
  }
}

function unlessUnreadable<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (['JOURNAL_DAMAGED', 'JOURNAL_TOO_NEW'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

/** Whether it has, or has had, the backup's last message in the same place. */
function continues({ messages, tombstones }: Tables, backup: Tables): boolean {
  const head = backup.messages.head();
  const id = backup.messages.at(head)?.id;
  const position = id === undefined ? undefined : (messages.positionOf(id) ?? tombstones.positionOf(id));
  return position === head || messages.removedUpTo() >= head;
}

/** Gives the newer journal, as history, the messages that retention has taken from it since. */
function bringBack(backup: Tables, { database, messages, tombstones, writer }: Tables): string[] {
  const report = ['Newer messages and deletions are kept, and every channel goes on where it was.'];
  const removedUpTo = messages.removedUpTo();
  if (removedUpTo > backup.messages.head()) {
    const reason = "Retention has passed the backup's last message, and with that forgotten deletions";
    return [...report, `${reason}, so what it has removed is not brought back.`];
  }
  let count = 0;
  database.transaction(() => {
    for (const slice of backup.messages.slices({ after: 0, upTo: removedUpTo })) {
      for (const position of backup.messages.positions(slice)) {
        const message = messages.at(position) ? undefined : backup.messages.at(position);
        if (!message || tombstones.isDeleted(message.id) || !writer.addAt(position, message, 'imported'))
          continue;
        const storedAt = backup.database.number(
          'SELECT stored_at FROM messages WHERE position = ?',
          position,
        );
        database.run('UPDATE messages SET stored_at = ? WHERE position = ?', storedAt ?? 0, position);
        count++;
      }
    }
    if (count > 0) database.exec('DELETE FROM words; UPDATE progress SET indexed_up_to = 0');
  });
  return count > 0 ? [...report, `Messages that retention had removed are back: ${count}.`] : report;
}

/** What waited in the backup may have been sent since, and so may what the networks will give again. */
function goOnFrom(backup: Tables, { replaced }: Restoring): string[] {
  const { database, messages, cursors, writer } = backup;
  const salvaged = database.transaction(() => {
    const all = cursors.all();
    const after = Math.min(messages.head(), ...all.map((cursor) => cursor.after));
    for (const slice of messages.slices({ after, upTo: messages.head() }))
      messages.keepAsHistory(messages.positions(slice, NO_DELETION));
    // The broker counts anew what lies beyond `upTo`.
    for (const cursor of all) cursors.save({ ...cursor, upTo: cursor.after, waiting: 0 });
    const count = existsSync(journalPath(replaced)) ? salvage(journalPath(replaced), backup) : 0;
    markRestored(database);
    const rooms = new Set(all.flatMap((cursor) => cursor.rooms ?? []));
    const gaps = [...(rooms.size > 0 ? rooms : [undefined])].map((room) =>
      createMessage({ senderId: 'hub', sender: 'hub', kind: 'event', room, message: GAP }),
    );
    writer.append(gaps, 'sent');
    return count;
  });
  return [
    'No sound journal that went on from this backup was found, so the rooms are told of a gap.',
    'What waited then, and what was said until now, is kept as history and is not relayed.',
    salvaged > 0
      ? `Newer messages and deletions that could be read are kept: ${salvaged}.`
      : 'Messages that were deleted since may be back in the history.',
  ];
}

/** Adds what can be read of a journal that is damaged or was begun anew. Gives the number of messages. */
function salvage(path: string, { messages, writer }: Tables): number {
  // What is older has met retention here, and so may its deletion have.
  const oldest = messages.at(messages.first() ?? 0)?.time ?? 0;
  let count = 0;
  let database: Database | undefined;
  unlessUnreadable(() => {
    try {
      database = openToRead(path);
      if (versionOf(database) === 0) return;
      standInForDetails(database);
      for (const page of readablePages(new MessageTable(database))) {
        const newer = page.messages.filter(({ time, deletes }) => time >= oldest || deletes !== undefined);
        count += writer.append(newer, 'imported').filter(Boolean).length;
      }
    } finally {
      database?.close();
    }
  });
  return count;
}
