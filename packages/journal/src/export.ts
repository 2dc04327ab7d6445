import { createWriteStream, existsSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { ChatError, describeError, errorCode } from '@chat/api';
import { versionOf } from './format.js';
import { journalPath, openToRead } from './journal-file.js';
import { MessageTable } from './message-table.js';

/** Writes what is stored now, oldest first, one JSON object a line. */
export async function exportMessages(dataDir: string, file = '-'): Promise<void> {
  const path = journalPath(dataDir);
  if (!existsSync(path)) {
    throw new ChatError('NO_JOURNAL', `There is no journal in ${dataDir}. Name the data folder with --data.`);
  }
  const database = openToRead(path);
  try {
    const text = versionOf(database) === 0 ? [] : pages(new MessageTable(database));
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
}

/** Each page is a read of its own, so a slow reader does not keep a running hub from tidying its log. */
function* pages(table: MessageTable): Generator<string> {
  const head = table.head();
  for (let after = 0, end; (end = table.pageEnd(after, head)) !== undefined; after = end) {
    const page = table.select('messages WHERE position > ? AND position <= ? ORDER BY position', after, end);
    yield page.map(({ message }) => `${JSON.stringify(message)}\n`).join('');
  }
}
