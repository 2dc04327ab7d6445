import type { ChatNetwork } from '@chat/testkit';
import type { Chat, ChatMember, Message, ReactionType, Update, User, UserFromGetMe } from '@grammyjs/types';
import { styledIn } from './entities.js';
import type { UpdateQueue } from './update-queue.js';

export type SeenFile = NonNullable<NonNullable<Parameters<ChatNetwork['post']>[1]>['file']>;
export type BotStatus = 'member' | 'administrator' | 'restricted' | 'kicked';

export const ALICE: User = { id: 1001, is_bot: false, first_name: 'alice', username: 'alice_t' };

/** What all of a bot's chats share. */
export interface World {
  readonly bot: UserFromGetMe;
  readonly updates: UpdateQueue;
  /** By `file_id`. */
  readonly files: Map<string, SeenFile>;
}

/** A chat, and what its members can do in it. */
export class Group {
  readonly messages = new Map<number, Message>();
  readonly topics = new Map<number, { isClosed: boolean }>();
  /** When the bot posted, for the rate limit. */
  postTimes: number[] = [];
  botStatus: BotStatus = 'administrator';
  /** By message: the bot's reaction, and the ids of those whom it has notified. */
  readonly reactions = new Map<number, ReactionType[]>();
  readonly notified = new Map<number, string[]>();
  /** The discussion group of a channel, which gets a copy of each post. */
  discussion: Group | undefined;
  readonly #aliceHas = new Map<number, ReactionType[]>();
  movedTo: number | undefined;
  #lastId = 0;

  constructor(
    readonly chat: Chat,
    private readonly world: World,
  ) {}

  get botMember(): ChatMember {
    const status = this.botStatus;
    return {
      status,
      user: this.world.bot,
      ...(status === 'restricted' && { can_send_messages: false }),
    } as ChatMember;
  }

  /** Adds a message, of which the bot is not told. */
  add(fields: Partial<Message>, { topic, replyTo }: { topic?: number; replyTo?: number } = {}): Message {
    const parent = this.messages.get(replyTo ?? topic ?? 0);
    const thread = topic ?? parent?.message_thread_id ?? parent?.message_id;
    const message: Message = {
      message_id: ++this.#lastId,
      date: Math.floor(Date.now() / 1000),
      chat: this.chat,
      ...(this.chat.type === 'channel' ? { sender_chat: this.chat } : { from: ALICE }),
      ...(thread !== undefined && { message_thread_id: thread }),
      ...(topic !== undefined && { is_topic_message: true }),
      ...(parent && { reply_to_message: { ...parent, reply_to_message: undefined } }),
      ...fields,
    };
    this.messages.set(message.message_id, message);
    const { chat, message_id, date, text, entities } = message;
    this.discussion?.say({
      from: { id: 777_000, is_bot: false, first_name: 'Telegram' },
      sender_chat: chat,
      is_automatic_forward: true,
      forward_origin: { type: 'channel', chat: chat as Chat.ChannelChat, message_id, date },
      text,
      entities,
    });
    return message;
  }

  /** A member posts. */
  say(fields: Partial<Message>, place?: { topic?: number; replyTo?: number }): Message {
    const message = this.add(fields, place);
    this.#tell(this.chat.type === 'channel' ? 'channel_post' : 'message', message);
    return message;
  }

  edit(id: number, fields: Partial<Message>): void {
    const message = this.messages.get(id);
    if (!message) throw new Error(`There is no message ${id} to edit.`);
    Object.assign(message, fields, { edit_date: Math.floor(Date.now() / 1000) });
    this.#tell(this.chat.type === 'channel' ? 'edited_channel_post' : 'edited_message', message);
  }

  /** A member's one reaction, or none. The first on a message also makes that come as an edit. */
  react(message_id: number, reaction?: ReactionType): void {
    if (!this.#aliceHas.has(message_id) && this.messages.get(message_id)?.from?.id !== this.world.bot.id) {
      this.edit(message_id, {});
    }
    const [old_reaction, new_reaction] = [this.#aliceHas.get(message_id) ?? [], reaction ? [reaction] : []];
    this.#aliceHas.set(message_id, new_reaction);
    if (this.botStatus !== 'administrator') return;
    const date = Math.floor(Date.now() / 1000);
    this.world.updates.push({
      message_reaction: { chat: this.chat, message_id, user: ALICE, date, old_reaction, new_reaction },
    });
  }

  createTopic(name: string): number {
    Object.assign(this.chat, { is_forum: true });
    // 1 stands for the General topic.
    this.#lastId ||= 1;
    const topic = this.#lastId + 1;
    this.say({ forum_topic_created: { name, icon_color: 0x6fb9f0 } }, { topic });
    this.topics.set(topic, { isClosed: false });
    return topic;
  }

  setBotStatus(status: BotStatus): void {
    const old_chat_member = this.botMember;
    this.botStatus = status;
    const date = Math.floor(Date.now() / 1000);
    this.world.updates.push({
      my_chat_member: {
        chat: this.chat,
        from: ALICE,
        date,
        old_chat_member,
        new_chat_member: this.botMember,
      },
    });
  }

  /** The fields of a message that has this file. */
  attach(file: SeenFile, as: 'photo' | 'video' | 'document'): Partial<Message> {
    const file_id = `file${this.world.files.size + 1}`;
    this.world.files.set(file_id, file);
    const stored = { file_id, file_unique_id: file_id, file_size: file.bytes.length };
    if (as === 'document') return { document: { ...stored, file_name: file.name, mime_type: file.type } };
    if (as === 'video') return { video: { ...stored, width: 640, height: 480, duration: 1 } };
    const thumbnail = { file_id: 'thumbnail', file_unique_id: 'thumbnail', width: 90, height: 60 };
    return { photo: [thumbnail, { ...stored, width: 1280, height: 853 }] };
  }

  /** The bot's posts. */
  posts(): Awaited<ReturnType<ChatNetwork['posts']>> {
    return [...this.messages.values()]
      .filter(({ from }) => from?.id === this.world.bot.id)
      .map(({ message_id, text, caption, entities, reply_to_message: parent, document, video, photo }) => ({
        id: String(message_id),
        text: text ?? caption ?? '',
        replyTo: parent && !parent.forum_topic_created ? String(parent.message_id) : undefined,
        styled: styledIn(text ?? '', entities ?? []),
        notifies: this.notified.get(message_id),
        file: this.world.files.get((document ?? video ?? photo?.at(-1))?.file_id ?? ''),
      }));
  }

  #tell(kind: keyof Update, message: Message): void {
    const { bot, updates } = this.world;
    const isTalk = this.chat.type.endsWith('group') && (message.text ?? message.document ?? message.photo);
    const isForBot =
      message.text?.includes(`@${bot.username}`) || message.reply_to_message?.from?.id === bot.id;
    const seesAll = bot.can_read_all_group_messages || this.botStatus === 'administrator';
    if (this.botStatus !== 'kicked' && (seesAll || isForBot || !isTalk)) updates.push({ [kind]: message });
  }
}
