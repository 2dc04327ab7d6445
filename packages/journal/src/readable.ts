import { type ChatMessage, errorCode } from '@chat/api';
import { IN_SLICE, type MessageTable, PAGE } from './message-table.js';

/**
 * All that can be read of a journal, oldest first, each page with how far through the journal it is. An undefined page
 * stands for one message that could not be read. Each is a read of its own, so a running hub can go on tidying its log.
 */
export function* readablePages(
  table: MessageTable,
): Generator<[page: ChatMessage[] | undefined, share: number]> {
  const head = table.head();
  // Past damage it reads one by one for a while, to save all that can be saved.
  for (let after = 0, carefulUpTo = 0; after < head;) {
    const isCareful = after < carefulUpTo;
    let upTo = after + 1;
    const page = unlessUnreadable(() => {
      if (isCareful) return [table.at(upTo) ?? []].flat();
      upTo = table.firstPage({ after, upTo: head }, PAGE.bytes).positions.at(-1) ?? head;
      return table.where(`${IN_SLICE} ORDER BY position`, after, upTo);
    });
    if (page || isCareful) yield [page, (after = upTo) / head];
    else carefulUpTo = after + PAGE.messages;
  }
}

/** Undefined if the work meets a journal that this release cannot read. */
export function unlessUnreadable<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (['JOURNAL_DAMAGED', 'JOURNAL_TOO_NEW'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}
