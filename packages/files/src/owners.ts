import { ageOf, type ChatHistory, errorCode } from '@chat/api';
import type { FileRecord, Owner } from './folder.js';

/** How long a file waits for a message that the history has never had, as when the journal's disk was full. */
const UNCLAIMED_MS = 86_400_000;

/** The messages that a file is still kept for, according to the history. */
export async function remainingOwners(
  { owners, savedAt }: FileRecord,
  history: ChatHistory,
): Promise<Owner[]> {
  const remaining: Owner[] = [];
  for (const owner of owners) {
    const fate = await fateOf(owner.messageId, history);
    if (fate === 'stored') remaining.push({ ...owner, wasStored: true });
    else if (fate === 'unknown' && !owner.wasStored && ageOf(savedAt) < UNCLAIMED_MS) remaining.push(owner);
  }
  return remaining;
}

async function fateOf(id: string, history: ChatHistory): Promise<'stored' | 'deleted' | 'unknown'> {
  if (await history.get(id)) return 'stored';
  try {
    // A deleted message keeps its place.
    await history.list({ after: id, limit: 0 });
  } catch (error) {
    if (errorCode(error) === 'UNKNOWN_MESSAGE') return 'unknown';
    throw error;
  }
  // Or it has a place because it was stored just now.
  return (await history.get(id)) ? 'stored' : 'deleted';
}
