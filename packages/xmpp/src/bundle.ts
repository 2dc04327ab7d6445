import { type Connect, defineChannel } from '@chat/api/channel';
import { domainOf, roomsIn, type XmppOptions, xmppSchema } from './config.js';

const xmpp = defineChannel({
  pid: 'xmpp',
  schema: xmppSchema,
  address: ({ jid }) => domainOf(jid),
  describe: ({ jid }) => `the XMPP server of ${jid}`,
  channels: roomsIn,
  connect: async (config, connection) => (await import('./connection.js')).connect(config, connection),
});

export default xmpp;

/** Relays between XMPP rooms and an app's `send`, without a hub. */
export const connectXmpp: Connect<XmppOptions> = xmpp.connect;
