import { type Connect, defineChannel } from '@chat/api/channel';
import { botIdOf, chatsOf, type TelegramOptions, telegramSchema } from './config.js';

const telegram = defineChannel({
  pid: 'telegram',
  schema: telegramSchema,
  address: botIdOf,
  describe: (config) => `Telegram as bot ${botIdOf(config)}`,
  channels: chatsOf,
  connect: async (config, connection) => (await import('./connection.js')).connect(config, connection),
  listChannels: async (config, tools) => (await import('./connection.js')).list(config, tools),
});

export default telegram;

/** Relays between Telegram chats and an app's `send`, without a hub. */
export const connectTelegram: Connect<TelegramOptions> = telegram.connect;
