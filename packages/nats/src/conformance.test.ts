import { test } from '@jest/globals';
import broker from '@chat/broker';
import { describeWith, startNats, TcpProxy } from '@chat/rig';
import { conformanceSuite } from '@chat/testkit';
import nats from './index.js';
import { at, outsider, texts } from '../test/nats.fixture.js';

describeWith(['nats-server'], 'the NATS channel', () => {
  const suite = conformanceSuite({
    bundles: { broker, nats },
    channel: 'nats',
    async startFarSide() {
      const server = await startNats();
      const proxy = await TcpProxy.start(server.port);
      const far = await outsider(server);
      return {
        config: { nats: { servers: at(proxy), node: 'hub' } },
        say: (text) => far.say(text),
        heard: async () => texts(await far.stored('hub')),
        goAway: () => proxy.close(),
        comeBack: () => proxy.open(),
        isConnected: () => proxy.connections > 0,
        close: () => far.connection.close(),
      };
    },
  });
  for (const [name, check] of suite) test(name, check);
});
