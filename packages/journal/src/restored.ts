import type { ChatMessage } from '@chat/api';
import { type Database, literal } from './database.js';

/** No network is caught up on for longer. */
const LASTS_MS = 30 * 86_400_000;
const PLACE = [literal('journal'), literal('restoredAt')];

/** Part of a transaction. Notes that nobody knows what a hub has relayed between this journal's last message and now. */
export function markRestored(database: Database): void {
  database.run('REPLACE INTO channel_values VALUES (?, ?, ?)', ...PLACE, literal(String(Date.now())));
}

/** Makes the test for a message that was said before such a restore. Channels read those again, and they are only kept. */
export function watchRestored(database: Database): (message: ChatMessage) => boolean {
  const restoredAt = database.number(
    "SELECT CAST(value ->> '$' AS INTEGER) FROM channel_values WHERE endpoint = ? AND key = ?",
    ...PLACE,
  );
  return ({ time, deletes }) => {
    if (restoredAt === undefined || time >= restoredAt || deletes !== undefined) return false;
    // With a clock that was set back, this would be true of all that is said now.
    const since = Date.now() - restoredAt;
    return since > 0 && since < LASTS_MS;
  };
}
