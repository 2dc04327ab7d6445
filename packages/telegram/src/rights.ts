import { type ChannelSettings, EndpointDown } from '@chat/api/channel';
import type { ChatFullInfo, ChatMember, UserFromGetMe } from '@grammyjs/types';
import type { BotApi } from './bot-api.js';
import type { Chat } from './chat.js';
import { MUTED, REMOVED, RETRY_MS } from './failures.js';

const PRIVACY_MODE =
  "the bot's privacy mode hides what is said here. Make the bot an administrator of the group, or send " +
  '/setprivacy to @BotFather, choose Disable, and remove the bot from the group and add it again';
const QUICKLY = { seconds: 10 };

/** What the bot can do in a chat where it works. */
export interface Rights {
  readonly hearsReactions: boolean;
  /** Undefined unless the chat's administrators have narrowed them. */
  readonly reactions: readonly string[] | undefined;
}

/** Asks Telegram. Rejects with `EndpointDown` for what keeps the bot from working, and otherwise if there is no clear answer. */
export function rightsIn(chat: Chat, settings: ChannelSettings, api: BotApi): Promise<Rights> {
  return chat.withId(async (chat_id) => {
    const info = await api.call('getChat', { chat_id }, QUICKLY);
    const reactions = info.available_reactions?.flatMap((one) => (one.type === 'emoji' ? [one.emoji] : []));
    if (info.type === 'private') return { hearsReactions: true, reactions };
    // Asked anew, as no update tells of a change to privacy mode.
    const me = await api.call('getMe', undefined, QUICKLY);
    const member = await api.call('getChatMember', { chat_id, user_id: me.id }, QUICKLY);
    const problem = problemOf(chat, settings, info, member, me);
    if (problem) throw new EndpointDown(problem, RETRY_MS.setUp);
    return { hearsReactions: member.status === 'administrator', reactions };
  });
}

function problemOf(
  { topic }: Chat,
  { direction }: ChannelSettings,
  info: ChatFullInfo,
  member: ChatMember,
  me: UserFromGetMe,
): string | undefined {
  if (member.status === 'left' || member.status === 'kicked') return REMOVED;
  if (topic !== undefined && !info.is_forum) {
    return `this chat has no topics. Write ${info.id} in "channel", or turn on Topics in the group's settings`;
  }
  if (member.status === 'administrator') return undefined;
  if (direction !== 'out' && !me.can_read_all_group_messages) return PRIVACY_MODE;
  return direction !== 'in' && member.status === 'restricted' && !member.can_send_messages
    ? MUTED
    : undefined;
}
