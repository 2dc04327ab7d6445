import {
  type IncomingReaction,
  type Posted,
  type ReactionChange,
  refuseAfter,
  type Tally,
  unless,
} from '@chat/api/channel';
import {
  type APIMessage,
  type APIPartialEmoji,
  type APIUser,
  GatewayDispatchEvents as Event,
  type GatewayDispatchPayload,
} from 'discord-api-types/v10';
import { type Context, pathOf } from './context.js';
import { DENIED, GONE } from './failures.js';

const MOST_LISTED = 100;

/** Puts the bot's emoji on a post, or takes it off. */
export async function react(
  context: Context,
  target: Posted,
  { emoji, isOn }: ReactionChange,
): Promise<undefined> {
  const path = `${pathOf(target, context)}/reactions/${encodeURIComponent(qualified(emoji))}/@me`;
  await context.rest
    .call(isOn ? 'PUT' : 'DELETE', path)
    .catch(unless(GONE))
    .catch(refuseAfter(DENIED));
}

/** What an event does to a post's reactions, if anything. */
export async function reactionIn(
  { t: type, d: data }: GatewayDispatchPayload,
  { guild }: Context,
): Promise<IncomingReaction | undefined> {
  if (type === Event.MessageReactionRemoveAll) return { to: data.message_id, removed: 'others' };
  if (type === Event.MessageReactionRemoveEmoji)
    return { to: data.message_id, removed: [nameOf(data.emoji)] };
  if (type !== Event.MessageReactionAdd && type !== Event.MessageReactionRemove) return undefined;
  const { message_id: to, user_id: author, emoji } = data;
  if (author === guild.account.bot) return undefined;
  if (type === Event.MessageReactionRemove) return { to, author, removed: [nameOf(emoji)] };
  const person = data.member && (await guild.personOf(data.member.user, data.member));
  return { ...person, to, author, sender: person?.name, added: [nameOf(emoji)] };
}

/** Makes the hub's knowledge of a post's reactions what Discord has now. Resolves to the number of requests that this took. */
export async function compareReactions(context: Context, message: APIMessage): Promise<number> {
  const { stay, guild, rest } = context;
  const [tallies, users] = [[] as Tally[], new Map<string, APIUser>()];
  for (const { emoji, count } of (message.reactions ?? []).filter(({ count, me }) => count > Number(me))) {
    const code = encodeURIComponent(emoji.id ? `${emoji.name ?? '_'}:${emoji.id}` : nameOf(emoji));
    const listed = await rest.get<APIUser[]>(
      `${pathOf(message, context)}/reactions/${code}?limit=${MOST_LISTED}`,
    );
    for (const user of listed) users.set(user.id, user);
    const authors = listed.map(({ id }) => id).filter((id) => id !== guild.account.bot);
    // The list leaves out super reactions, and ends at its limit.
    tallies.push({ emoji: nameOf(emoji), authors, isWhole: listed.length >= count });
  }
  await stay.receiveTallies(message.id, tallies, (id) => guild.personOf(users.get(id) as APIUser, undefined));
  return tallies.length;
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
