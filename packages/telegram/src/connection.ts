import { EventEmitter, once } from 'node:events';
import { describeError } from '@chat/api';
import {
  type Connection,
  EndpointDown,
  type Followed,
  type Incoming,
  roomsOf,
  type Tools,
} from '@chat/api/channel';
import type { Message, Update, UserFromGetMe } from '@grammyjs/types';
import { BotApi } from './bot-api.js';
import { Chat } from './chat.js';
import { chatsOf, type TelegramConfig } from './config.js';
import { RETRY_MS } from './failures.js';
import { incomingOf, messageOf, topicOf } from './incoming.js';
import { createPoster } from './poster.js';
import { reactionOf } from './reactions.js';
import { rightsIn } from './rights.js';
import { SeenChats } from './seen-chats.js';
import { needsPoll, UpdatePoll, WINDOW } from './updates.js';

const DEAF =
  'Reactions here are not relayed, as Telegram tells them only to administrators. ' +
  'Make the bot one, or set reactions=false';

/** One connection: a single poll for all the bot's chats, and a stay in each. */
export async function connect(config: TelegramConfig, connection: Connection): Promise<void> {
  const api = new BotApi(config, connection.http);
  const me = await api.call('getMe', undefined);
  return new Bot(api, me, await SeenChats.load(connection.memory), connection).run();
}

/** The lines of `telegram:channels`. */
export async function list(config: TelegramConfig, { memory, http }: Tools): Promise<string[]> {
  // Asking beside the poll would end it. Without parameters, it confirms nothing and changes nothing for another reader.
  const updates = needsPoll(chatsOf(config)) ? [] : await new BotApi(config, http).call('getUpdates', {});
  const seen = await SeenChats.load(memory);
  for (const update of updates) await seen.note(update);
  const advice =
    updates.length < WINDOW
      ? 'If a chat or topic is missing, add the bot to it, write /start@NAME_OF_THE_BOT there, and ask again.'
      : `Only the oldest ${WINDOW} waiting messages were read. To see the rest, put one of these into "channel".`;
  return [...seen.lines(), advice];
}

class Bot {
  readonly #poll: UpdatePoll;
  readonly #chats = new Map<string, Promise<Chat>>();
  /** The last stay of each chat that is read. The settings change a moment before a stay learns that its chat was off. */
  readonly #reading = new Map<string, Followed>();
  /** Emits the name of a chat where the bot's rights may have changed. */
  readonly #changes = new EventEmitter();

  constructor(
    private readonly api: BotApi,
    private readonly me: UserFromGetMe,
    private readonly seen: SeenChats,
    private readonly connection: Connection,
  ) {
    this.#poll = new UpdatePoll(api, connection, (update, isBacklog) => this.#take(update, isBacklog));
  }

  run(): Promise<void> {
    void this.connection.follow((channel) => this.#stay(channel));
    return this.#poll.run();
  }

  #chat(name: string): Promise<Chat> {
    const chat = this.#chats.get(name) ?? Chat.load(name, this.connection);
    this.#chats.set(name, chat);
    return chat;
  }

