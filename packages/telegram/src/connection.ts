import type { ChannelSettings, Connection } from '@chat/api/channel';
import type { Message, Update } from 'grammy/types';
import { BotApi } from './bot-api.js';
import { Chat } from './chat.js';
import { ChatWatch } from './chat-watch.js';
import { chatsOf, type TelegramConfig } from './config.js';
import { incomingOf, messageOf, topicOf } from './incoming.js';
import { ChatPoster } from './poster.js';
import { SeenChats } from './seen-chats.js';
import { getUpdates, pollUpdates, WINDOW } from './updates.js';

/** One connection: a single poll for all the bot's chats. The kit's `signal` ends all that it starts. */
export async function connect(config: TelegramConfig, connection: Connection): Promise<unknown> {
  const api = new BotApi(config, connection.signal);
  const me = await api.call('getMe', undefined);
  const seen = await SeenChats.load(connection.memory);
  const chats = connection.channels.map((settings) => new Chat(settings, api, connection));
  await Promise.all(chats.map((chat) => chat.restore()));
  const watches = chats.map((chat) => new ChatWatch(chat, new ChatPoster(chat, api), connection));
  const watch = (): Promise<unknown> => Promise.all(watches.map((each) => each.run()));
  if (!needsPoll(connection.channels)) return watch();

  async function take(update: Update): Promise<void> {
    const message = messageOf(update);
    if (message) await followMove(chats, message);
    for (const [name, title] of await seen.note(update)) {
      if (chats.some((chat) => chat.name === name || chat.hasId(Number(name)))) continue;
      connection.log.info(`The bot sees ${title}. To relay it, add ${name} to "channel".`);
    }
    const changed = update.my_chat_member?.chat.id ?? message?.migrate_to_chat_id;
    for (const { chat, recheck } of watches) if (changed !== undefined && chat.hasId(changed)) recheck();

    if (!message || message.from?.id === me.id) return;
    const chat = chats.find((each) => each.hasId(message.chat.id) && each.topic === topicOf(message));
    if (chat)
      for (const incoming of incomingOf(update, message, api)) await connection.receive(chat.name, incoming);
  }
  return pollUpdates(api, connection, { started: () => void watch(), take });
}

/** The lines of `telegram:channels`. */
export async function list(
  config: TelegramConfig,
  { memory, signal }: Pick<Connection, 'memory' | 'signal'>,
): Promise<string[]> {
  // Asking beside the poll would end it.
  const updates = needsPoll(chatsOf(config)) ? [] : await peek(new BotApi(config, signal));
  const seen = await SeenChats.load(memory);
  for (const update of updates) await seen.note(update);
  const advice =
    updates.length < WINDOW
      ? 'If a chat or topic is missing, add the bot to it, write /start@NAME_OF_THE_BOT there, and ask again.'
      : `Only the oldest ${WINDOW} waiting messages were read. To see the rest, put one of these into "channel".`;
  return [...seen.lines(), advice];
}

/** Without an offset nothing is confirmed, so every update stays for the poll that may come. */
function peek(api: BotApi): Promise<Update[]> {
  return getUpdates(api).finally(api.close);
}

/** A bot that only writes leaves its updates alone, so it can share its token with a program that reads them. */
function needsPoll(channels: readonly ChannelSettings[]): boolean {
  return channels.some(({ direction }) => direction !== 'out');
}

/** Both the old group and the new supergroup tell of a move, in either order. */
async function followMove(chats: readonly Chat[], message: Message): Promise<void> {
  const { chat, migrate_from_chat_id: from = chat.id, migrate_to_chat_id: to = chat.id } = message;
  if (from !== to) for (const moved of chats.filter((each) => each.hasId(from))) await moved.moveTo(to);
}
