import {
  captionOf,
  type ChatMessage,
  type CurrentMessage,
  type MessageDraft,
  type Reaction,
} from '@chat/api';

/** As in the journal, further reactions to one message do not count. */
const MOST = { emoji: 50, reactions: 1_000 };

/** A message after one of its edits or reactions. Applying the same one twice changes nothing. */
export function withChange(message: CurrentMessage, change: ChatMessage): CurrentMessage {
  if (change.reacts?.to === message.id)
    return { ...message, reactions: withReaction(message.reactions ?? [], change) };
  if (change.replaces !== message.id) return message;
  const { formatted, attachments = message.attachments, time: edited } = change;
  return { ...message, message: change.message, formatted, attachments, edited };
}

/** An earlier version of a message, without the files that an edit has taken off it. */
export function withOnlyFilesOf(edit: ChatMessage, version: ChatMessage): ChatMessage {
  if ((version.replaces ?? version.id) !== edit.replaces) return version;
  const attachments = version.attachments?.filter(({ id, url }) =>
    edit.attachments?.some((kept) => kept.id === id && kept.url === url),
  );
  if (attachments?.length === version.attachments?.length) return version;
  const names = attachments?.map(({ name }) => name).join(', ');
  return { ...version, attachments, message: captionOf(version) || names || '(a file that was removed)' };
}

/** Whether an entry of a reaction is that of this message's sender. */
export function isBy({ senderId, sender, origin }: MessageDraft): (one: Reaction['by'][number]) => boolean {
  return (one) => one.senderId === senderId && one.author === (origin?.author ?? sender);
}

/** Networks differ in whether they write the selector that asks for a picture. */
export function isSameEmoji(one: string, other: string): boolean {
  return one.replaceAll('\ufe0f', '') === other.replaceAll('\ufe0f', '');
}

function withReaction(reactions: readonly Reaction[], change: ChatMessage): readonly Reaction[] {
  const { senderId, sender: name, origin, reacts: { emoji = '', removed = false } = {} } = change;
  const found = reactions.find((each) => isSameEmoji(each.emoji, emoji));
  const count = reactions.reduce((sum, { by }) => sum + by.length, 0);
  const isFull = count >= MOST.reactions || (!found && reactions.length >= MOST.emoji);
  const isTheirs = isBy(change);
  if (!removed && (isFull || found?.by.some(isTheirs))) return reactions;
  const others = found?.by.filter((one) => !isTheirs(one)) ?? [];
  const by = removed ? others : [...others, { senderId, author: origin?.author ?? name, name }];
  const all = found
    ? reactions.map((each) => (each === found ? { ...each, by } : each))
    : [...reactions, { emoji, by }];
  return all.filter((each) => each.by.length > 0);
}
