import { type ChatMessage, createMessage } from './message.js';
import { defineService } from './service.js';

/** A message that takes another back. */
export type Deletion = ChatMessage & { readonly deletes: string };

/** A place that holds messages, edits, quotations or files. Provide one, and the broker tells it of every deletion. */
export interface MessageHolder {
  /**
   * Lets go of all that it has of a message. It is called as soon as the deletion is accepted, ahead of every queue and
   * whoever sent it. Drop what waits before returning. A deletion may come twice, and its message may be unknown.
   */
  forget(deletion: Deletion): void | Promise<void>;
  /** Drops what of this message it has not sent yet, because a filter withholds it. The message is not deleted. */
  withhold?(id: string): void;
  /**
   * This message will never be stored or delivered, so let go of what was kept for it alone. If it is an edit, the
   * message that it corrects may live on, and with it the files that both name.
   */
  discard?(message: ChatMessage): void | Promise<void>;
  /** For a moderator: what of these messages is still out there, and why. One sentence for each place and cause. */
  leftovers?(deletions: readonly Deletion[]): Promise<readonly string[]>;
}

export const MessageHolder = defineService<MessageHolder>('MessageHolder');

/** What is left of a message once some are gone: nothing of them, their edits or their reactions, and no quotation. */
export function remainsOf(message: ChatMessage, isGone: (id: string) => boolean): ChatMessage | undefined {
  const { id, replaces, reacts, replyTo, quote, deletes } = message;
  // A deletion cannot be taken back.
  if (deletes !== undefined) return message;
  const target = replaces ?? reacts?.to;
  if (isGone(id) || (target !== undefined && isGone(target))) return undefined;
  const quotesGone = quote !== undefined && replyTo !== undefined && isGone(replyTo);
  return quotesGone ? createMessage({ ...message, quote: undefined }) : message;
}
