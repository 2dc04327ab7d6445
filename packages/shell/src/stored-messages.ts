import { type ChatHistory, type ChatMessage, type Mask, maskedMessage } from '@chat/api';

const PAGE = 50;
/** The most text that one command lists, in UTF-16 units. */
const MOST_TEXT = 1024 * 1024;

/** The message that `message` answers. Without it the reply still shows, so a failure to read it is none. */
export async function parentOf(
  { replyTo }: ChatMessage,
  history: ChatHistory | undefined,
  mask: Mask,
): Promise<ChatMessage | undefined> {
  const parent = replyTo === undefined ? undefined : await history?.get(replyTo).catch(() => undefined);
  return parent && maskedMessage(parent, mask);
}

/** The newest `count` messages that have a line, oldest first. `limit` names what kept an older one out. */
export async function newestMessages(
  history: ChatHistory,
  count: number,
  words?: string,
): Promise<{ messages: ChatMessage[]; limit?: 'count' | 'size' }> {
  const messages: ChatMessage[] = [];
  let size = 0;
  let before: string | undefined;
  do {
    const page = await history.list({ limit: PAGE, before, words, withoutDeletions: true });
    for (const message of page.toReversed()) {
      if (messages.length === count) return { messages, limit: 'count' };
      size += message.message.length;
      if (size > MOST_TEXT) return { messages, limit: 'size' };
      messages.unshift(message);
    }
    before = page.length === PAGE ? page[0]?.id : undefined;
  } while (before !== undefined);
  return { messages };
}
