import { type Connect, defineChannel, foldedChannels } from '@chat/api/channel';
import { type DiscordOptions, discordSchema, plainName } from './config.js';

const discord = defineChannel({
  pid: 'discord',
  schema: discordSchema,
  address: ({ guild }, instance) => guild ?? instance,
  describe: ({ guild }) => (guild === undefined ? 'Discord' : `the Discord server ${guild}`),
  channels: (config) => foldedChannels(config, plainName),
  connect: async (config, connection) => (await import('./connection.js')).connect(config, connection),
  listChannels: async (config, tools) => (await import('./account.js')).listChannels(config, tools),
});

export default discord;

/** Relays between Discord channels and an app's `send`, without a hub. */
export const connectDiscord: Connect<DiscordOptions> = discord.connect;