  async #stay(channel: Followed): Promise<void> {
    const { name, signal } = channel;
    const { api, me, connection } = this;
    const reads = channel.settings.direction !== 'out';
    const hint = (topic: string, text: string | undefined): void => connection.hint(name, topic, text);
    if (reads) this.#reading.set(name, channel);
    else this.#reading.delete(name);
    const wasOff = reads && connection.wasOff(name);
    this.#poll.review(wasOff);
    void channel.ended.then(() => this.#poll.review());
    if (reads) await this.#poll.reaches(wasOff ? 'the present' : 'Telegram', signal);
    const chat = await this.#chat(name);

    for (;;) {
      const changed = once(this.#changes, name, { signal });
      // It rejects when the stay ends, which may be before it is awaited.
      changed.catch(() => undefined);
      const rights = await rightsIn(chat, channel.settings, api).catch((error: unknown) => {
        if (error instanceof EndpointDown) throw error;
        // A check that fails must not hold messages up. If something is wrong, posting will show it.
        connection.log.debug(`Cannot check the Telegram chat ${name}: ${describeError(error)}`);
        return undefined;
      });
      signal.throwIfAborted();
      const isDeaf = rights?.hearsReactions === false && reads && connection.host;
      hint('hearing reactions', isDeaf ? DEAF : undefined);
      connection.up(name, createPoster({ chat, api, me, hint, allowedReactions: rights?.reactions }));
      const recheck = rights ? undefined : setTimeout(() => this.#changes.emit(name), RETRY_MS.setUp);
      await changed.finally(() => clearTimeout(recheck));
    }
  }

  async #take(update: Update, isBacklog: () => boolean): Promise<void> {
    const { channels, log, retry, wasOff, receive, receiveReaction } = this.connection;
    const chats = await Promise.all(channels.map(({ name }) => this.#chat(name)));
    const message = messageOf(update);
    if (message) await followMove(chats, message);
    for (const [name, title] of await this.seen.note(update)) {
      if (chats.some((chat) => chat.name === name || chat.hasId(Number(name)))) continue;
      log.info(`The bot sees ${title}. To relay it, add ${name} to "channel".`);
    }
    const id = (message ?? update.message_reaction ?? update.my_chat_member)?.chat.id ?? 0;
    for (const { name, topic } of chats.filter((chat) => chat.hasId(id))) {
      if (update.my_chat_member ?? message?.migrate_to_chat_id) {
        this.#changes.emit(name);
        retry(name);
      }
      if (this.#reading.get(name)?.isRemoved !== false || (isBacklog() && wasOff(name))) continue;
      // A reaction names no topic, and only the one that has its post takes it.
      if (update.message_reaction) await receiveReaction(name, reactionOf(update.message_reaction));
      if (!message || message.from?.id === this.me.id || topic !== topicOf(message)) continue;
      const rooms = this.#roomsOfCopy(name, message);
      if (rooms?.length === 0) continue;
      for (const incoming of this.#read(name, update, message)) await receive(name, { ...incoming, rooms });
    }
  }

  /** An update that cannot be read would come again for a day, and hold up all behind it. */
  #read(name: string, update: Update, message: Message): Incoming[] {
    // A private chat has the id of its person.
    const written = this.connection.channels.filter(
      (chat) => chat.direction !== 'in' && parseInt(chat.name) < 0,
    );
    const own = [this.me.id, ...written.map((chat) => parseInt(chat.name))];
    try {
      return incomingOf(update, message, this.api, this.#reading.get(name)?.settings.names, own);
    } catch (error) {
      this.connection.drop(name, `it is not as the Bot API describes it (${describeError(error)})`);
      return [];
    }
  }

  /** Telegram copies a channel's posts to its discussion group. A room that has the channel too needs no copy. */
  #roomsOfCopy(name: string, { is_automatic_forward, sender_chat }: Message): string[] | undefined {
    if (!is_automatic_forward) return undefined;
    const roomsAt = (chat: string, way: 'in' | 'out'): string[] =>
      this.connection.channels.flatMap((settings) => (settings.name === chat ? roomsOf(settings, way) : []));
    const source = String(sender_chat?.id);
    const served = [...roomsAt(source, 'in'), ...roomsAt(source, 'out')];
    return roomsAt(name, 'in').filter((room) => !served.includes(room));
  }
}

/** Both the old group and the new supergroup tell of a move, in either order. */
async function followMove(chats: readonly Chat[], message: Message): Promise<void> {
  const { chat, migrate_from_chat_id: from = chat.id, migrate_to_chat_id: to = chat.id } = message;
  if (from !== to) for (const moved of chats.filter((each) => each.hasId(from))) await moved.moveTo(to);
}
