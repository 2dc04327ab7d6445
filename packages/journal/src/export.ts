import { createWriteStream, existsSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { ChatError, describeError, errorCode } from '@chat/api';
import { standInForDetails, versionOf } from './format.js';
import { journalPath, openToRead } from './journal-file.js';
import { MessageTable } from './message-table.js';

/** How many positions are tried one by one where a page cannot be read. */
const SALVAGE = 1_000;

/** Writes what is stored now, oldest first, one JSON object a line. */
export async function exportMessages(dataDir: string, file = '-'): Promise<void> {
  const path = journalPath(dataDir);
  if (!existsSync(path)) {
    throw new ChatError('NO_JOURNAL', `There is no journal in ${dataDir}. Name the data folder with --data.`);
  }
  const database = openToRead(path);
  const unreadable = { count: 0 };
  try {
    standInForDetails(database);
    const text = versionOf(database) === 0 ? [] : pages(new MessageTable(database), unreadable);
    if (file === '-') await pipeline(text, process.stdout, { end: false });
    else await pipeline(text, createWriteStream(file, { flags: 'wx', mode: 0o600 }));
  } catch (error) {
    if (error instanceof ChatError) throw error;
    // The reader has had enough, as `head` does.
    if (errorCode(error) === 'EPIPE') return;
    const reason = errorCode(error) === 'EEXIST' ? 'it exists already' : describeError(error);
    throw new ChatError(
      'EXPORT_FAILED',
      `Cannot export to ${file === '-' ? 'standard output' : file}: ${reason}. Name a new file in a writable folder.`,
    );
  } finally {
    database.close();
  }
  if (unreadable.count === 0) return;
  throw new ChatError(
    'JOURNAL_DAMAGED',
    `${path} is damaged: up to ${unreadable.count} messages could not be read. All the others were exported.`,
  );
}

/** Each page is a read of its own, so a slow reader does not keep a running hub from tidying its log. */
function* pages(table: MessageTable, unreadable: { count: number }): Generator<string> {
  const head = table.head();
  for (let after = 0; after < head;) {
    try {
      const end = table.pageEnd(after, head) ?? head;
      yield table
        .positions({ after, upTo: end })
        .map((position) => lineAt(table, position))
        .join('');
      after = end;
    } catch (error) {
      if (errorCode(error) !== 'JOURNAL_DAMAGED') throw error;
      // One by one past the damage, to save all that can be saved.
      for (const end = Math.min(after + SALVAGE, head); after < end; after++) {
        const line = salvageLineAt(table, after + 1);
        if (line === undefined) unreadable.count++;
        else yield line;
      }
    }
  }
}

function lineAt(table: MessageTable, position: number): string {
  const message = table.at(position);
  return message ? `${JSON.stringify(message)}\n` : '';
}

function salvageLineAt(table: MessageTable, position: number): string | undefined {
  try {
    return lineAt(table, position);
  } catch {
    return undefined;
  }
}
