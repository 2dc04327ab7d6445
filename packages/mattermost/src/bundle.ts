import { type Connect, defineChannel, foldedChannels } from '@chat/api/channel';
import { foldChannel, type MattermostOptions, mattermostSchema } from './config.js';

const mattermost = defineChannel({
  pid: 'mattermost',
  schema: mattermostSchema,
  address: ({ server, team }) => `${new URL(server).host}/${team.toLowerCase()}`,
  channels: (config) => foldedChannels(config, foldChannel),
  connect: async (config, connection) => (await import('./connection.js')).connect(config, connection),
  listChannels: async (config, tools) => (await import('./team.js')).listChannels(config, tools),
});

export default mattermost;

/** Relays between Mattermost channels and an app's `send`, without a hub. */
export const connectMattermost: Connect<MattermostOptions> = mattermost.connect;
