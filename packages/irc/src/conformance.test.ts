import { test } from '@jest/globals';
import broker from '@chat/broker';
import { IrcClient, TcpProxy } from '@chat/rig';
import { conformanceSuite } from '@chat/testkit';
import irc from './index.js';
import { onBothServers } from '../test/servers.fixture.js';

onBothServers('as a channel', (start) => {
  const checks = conformanceSuite({
    bundles: { broker, irc },
    channel: 'irc',
    async startFarSide() {
      const server = await start();
      const proxy = await TcpProxy.start(server.port);
      const alice = await IrcClient.join(server.port);
      return {
        config: { 'connector.irc': { server: '127.0.0.1', port: proxy.port, floodDelay: 0 } },
        say: async (text) => alice.say(text),
        heard: () => alice.texts(),
        goAway: () => proxy.close(),
        comeBack: () => proxy.open(),
        isConnected: () => proxy.connections > 0,
        close: () => server.stop(),
      };
    },
  });
  for (const [name, check] of checks) test(name, check);
});
