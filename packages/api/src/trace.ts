import type { ChatMessage } from './message.js';
import { defineService } from './service.js';

/** A line that a channel heard and did not pass on. */
export interface DroppedLine {
  /** The id that its message would have had. */
  readonly id: string;
  readonly senderId: string;
  readonly sender: string;
  readonly message: string;
  /** Worded to follow "dropped, as": `its sender is in ignoreNicks`. */
  readonly reason: string;
}

/** Enough of a message to tell whose it is, and to delete it. */
export type Heading = Pick<
  ChatMessage,
  'id' | 'time' | 'room' | 'senderId' | 'sender' | 'origin' | 'replaces' | 'copyOf'
>;

/** Remembers, in bounded memory, what the journal does not know: what was dropped on the way in, or relayed without it. */
export interface ChatTrace {
  dropped(line: DroppedLine): void;
  /** The last 10,000 messages or more that were relayed while the journal was stopped or failing, and are not deleted. */
  unstored(): readonly Heading[];
  /** Its author has deleted a line that may have been dropped. */
  forget(id: string): void;
  /** Forgets all lines, as when somebody is erased. */
  clear(): void;
}

export const ChatTrace = defineService<ChatTrace>('ChatTrace');
