import { createWriteStream, existsSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import {
  ChatError,
  type ChatMessage,
  type Deletion,
  describeError,
  errorCode,
  remainsOf,
  type SubcommandContext,
} from '@chat/api';
import { standInForDetails, versionOf } from './format.js';
import { journalPath, openToRead } from './journal-file.js';
import { MessageTable } from './message-table.js';
import { type ReadablePage, readablePages } from './readable.js';
import { withoutQuote } from './without.js';

/** Writes what is stored now, oldest first, one JSON object a line. */
export async function exportMessages(
  { dataDir, keptData, progress }: SubcommandContext,
  file = '-',
): Promise<void> {
  const path = journalPath(dataDir);
  if (!existsSync(path)) {
    throw new ChatError('NO_JOURNAL', `There is no journal in ${dataDir}. Name the data folder with --data.`);
  }
  const waiting = (await keptData()).flatMap((one) => one.waitingDeletions?.(dataDir) ?? []);
  const database = openToRead(path);
  const unreadable = { count: 0 };
  const read = (page: ReadablePage): void => {
    unreadable.count += page.unreadable;
    if (file !== '-' || !process.stdout.isTTY) progress(`Exporting: ${Math.floor(page.share * 100)}%`);
  };
  try {
    standInForDetails(database);
    const text = versionOf(database) === 0 ? [] : linesOf(new MessageTable(database), waiting, read);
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
    progress();
  }
  if (unreadable.count === 0) return;
  throw new ChatError(
    'JOURNAL_DAMAGED',
    `${path} is damaged: up to ${unreadable.count} messages could not be read. All the others were exported.`,
  );
}

/** The deletions that wait come last, so that an import carries them out too. */
function* linesOf(
  table: MessageTable,
  waiting: readonly Deletion[],
  read: (page: ReadablePage) => void,
): Generator<string> {
  const deleted = new Set<string | undefined>(waiting.map(({ deletes }) => deletes));
  const lineOf = (message: ChatMessage): string => {
    const whole = deleted.size > 0 && deleted.has(table.quotedBy(message)) ? withoutQuote(message) : message;
    const remains = remainsOf(whole, (id) => deleted.has(id));
    return remains ? `${JSON.stringify(remains)}\n` : '';
  };
  for (const page of readablePages(table)) {
    read(page);
    yield page.messages.map(lineOf).join('');
  }
  yield waiting.map(lineOf).join('');
}
