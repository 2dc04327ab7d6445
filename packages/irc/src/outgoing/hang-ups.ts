import type { ChatMessage } from '@chat/api';
import type { QueuedLine } from './message-queue.js';

/** Reasons to close a connection that have nothing to do with the words of a line. */
const NOT_FOR_WORDS = /flood|(send|recv)q|time(d )?out|shut|restart|terminat|going down/i;

/**
 * Finds a line for which the server closes the connection, as spam filters do. Sent again after each reconnect, it
 * would stop the whole network for good. So the lines that were under way go singly, and one that does it twice is refused.
 */
export class HangUps {
  /** How many of the next lines were under way. */
  #suspects = 0;
  /** The message whose line was alone under way at the last hang-up. */
  #accused: ChatMessage | undefined;

  get wantsSingleLines(): boolean {
    return this.#suspects > 0;
  }

  /** The server has closed the connection without answering these lines. */
  blame(lines: readonly QueuedLine[], reason: string): void {
    if (NOT_FOR_WORDS.test(reason)) return;
    const only = lines.length === 1 ? lines[0] : undefined;
    if (only && only.message === this.#accused) {
      only.answer(`The server closes the connection whenever it gets this line: ${reason}`);
      return this.acquit();
    }
    this.#suspects = Math.max(this.#suspects, lines.length);
    this.#accused = only?.message;
  }

  /** The next line is done with. */
  acquit(): void {
    this.#suspects = Math.max(0, this.#suspects - 1);
    this.#accused = undefined;
  }
}
