import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { defineComponent } from '@chat/api';
import { listenOnLoopback } from './listen.js';
import { keepStandIn, standInNeeds } from './stand-in.js';

const USUAL_PORT = 8080;

/** Turns the web page on. It needs no far side, only a port. */
export const web = defineComponent({
  name: 'sandbox.web',
  needs: standInNeeds,
  activate: (needs, context) =>
    keepStandIn(needs, context, {
      pid: 'web',
      title: 'stand-in for its settings',
      async start() {
        // The port looks free until the web bundle listens, so hubs that start together would all choose it.
        // Only one of them can hold the UDP port of that number. Nothing is read from it or sent.
        const claim = createSocket('udp4');
        const isOurs = await once(claim.bind(USUAL_PORT, '127.0.0.1'), 'listening').catch(() => false);
        const probe = createServer((socket) => socket.destroy());
        const port = await listenOnLoopback(probe, isOurs ? USUAL_PORT : 0).catch((error: unknown) => {
          claim.close();
          throw error;
        });
        await once(probe.close(), 'close');
        return {
          settings: { port },
          announcement: 'stand-in settings for the web page. For your own: etc/web.cfg',
          stop: () => new Promise((resolve) => claim.close(resolve)),
        };
      },
    }),
});
