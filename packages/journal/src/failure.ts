import { ChatError, describeError, errorCode } from '@chat/api';

const DAMAGE =
  /^(database disk image is malformed|malformed (database schema|JSON)|file is not a database|unsupported file format|vtable constructor failed)/;

export function damaged(path: string, evidence: string): ChatError {
  return new ChatError(
    'JOURNAL_DAMAGED',
    `${path} is damaged or is no journal (${evidence}), and is left as it is. Try "export" to save its messages, ` +
      'then move journal.db* out of the folder. A backup can then take its place.',
  );
}

/** Words an error of SQLite or of the file system for users. */
export function explain(path: string, error: unknown): ChatError {
  if (error instanceof ChatError) return error;
  const reason = describeError(error);
  // By the text, because libsql's `get` throws errors without a code.
  if (DAMAGE.test(reason) || errorCode(error)?.startsWith('SQLITE_CORRUPT')) return damaged(path, reason);
  return new ChatError(
    'JOURNAL_UNAVAILABLE',
    `${path} cannot be used (${reason}). Check that its disk has space and that its folder is writable, ` +
      'or choose another with --data.',
    { cause: error },
  );
}
