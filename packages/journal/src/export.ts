import { createWriteStream, existsSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import {
  ChatError,
  type ChatMessage,
  describeError,
  errorCode,
  remainsOf,
  type SubcommandContext,
} from '@chat/api';
import { journalPath, openToRead } from './journal-file.js';
import { MessageTable } from './message-table.js';
import { readablePages } from './readable.js';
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
  const deleted = new Set<string | undefined>(waiting.map(({ deletes }) => deletes));
  let unreadable = 0;

  function* linesOf(table: MessageTable): Generator<string> {
    const lineOf = (message: ChatMessage): string => {
      const whole =
        deleted.size > 0 && deleted.has(table.quotedBy(message)) ? withoutQuote(message) : message;
      const remains = remainsOf(whole, (id) => deleted.has(id));
      return remains ? `${JSON.stringify(remains)}\n` : '';
    };
    for (const [page, share] of readablePages(table)) {
      if (file !== '-' || !process.stdout.isTTY) progress(`Exporting: ${Math.floor(share * 100)}%`);
      if (page) yield page.map(lineOf).join('');
      else unreadable++;
    }
    // The deletions that wait come last, so that an import carries them out too.
    yield waiting.map(lineOf).join('');
  }

  const database = openToRead(path);
  try {
    const text = database ? linesOf(new MessageTable(database)) : [];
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
    database?.close();
    progress();
  }
  if (unreadable === 0) return;
  throw new ChatError(
    'JOURNAL_DAMAGED',
    `${path} is damaged: up to ${unreadable} messages could not be read. All the others were exported.`,
  );
}
