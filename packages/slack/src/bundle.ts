import { type Connect, defineChannel, foldedChannels } from '@chat/api/channel';
import { foldChannel, type SlackOptions, slackSchema } from './config.js';

const slack = defineChannel({
  pid: 'slack',
  schema: slackSchema,
  // The settings do not name the workspace.
  address: (_, instance) => instance,
  describe: () => 'Slack',
  channels: (config) => foldedChannels(config, foldChannel),
  connect: async (config, connection) => (await import('./connection.js')).connect(config, connection),
  listChannels: async (config, tools) => (await import('./directory.js')).listChannels(config, tools),
});

export default slack;

/** Relays between Slack channels and an app's `send`, without a hub. */
export const connectSlack: Connect<SlackOptions> = slack.connect;
