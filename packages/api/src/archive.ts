import type { ChatMessage } from './message.js';
import { defineService } from './service.js';

/** The stored messages by their author, for moderation. `who` is what `authorOf` gives. */
export interface ChatArchive {
  /** Their messages, edits and reactions whose `time` is `since` or later, oldest first. No deletions. */
  saidBy(who: string, since?: number): AsyncIterable<ChatMessage>;
  /** Those who have used a name, in any case. At most 100. */
  authorsNamed(name: string): Promise<readonly string[]>;
  /** The messages that were said into several rooms at once, given any one of them. */
  copiesOf(id: string): Promise<readonly ChatMessage[]>;
  /**
   * For when their messages are deleted: takes their name and id out of their deletions, out of mentions and quotations,
   * and out of links. `aliases` are their names and their id on their network.
   */
  erase(who: string, aliases: readonly string[]): Promise<void>;
}

export const ChatArchive = defineService<ChatArchive>('ChatArchive');
