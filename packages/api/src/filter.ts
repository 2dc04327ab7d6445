import type { ChatMessage } from './message.js';
import { defineService } from './service.js';

/**
 * Changes or drops messages. The broker runs the filters by `ranking`, before the journal, once in the hub where a message
 * enters. One that throws is reported, and the message passes.
 */
export interface ChatFilter {
  /**
   * It cannot change which message this is, its room, or what it edits, deletes or reacts to. Of a deletion it can change
   * only `sender`. Word `drop` to follow "dropped, as", and without the message's text.
   */
  apply(message: ChatMessage): ChatMessage | { readonly drop: string };
  /**
   * A reason to drop a message wherever it is: also one from another hub, and one that already waits. Provide the filter
   * anew when its answers change, and the broker looks at all that waits again. It is never asked about a deletion.
   */
  withholds?(message: ChatMessage): string | undefined;
}

/** `name` is what `trace` and warnings call it: `the rule "links"`. */
export const ChatFilter = defineService<ChatFilter, { readonly name?: string }>('ChatFilter');
