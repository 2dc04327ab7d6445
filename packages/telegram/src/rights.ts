import { type ChannelSettings, EndpointDown } from '@chat/api/channel';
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
export function rightsIn(chat: Chat, { direction }: ChannelSettings, api: BotApi): Promise<Rights> {
  return chat.withId(async (chat_id) => {
    const info = await api.call('getChat', { chat_id }, QUICKLY);
    const reactions = info.available_reactions?.flatMap((one) => (one.type === 'emoji' ? [one.emoji] : []));
    if (info.type === 'private') return { hearsReactions: true, reactions };
    // Asked anew, as no update tells of a change to privacy mode.
    const me = await api.call('getMe', undefined, QUICKLY);
    const member = await api.call('getChatMember', { chat_id, user_id: me.id }, QUICKLY);
    if (member.status === 'left' || member.status === 'kicked') fail(REMOVED);
    if (chat.topic !== undefined && !info.is_forum)
      fail(
        `this chat has no topics. Write ${info.id} in "channel", or turn on Topics in the group's settings`,
      );
    const isAdministrator = member.status === 'administrator';
    if (direction !== 'out' && !isAdministrator && !me.can_read_all_group_messages) fail(PRIVACY_MODE);
    if (direction !== 'in' && member.status === 'restricted' && !member.can_send_messages) fail(MUTED);
    return { hearsReactions: isAdministrator, reactions };
  });
}

function fail(problem: string): never {
  throw new EndpointDown(problem, RETRY_MS.setUp);
}
