import { ChatBroker, defineComponent, optional } from '@chat/api';
import { keepStandIn, standInNeeds } from '../stand-in.js';
import { startIrcServer } from './server.js';

/** Gives the IRC bundle a server to talk to. */
export const irc = defineComponent({
  name: 'sandbox.irc',
  needs: { ...standInNeeds, broker: optional(ChatBroker) },
  activate: (needs, context) =>
    keepStandIn(needs, context, {
      pid: 'connector.irc',
      title: 'stand-in IRC server',
      async start() {
        const { port, close } = await startIrcServer({ port: 6667 });
        return {
          settings: { server: '127.0.0.1', port, floodDelay: 0 },
          announcement: `stand-in IRC server at 127.0.0.1:${port}, #osgichat. For a real one: etc/connector.irc.cfg`,
          async stop() {
            await close();
            if (needs.broker.current) await forgetEndpoints(needs.broker.current, port);
          },
        };
      },
    }),
});

/** Or the journal would keep every later message for a server that is gone. The broker warns of any that wait. */
async function forgetEndpoints(broker: ChatBroker, port: number): Promise<void> {
  for (const { id, state } of broker.status().endpoints) {
    if (state === 'away' && id.startsWith(`irc://127.0.0.1:${port}/`)) await broker.forget(id);
  }
}
