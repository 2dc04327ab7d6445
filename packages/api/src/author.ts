import type { ChatMessage } from './message.js';

/**
 * Who said it, as `NETWORK:AUTHOR`. A change of name leaves that as it is, except where a channel knows no id for
 * its people: there the name stands in.
 */
export function authorOf({
  origin,
  senderId,
  sender,
}: Pick<ChatMessage, 'origin' | 'senderId' | 'sender'>): string {
  return `${origin?.network ?? senderId}:${origin?.author ?? sender}`;
}
