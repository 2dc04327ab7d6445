import { type ChatMessage, remainsOf } from '@chat/api';
import QuickLRU from 'quick-lru';

/** So many deletions are kept in mind. */
export const MOST_DELETED = 100_000;
const NOBODY = 'somebody';

/** The ids of deleted messages, and what follows from them for any other message. */
export class Deleted {
  readonly #ids = new QuickLRU<string, true>({ maxSize: MOST_DELETED });

  add(id: string): void {
    this.#ids.set(id, true);
  }

  /** Whether it is deleted, or is an edit of such a message, or a reaction to one. */
  covers(message: Partial<ChatMessage>): boolean {
    // To take a quotation out, `remainsOf` checks the whole message. One in an entry may be invalid.
    const unquoted = message.quote === undefined ? message : { ...message, quote: undefined };
    return remainsOf(unquoted as ChatMessage, (id) => this.#has(id)) === undefined;
  }

  /** The same object, if all of it may stay. It also takes a message as it stands in an entry, unchecked. */
  remainsOf<M extends Partial<ChatMessage>>(message: M): M | undefined {
    if (this.covers(message)) {
      // A reply may name an edit.
      if (message.id !== undefined) this.add(message.id);
      return undefined;
    }
    const { quote, replyTo, deletes, sender, origin } = message;
    if (quote && this.#has(replyTo)) return { ...message, quote: undefined };
    // Nothing deletes a deletion, so its author's name would outlast all else that they have said.
    if (deletes && (sender !== NOBODY || (origin?.author ?? origin?.avatar)))
      return {
        ...message,
        sender: NOBODY,
        origin: origin && { ...origin, author: undefined, avatar: undefined },
      };
    return message;
  }

  #has(id: string | undefined): boolean {
    return id !== undefined && this.#ids.has(id);
  }
}
