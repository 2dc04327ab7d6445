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

/** Remembers what was dropped on the way in, in bounded memory, so that `trace` can explain it. */
export interface ChatTrace {
  dropped(line: DroppedLine): void;
  /** Its author has deleted a line that may have been dropped. */
  forget(id: string): void;
  /** Forgets all lines, as when somebody is erased. */
  clear(): void;
}

export const ChatTrace = defineService<ChatTrace>('ChatTrace');
