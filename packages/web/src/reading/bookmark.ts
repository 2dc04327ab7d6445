import { type ChatHistory, type ChatMessage, errorCode } from '@chat/api';
import type { RecentMessages } from './recent-messages.js';

export const JOURNAL_PAGE = 100;

/** A message from the journal, the sign that some are missing, or at last the place at which memory takes over. */
export type Step =
  | { readonly kind: 'message'; readonly message: ChatMessage }
  | { readonly kind: 'gap' }
  | { readonly kind: 'memory'; readonly place: number };

/**
 * Leads a client from the last message that it has had into `recent`. `after` is undefined for one that has had none
 * because the hub had none.
 */
export async function* catchUp(
  after: string | undefined,
  recent: RecentMessages,
  journal: ChatHistory | undefined,
): AsyncGenerator<Step> {
  let last = after;
  const placeOfLast = (): number | undefined => (last === undefined ? undefined : recent.placeOf(last));
  reading: while (placeOfLast() === undefined) {
    const from = last;
    const page = journal && (await pageAfter(last, journal));
    for await (const message of page ?? []) {
      if (last === undefined && (await journal?.list({ before: message.id, limit: 1 }))?.length) {
        yield { kind: 'gap' };
      }
      if (recent.placeOf(message.id) !== undefined) break reading;
      last = message.id;
      const left = recent.leftOf(message);
      if (left) yield { kind: 'message', message: left };
    }
    if (last !== from) continue;
    // The journal does not know the id, or it ends before the memory begins: it was not storing then.
    if (!page || recent.start > 0) yield { kind: 'gap' };
    break;
  }
  yield { kind: 'memory', place: (placeOfLast() ?? recent.start - 1) + 1 };
}

async function pageAfter(
  after: string | undefined,
  journal: ChatHistory,
): Promise<AsyncIterable<ChatMessage> | undefined> {
  try {
    return await journal.stream({ after, limit: JOURNAL_PAGE, reactions: true });
  } catch (error) {
    if (errorCode(error) === 'UNKNOWN_MESSAGE') return undefined;
    throw error;
  }
}
