import { defineComponent } from '@chat/api';
import { keepStandIn, standInNeeds } from '../stand-in.js';
import { startIrcServer } from './server.js';

/** Gives the IRC bundle a server to talk to. */
export const irc = defineComponent({
  name: 'sandbox.irc',
  needs: standInNeeds,
  activate: (needs, context) =>
    keepStandIn(needs, context, {
      pid: 'connector.irc',
      title: 'stand-in IRC server',
      async start() {
        const { port, close } = await startIrcServer({ port: 6667 });
        return {
          settings: { server: '127.0.0.1', port, floodDelay: 0 },
          announcement: `stand-in IRC server at 127.0.0.1:${port}, #osgichat. For a real one: etc/connector.irc.cfg`,
          stop: close,
        };
      },
    }),
});
