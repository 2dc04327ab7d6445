import type { ChatMessage, CurrentMessage, Reaction } from '@chat/api';

/** As in the journal, further reactions to one message do not count. */
const MOST = { emoji: 50, reactions: 1_000 };

/** A message after one of its edits or reactions. Applying the same one twice changes nothing. */
export function withChange(message: CurrentMessage, change: ChatMessage): CurrentMessage {
  if (change.reacts?.to === message.id)
    return { ...message, reactions: withReaction(message.reactions ?? [], change) };
  if (change.replaces !== message.id) return message;
  const attachments = change.attachments ?? message.attachments;
  return {
    ...message,
    message: change.message,
    formatted: change.formatted,
    attachments,
    edited: change.time,
  };
}

/** Whether an entry of a reaction is that of this message's sender. */
export function isBy({ senderId, sender, origin }: Sender): (one: Reaction['by'][number]) => boolean {
  return (one) => one.senderId === senderId && one.author === (origin?.author ?? sender);
}

/** Networks differ in whether they write the selector that asks for a picture. */
export function isSameEmoji(one: string, other: string): boolean {
  return one.replaceAll('\ufe0f', '') === other.replaceAll('\ufe0f', '');
}

type Sender = Pick<ChatMessage, 'senderId' | 'sender' | 'origin'>;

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
