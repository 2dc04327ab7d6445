import type { Message } from '../hub/wire.js';

/** The id of the message that this one edits, deletes or reacts to. */
export function targetOf({ replaces, deletes, reacts }: Message): string | undefined {
  return replaces ?? deletes ?? reacts?.to;
}

/** A message after a change of the live stream; undefined once it is deleted. The same change twice does no more. */
export function withChange(message: Message, change: Message): Message | undefined {
  if (message.quote && change.deletes === message.parent_id) return { ...message, quote: undefined };
  if (targetOf(change) !== message.id) return message;
  if (change.deletes !== undefined) return undefined;
  if (change.reacts) return { ...message, reactions: withReaction(message, change.reacts, change.username) };
  const { text, formatted, attachments = message.attachments, timestamp } = change;
  return { ...message, text, formatted, attachments, edited: timestamp };
}

function withReaction(
  { reactions = [] }: Message,
  { emoji, removed }: NonNullable<Message['reacts']>,
  name: string,
): Message['reactions'] {
  // Networks differ in whether they write the selector that asks for a picture.
  const bare = (each: string): string => each.replaceAll('\ufe0f', '');
  const found = reactions.find((each) => bare(each.emoji) === bare(emoji));
  const others = found?.names.filter((each) => each !== name) ?? [];
  const names = removed ? others : [...others, name];
  return (
    found
      ? reactions.map((each) => (each === found ? { ...each, names } : each))
      : [...reactions, { emoji, names }]
  ).filter((each) => each.names.length > 0);
}
