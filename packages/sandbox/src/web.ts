import { once } from 'node:events';
import { createServer } from 'node:net';
import { defineComponent } from '@chat/api';
import { listenOnLoopback } from './listen.js';
import { keepStandIn, standInNeeds } from './stand-in.js';

/** Turns the web page on. It needs no far side, only a port. */
export const web = defineComponent({
  name: 'sandbox.web',
  needs: standInNeeds,
  activate: (needs, context) =>
    keepStandIn(needs, context, {
      pid: 'web',
      title: 'stand-in for its settings',
      async start() {
        const probe = createServer((socket) => socket.destroy());
        const port = await listenOnLoopback(probe, 8080);
        await once(probe.close(), 'close');
        return {
          settings: { port },
          announcement: `stand-in settings for the web page, port ${port}. Your own go in etc/web.cfg.`,
        };
      },
    }),
});
