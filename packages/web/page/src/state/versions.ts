import type { Message } from '../hub/wire.js';

/** The id of the message that this one edits, deletes or reacts to. */
export function targetOf({ replaces, deletes, reacts }: Message): string | undefined {
  return replaces ?? deletes ?? reacts?.to;
}

/** A message after an edit or a deletion of the live stream; undefined once it is deleted. The same change twice does no more. */
export function withChange(message: Message, change: Message): Message | undefined {
  if (message.quote && change.deletes === message.parent_id) return { ...message, quote: undefined };
  if (change.deletes === message.id) return undefined;
  if (change.replaces !== message.id) return message;
  const { text, formatted, attachments = message.attachments, timestamp } = change;
  return { ...message, text, formatted, attachments, edited: timestamp };
}
