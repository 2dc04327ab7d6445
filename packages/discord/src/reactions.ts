import { type Posted, type ReactionChange, Refused } from '@chat/api/channel';
import {
  type APIMessage,
  type APIPartialEmoji,
  type APIUser,
  GatewayDispatchEvents as Event,
  type GatewayDispatchPayload,
  RESTJSONErrorCodes as Code,
} from 'discord-api-types/v10';
import { type ChannelContext, pathOf } from './context.js';
import { hasCode, isDenial } from './failures.js';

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
    if (hasCode(error, Code.UnknownMessage, Code.UnknownChannel)) return;
    throw isDenial(error) ? new Refused(error.message) : error;
  }
}

/** Passes on an event, if it is about reactions. */
export async function takeReaction(
  context: ChannelContext,
  { t: type, d: data }: GatewayDispatchPayload,
): Promise<void> {
  const { connection, followed, account, guild } = context;
  if (type === Event.MessageReactionRemoveAll) {
    await connection.receiveReaction(followed.name, { to: data.message_id, removed: 'others' });
  } else if (type === Event.MessageReactionRemoveEmoji) {
    await connection.receiveReaction(followed.name, { to: data.message_id, removed: [nameOf(data.emoji)] });
  } else if (type === Event.MessageReactionRemove && data.user_id !== account.bot) {
    await connection.receiveReaction(followed.name, {
      to: data.message_id,
      author: data.user_id,
      removed: [nameOf(data.emoji)],
    });
  } else if (type === Event.MessageReactionAdd && data.user_id !== account.bot) {
    const { message_id: to, user_id: author, member, emoji } = data;
    const sender = member && (await guild.nameOf(member.user, member));
    await connection.receiveReaction(followed.name, {
      to,
      author,
      sender,
      handle: member?.user.username,
      added: [nameOf(emoji)],
    });
  }
}

/** Makes the hub's knowledge of a post's reactions what Discord has now. Resolves to the number of requests that this took. */
export async function compareReactions(context: ChannelContext, message: APIMessage): Promise<number> {
  const { connection, followed, account, guild, rest } = context;
  const to = message.id;
  const emojis = (message.reactions ?? []).filter(({ count, me }) => count > Number(me));
  const present = emojis.map(({ emoji }) => nameOf(emoji));
  await connection.receiveReaction(followed.name, { to, added: present, removed: 'others' });
  for (const { emoji, count } of emojis) {
    const code = encodeURIComponent(emoji.id ? `${emoji.name ?? '_'}:${emoji.id}` : nameOf(emoji));
    const users = await rest.get<APIUser[]>(
      `${pathOf(message, context)}/reactions/${code}?limit=${MOST_LISTED}`,
    );
    // The list leaves out super reactions, and ends at its limit.
    if (users.length >= count) {
      await connection.receiveReaction(followed.name, {
        to,
        removed: [nameOf(emoji)],
        except: users.map(({ id }) => id),
      });
    }
    for (const user of users.filter(({ id }) => id !== account.bot)) {
      const who = { author: user.id, sender: await guild.nameOf(user, undefined), handle: user.username };
      await connection.receiveReaction(followed.name, { to, ...who, added: [nameOf(emoji)] });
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
