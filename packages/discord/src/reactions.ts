import type { IncomingReaction, Posted, ReactionChange } from '@chat/api/channel';
import {
  type APIMessage,
  type APIPartialEmoji,
  type APIUser,
  GatewayDispatchEvents as Event,
  type GatewayDispatchPayload,
} from 'discord-api-types/v10';
import { type ChannelContext, pathOf } from './context.js';
import { isGone, refuseIfDenied } from './failures.js';

const MOST_LISTED = 100;

/** Puts the bot's emoji on a post, or takes it off. */
export async function react(
  context: ChannelContext,
  target: Posted,
  { emoji, isOn }: ReactionChange,
): Promise<undefined> {
  const path = `${pathOf(target, context)}/reactions/${encodeURIComponent(qualified(emoji))}/@me`;
  try {
    await context.rest.call(isOn ? 'PUT' : 'DELETE', path);
  } catch (error) {
    if (!isGone(error)) refuseIfDenied(error);
  }
}

/** What an event does to a post's reactions, if anything. */
export async function reactionIn(
  { t: type, d: data }: GatewayDispatchPayload,
  { account, guild }: ChannelContext,
): Promise<IncomingReaction | undefined> {
  if (type === Event.MessageReactionRemoveAll) return { to: data.message_id, removed: 'others' };
  if (type === Event.MessageReactionRemoveEmoji)
    return { to: data.message_id, removed: [nameOf(data.emoji)] };
  if (type !== Event.MessageReactionAdd && type !== Event.MessageReactionRemove) return undefined;
  const { message_id: to, user_id: author, emoji } = data;
  if (author === account.bot) return undefined;
  if (type === Event.MessageReactionRemove) return { to, author, removed: [nameOf(emoji)] };
  const person = data.member && (await guild.personOf(data.member.user, data.member));
  return { ...person, to, author, sender: person?.name, added: [nameOf(emoji)] };
}

/** Makes the hub's knowledge of a post's reactions what Discord has now. Resolves to the number of requests that this took. */
export async function compareReactions(context: ChannelContext, message: APIMessage): Promise<number> {
  const { connection, followed, account, guild, rest } = context;
  const tell = (change: Omit<IncomingReaction, 'to'>): Promise<void> =>
    connection.receiveReaction(followed.name, { to: message.id, ...change });
  const emojis = (message.reactions ?? []).filter(({ count, me }) => count > Number(me));
  const present = emojis.map(({ emoji }) => nameOf(emoji));
  await tell({ added: present, removed: 'others' });
  for (const { emoji, count } of emojis) {
    const code = encodeURIComponent(emoji.id ? `${emoji.name ?? '_'}:${emoji.id}` : nameOf(emoji));
    const users = await rest.get<APIUser[]>(
      `${pathOf(message, context)}/reactions/${code}?limit=${MOST_LISTED}`,
    );
    // The list leaves out super reactions, and ends at its limit.
    if (users.length >= count) await tell({ removed: [nameOf(emoji)], except: users.map(({ id }) => id) });
    for (const user of users.filter(({ id }) => id !== account.bot)) {
      const { name: sender, ...who } = await guild.personOf(user, undefined);
      await tell({ ...who, sender, added: [nameOf(emoji)] });
    }
  }
  return emojis.length;
}

function nameOf({ id, name }: APIPartialEmoji): string {
  return id ? `:${name ?? 'emoji'}:` : (name ?? '');
}

/** In Unicode's standard form: with U+FE0F exactly behind those characters that are text without it. */
function qualified(emoji: string): string {
  return emoji
    .replaceAll('\ufe0f', '')
    .replace(/(?!\p{Emoji_Presentation})\p{Emoji}(?!\p{Emoji_Modifier})/gu, '$&\ufe0f');
}
