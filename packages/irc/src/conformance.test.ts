import { test } from '@jest/globals';
import broker from '@chat/broker';
import journal from '@chat/journal';
import { describeWith, IrcClient, type Server, startInspircd, startNgircd, TcpProxy } from '@chat/rig';
import { ircNetwork } from '@chat/rig/irc-network';
import { startZnc, ZNC_PASSWORD } from '@chat/rig/znc';
import { type Ability, conformanceSuite } from '@chat/testkit';
import { setMode } from '../test/servers.fixture.js';
import irc from './index.js';

function conforms(start: () => Promise<Server>, abilities: Ability[], isBehindZnc = false) {
  const checks = conformanceSuite({
    bundles: { broker, journal, irc },
    channel: 'irc',
    abilities,
    async startFarSide() {
      const server = await start();
      const alice = await IrcClient.join(server.port);
      const proxy = await TcpProxy.start((isBehindZnc ? await startZnc(server.port) : server).port);
      const settings = { server: '127.0.0.1', port: proxy.port, floodDelay: 0, maxLines: 1000 };
      return {
        config: { 'connector.irc': isBehindZnc ? { ...settings, password: ZNC_PASSWORD } : settings },
        say: async (text) => alice.say(text),
        heard: () => alice.texts(),
        goAway: () => proxy.close(),
        comeBack: () => proxy.open(),
        isConnected: () => proxy.connections > 0,
        close: () => server.stop(),
        network: {
          ...ircNetwork(alice),
          refuse: (word) => setMode(alice, `+g *${word}*`),
          secrets: [ZNC_PASSWORD],
        },
      };
    },
  });
  for (const [name, check] of checks) test(name, check);
}

describeWith(['ngircd'], 'as a channel, on ngircd', () => conforms(startNgircd, ['postStyled']));
describeWith(['inspircd'], 'as a channel, on InspIRCd', () =>
  conforms(() => startInspircd({ extra: '<module name="chanfilter">' }), ['refuse']),
);
describeWith(['ngircd', 'znc'], 'as a channel, behind ZNC', () => conforms(startNgircd, ['replays'], true));
