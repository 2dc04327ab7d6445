import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ChatError, createMessage, errorCode, type Restoring } from '@chat/api';
import { journalPath, openToRead } from './journal-file.js';
import { IN_SLICE, MessageTable } from './message-table.js';
import { readablePages, unlessUnreadable } from './readable.js';
import { carryOut, snapshot, withJournal } from './snapshot.js';
import type { Tables } from './tables.js';

const GAP = 'Messages may be missing here: the hub was restored from a backup.';
const NO_JOURNAL =
  'The archive has no journal, so it brings back no messages. If it should, try another backup.';

/**
 * Makes the journal of a restored folder. If the replaced journal went on from the backup, it alone knows what has been
 * relayed and deleted since, so a copy of it takes the backup's place. Otherwise the backup's is made to send nothing twice.
 */
export function carryOver({ restored, replaced, deletions }: Restoring): string[] {
  const lacking = existsSync(journalPath(restored)) ? [] : [NO_JOURNAL];
  const scratch = mkdtempSync(join(restored, 'journal-'));
  try {
    const { isContinued, report } = withJournal(restored, (backup) => {
      const kept = unlessUnreadable(
        () =>
          snapshot(replaced, scratch, []) &&
          withJournal(scratch, (newer) => continues(newer, backup) && bringBack(backup, newer)),
      );
      return { isContinued: !!kept, report: kept || goOnFrom(backup, replaced) };
    });
    if (isContinued) renameSync(journalPath(scratch), journalPath(restored));
    carryOut(restored, deletions);
    return [...lacking, ...report];
  } catch (error) {
    if (errorCode(error) !== 'JOURNAL_DAMAGED') throw error;
    throw new ChatError('JOURNAL_DAMAGED', 'Its journal is damaged. Try another backup.', { cause: error });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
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
function bringBack(backup: Tables, { database, messages, index, writer }: Tables): string[] {
  const report = ['Newer messages and deletions are kept, and every channel goes on where it was.'];
  const removedUpTo = messages.removedUpTo();
  if (removedUpTo > backup.messages.head()) {
    const reason = "Retention has passed the backup's last message, and with that forgotten deletions";
    return [...report, `${reason}, so what it has removed is not brought back.`];
  }
  const sql = `SELECT json_array(position, stored_at) FROM messages WHERE ${IN_SLICE} ORDER BY position`;
  let count = 0;
  for (const slice of backup.messages.slices({ after: 0, upTo: removedUpTo })) {
    database.transaction(() => {
      index.sieves.blank(slice);
      for (const [position, storedAt] of backup.database.list<[number, number]>(
        sql,
        slice.after,
        slice.upTo,
      )) {
        const message = messages.at(position) ? undefined : backup.messages.at(position);
        if (message && writer.addAt(position, message, 'imported', storedAt)) count++;
      }
    });
  }
  return count > 0 ? [...report, `Messages that retention had removed are back: ${count}.`] : report;
}

/** What waited in the backup may have been sent since, and so may what the networks will give again. */
function goOnFrom(backup: Tables, replaced: string): string[] {
  const { database, messages, writer } = backup;
  const salvaged = database.transaction(() => {
    const all = backup.cursors();
    const after = Math.min(messages.head(), ...all.map((cursor) => cursor.after));
    database.run('UPDATE messages SET imported = 1 WHERE position > ? AND deletes IS NULL', after);
    // The broker counts anew what lies beyond `upTo`.
    for (const cursor of all) backup.saveCursor({ ...cursor, upTo: cursor.after, waiting: 0 });
    const count = existsSync(journalPath(replaced)) ? salvage(journalPath(replaced), backup) : 0;
    database.run('UPDATE progress SET restored_at = ?', Date.now());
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
  unlessUnreadable(() => {
    const database = openToRead(path);
    try {
      for (const [page = []] of database ? readablePages(new MessageTable(database)) : []) {
        const newer = page.filter(({ time, deletes }) => time >= oldest || deletes !== undefined);
        count += writer.append(newer, 'imported').filter(Boolean).length;
      }
    } finally {
      database?.close();
    }
  });
  return count;
}
