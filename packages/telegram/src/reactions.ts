import type { IncomingReaction } from '@chat/api/channel';
import type { MessageReactionUpdated, ReactionType } from '@grammyjs/types';
import { postId } from './chat.js';
import { personOf } from './incoming.js';

/** Telegram takes no other emoji as a reaction, and these only without U+FE0F. */
export const REACTIONS: readonly string[] = (
  '👍 👎 ❤ 🔥 🥰 👏 😁 🤔 🤯 😱 🤬 😢 🎉 🤩 🤮 💩 🙏 👌 🕊 🤡 🥱 🥴 😍 🐳 ❤‍🔥 ' +
  '🌚 🌭 💯 🤣 ⚡ 🍌 🏆 💔 🤨 😐 🍓 🍾 💋 🖕 😈 😴 😭 🤓 👻 👨‍💻 👀 🎃 🙈 😇 😨 ' +
  '🤝 ✍ 🤗 🫡 🎅 🎄 ☃ 💅 🤪 🗿 🆒 💘 🙉 🦄 😘 💊 🙊 😎 👾 🤷‍♂ 🤷 🤷‍♀ 😡'
).split(' ');

/** An update has all that one person now has on a post. */
export function reactionOf(update: MessageReactionUpdated): IncomingReaction {
  const { chat, message_id, actor_chat, user, new_reaction } = update;
  const added = [...new Set(new_reaction.map(emojiOf))];
  return {
    ...personOf(actor_chat ?? user ?? chat),
    to: postId(chat.id, message_id),
    added,
    removed: 'others',
  };
}

/** Telegram's custom emoji have numbers, and no names. */
function emojiOf(reaction: ReactionType): string {
  if (reaction.type !== 'emoji') return reaction.type === 'paid' ? '⭐' : ':custom_emoji:';
  // Other networks know a sign such as the heart only with the selector that makes it a picture.
  return reaction.emoji.replace(/(?!\p{Emoji_Presentation})\p{Extended_Pictographic}/gu, '$&\ufe0f');
}
