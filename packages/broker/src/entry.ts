import { type ChatMessage, remainsOf } from '@chat/api';

/** A message on its way through the broker. One object serves every mailbox. */
export interface Entry {
  /** It loses its quotation when the quoted message is deleted. */
  message: ChatMessage;
  readonly sort: Sort;
  /** What it counts for against the bounds on memory. */
  readonly bytes: number;
  /** Its place in the journal, if it is stored. */
  position: number | undefined;
  /** Counts the messages that this run has put into mailboxes. 0 for one that was read from the journal. */
  sequence: number;
  /** Set once it must go no further. */
  withdrawn: 'deleted' | 'withheld' | undefined;
}

/** Only talk counts while catching up. A full mailbox gives up reactions first, and keeps deletions. */
export type Sort = 'talk' | 'reaction' | 'deletion';

export function entryOf(message: ChatMessage, position?: number): Entry {
  const { attachments, formatted, quote, deletes, reacts } = message;
  const extras = (attachments ?? formatted ?? quote) ? JSON.stringify([attachments, formatted, quote]) : '';
  const sort = deletes !== undefined ? 'deletion' : reacts ? 'reaction' : 'talk';
  return {
    message,
    sort,
    position,
    sequence: 0,
    bytes: Buffer.byteLength(message.message + extras),
    withdrawn: undefined,
  };
}

/** Applies deletions to a message that waits. */
export function scrub(entry: Entry, isDeleted: (id: string) => boolean): void {
  const remains = remainsOf(entry.message, isDeleted);
  if (remains) entry.message = remains;
  else entry.withdrawn = 'deleted';
}
