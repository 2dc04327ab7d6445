import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { defineComponent } from '@chat/api';
import { keepStandIn, standInNeeds } from './stand-in.js';

/** Far below those that the system hands out, so that no connection takes one before the web bundle listens. */
const PORTS = Array.from({ length: 100 }, (_, index) => 8080 + index);

/** Turns the web page on. It needs no far side, only a port. */
export const web = defineComponent({
  name: 'sandbox.web',
  needs: standInNeeds,
  activate: (needs, context) =>
    keepStandIn(needs, context, {
      pid: 'web',
      title: 'stand-in for its settings',
      async start() {
        const claim = await claimFirstFree(PORTS);
        return {
          settings: { port: claim?.address().port ?? 0 },
          announcement: 'stand-in settings for the web page. For your own: etc/web.cfg',
          stop: () => claim && once(claim.close(), 'close'),
        };
      },
    }),
});

/**
 * A port looks free until the web bundle listens, so hubs that start together would all choose the same.
 * Only one of them can hold the UDP port of that number. Nothing is read from it or sent.
 */
async function claimFirstFree(ports: readonly number[]): Promise<Socket | undefined> {
  for (const port of ports) {
    const claim = createSocket('udp4');
    const probe = createServer((socket) => socket.destroy());
    try {
      await once(claim.bind(port, '127.0.0.1'), 'listening');
      await once(probe.listen(port, '127.0.0.1'), 'listening');
      await once(probe.close(), 'close');
      return claim;
    } catch {
      claim.close();
    }
  }
  return undefined;
}
