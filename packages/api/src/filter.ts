import type { ChatMessage } from './message.js';
import { defineService } from './service.js';

/**
 * Changes or drops messages. The broker runs the filters by `ranking`, before the journal, once in the hub where a message
 * enters. One that throws is reported, and the message passes.
 */
export interface ChatFilter {
  apply(message: ChatMessage): ChatMessage | { readonly drop: string };
}

export const ChatFilter = defineService<ChatFilter>('ChatFilter');
