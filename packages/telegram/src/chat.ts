import { type ChannelSettings, type Connection, EndpointDown } from '@chat/api/channel';
import type { ChatFullInfo, ChatMember } from 'grammy/types';
import type { BotApi } from './bot-api.js';
import { ChatMoved, MUTED, PRIVACY_MODE, REMOVED } from './failures.js';

/** A configured chat or topic. It keeps its name, and so its waiting messages, when Telegram changes its id. */
export class Chat {
  readonly name: string;
  readonly topic: number | undefined;
  readonly #configuredId: number;
  #id: number;

  constructor(
    readonly settings: ChannelSettings,
    private readonly api: BotApi,
    private readonly connection: Pick<Connection, 'memory' | 'log'>,
  ) {
    const [id = 0, topic] = settings.name.split('/').map(Number);
    this.name = settings.name;
    this.topic = topic;
    this.#id = this.#configuredId = id;
  }

  /** Reads where it has moved to in an earlier run. */
  async restore(): Promise<void> {
    this.#id = Number((await this.connection.memory.get(`moved ${this.name}`)) ?? this.#id);
  }

  hasId(id: number): boolean {
    return id === this.#id || id === this.#configuredId;
  }

  async moveTo(id: number): Promise<void> {
    if (id === this.#id) return;
    this.#id = id;
    this.connection.log.warn(
      `The Telegram group ${this.name} has become the supergroup ${id}, and the hub follows it. ` +
        'Put the new id into "channel" at a time when no messages wait.',
    );
    await this.connection.memory.set(`moved ${this.name}`, String(id));
  }

  /** Makes a call with the chat's id, and once more if the answer is that the id has changed. */
  async withId<T>(call: (id: number) => Promise<T>): Promise<T> {
    try {
      return await call(this.#id);
    } catch (error) {
      if (!(error instanceof ChatMoved)) throw error;
      await this.moveTo(error.chatId);
      return call(this.#id);
    }
  }

  /** Asks Telegram what keeps the bot from working here. Rejects if there is no clear answer. */
  async findProblem(): Promise<string | undefined> {
    try {
      const me = await this.api.call('getMe', undefined, 10);
      return await this.withId(async (chat_id) => {
        const chat = await this.api.call('getChat', { chat_id }, 10);
        if (chat.type === 'private') return undefined;
        const member = await this.api.call('getChatMember', { chat_id, user_id: me.id }, 10);
        return this.#problemOf(chat, member, me.can_read_all_group_messages);
      });
    } catch (error) {
      if (error instanceof EndpointDown) return error.message;
      throw error;
    }
  }

  #problemOf(chat: ChatFullInfo, member: ChatMember, readsAll: boolean): string | undefined {
    const { direction } = this.settings;
    if (member.status === 'left' || member.status === 'kicked') return REMOVED;
    if (this.topic !== undefined && !chat.is_forum) {
      return `this chat has no topics. Write ${this.#id} in "channel", or turn on Topics in the group's settings`;
    }
    if (member.status === 'administrator' || member.status === 'creator') return undefined;
    if (direction !== 'out' && !readsAll) return PRIVACY_MODE;
    return direction !== 'in' && member.status === 'restricted' && !member.can_send_messages
      ? MUTED
      : undefined;
  }
}

/** A post's id for the kit. It names the chat, because a group's messages are numbered anew when it moves. */
export function postId(chatId: number, messageId: number): string {
  return `${chatId}:${messageId}`;
}

/** The number of a post, if it is in this chat. */
export function messageIdIn(chatId: number, id: string): number | undefined {
  const [chat, message] = id.split(':').map(Number);
  return chat === chatId ? message : undefined;
}
