import { type ChatMessage, errorCode } from '@chat/api';
import type { MessageTable } from './message-table.js';

/** How many positions are tried one by one where a page cannot be read. */
const SALVAGE = 1_000;

/** Some messages, how far through the journal they are, and how many beside them could not be read. */
export interface ReadablePage {
  readonly messages: ChatMessage[];
  readonly share: number;
  readonly unreadable: number;
}

/**
 * All that can be read of a journal, oldest first. Each page is a read of its own, so a slow reader does not keep a running
 * hub from tidying its log.
 */
export function* readablePages(table: MessageTable): Generator<ReadablePage> {
  const head = table.head();
  for (let after = 0; after < head;) {
    let messages: ChatMessage[];
    try {
      const end = table.pageEnd(after, head) ?? head;
      messages = table.positions({ after, upTo: end }).flatMap((position) => table.at(position) ?? []);
      after = end;
    } catch (error) {
      if (errorCode(error) !== 'JOURNAL_DAMAGED') throw error;
      // One by one past the damage, to save all that can be saved.
      for (const end = Math.min(after + SALVAGE, head); after < end; after++) {
        const saved = salvage(table, after + 1);
        yield { messages: saved ?? [], share: after / head, unreadable: saved ? 0 : 1 };
      }
      continue;
    }
    yield { messages, share: after / head, unreadable: 0 };
  }
}

function salvage(table: MessageTable, position: number): ChatMessage[] | undefined {
  try {
    const message = table.at(position);
    return message ? [message] : [];
  } catch {
    return undefined;
  }
}
