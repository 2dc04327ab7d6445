import { type Connect, defineChannel } from '@chat/api/channel';
import { type IrcOptions, ircSchema } from './config.js';
import { foldAscii } from './connection/case-mapping.js';
import { addressOf, ircChannelsOf } from './settings.js';

const bundle = defineChannel({
  name: 'irc',
  pid: 'connector.irc',
  schema: ircSchema,
  liveKeys: ['allowCommands', 'colorNames', 'maxLines', 'rejoinSeconds'],
  address: (config) => foldAscii(addressOf(config)),
  describe: (config) => `IRC server ${addressOf(config)}`,
  channels: ircChannelsOf,
  fold: foldAscii,
  // Only now, so that a hub without IRC does not load irc-framework.
  connect: async (config, connection) => (await import('./connect.js')).connect(config, connection),
});

export default bundle;

/** Relays between one IRC network and `send`, without a hub. It resolves at once, and connects in the background. */
export const connectIrc: Connect<IrcOptions> = bundle.connect;
