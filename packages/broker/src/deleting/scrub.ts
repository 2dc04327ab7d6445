import { type ChatMessage, createMessage } from '@chat/api';
import type { Entry } from '../entry.js';

/** Picks out the ids of messages that are gone. */
export type IsGone = (id: string) => boolean;

/** What is left of a message once others are gone: nothing of them, their edits or their reactions, and no quotation. */
export function remainsOf(message: ChatMessage, isGone: IsGone): ChatMessage | undefined {
  const { id, replaces, reacts, replyTo, quote, deletes } = message;
  // A deletion cannot be taken back.
  if (deletes !== undefined) return message;
  const target = replaces ?? reacts?.to;
  if (isGone(id) || (target !== undefined && isGone(target))) return undefined;
  const quotesGone = quote !== undefined && replyTo !== undefined && isGone(replyTo);
  return quotesGone ? createMessage({ ...message, quote: undefined }) : message;
}

/** Applies deletions to a message that waits. */
export function scrub(entry: Entry, isDeleted: IsGone): void {
  const remains = remainsOf(entry.message, isDeleted);
  if (remains) entry.message = remains;
  else entry.withdrawn = 'deleted';
}
