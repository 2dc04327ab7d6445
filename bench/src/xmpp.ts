import { join } from 'node:path';
import { Child, HubProcess, IrcClient, ROOT, startNgircd } from '@chat/rig';
import { startProsody, XMPP_PASSWORD } from '@chat/rig/prosody';
import { XmppClient } from '@chat/rig/xmpp-client';
import { until } from '@chat/testkit';
import { ircSettings, sayInBatches } from './bridge.js';
import { type Figure, medians, perSecond, type Scale } from './figure.js';
import { Traffic } from './traffic.js';

const UNDER_WAY = 200;
const ROOMS = { hub: 'hub@rooms.localhost', bare: 'bare@rooms.localhost' };

/** Each writes to a room of its own on one Prosody, where the same reader checks what arrives. */
export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  const [irc, prosody] = [await startNgircd(), await startProsody()];
  const [talker, reader] = [await IrcClient.join(irc.port), await XmppClient.connect(prosody.port, 'alice')];
  for (const room of Object.values(ROOMS)) await reader.join(room);

  const account = `jid=hub@localhost\npassword=${XMPP_PASSWORD}\nserver=127.0.0.1:${prosody.port}\ntls=false\n`;
  const files = {
    'etc/connector.irc.cfg': ircSettings(irc.port),
    'etc/xmpp.cfg': `${account}channel=${ROOMS.hub}\n`,
  };
  new HubProcess({ args: ['--headless'], files });
  const client = new Child(process.execPath, [
    join(ROOT, 'bench/bare-xmpp.js'),
    String(prosody.port),
    XMPP_PASSWORD,
    ROOMS.bare,
  ]);
  await Promise.all([
    talker.meets(),
    client.shows('joined'),
    until(() => reader.isPresent(ROOMS.hub, 'hub')),
  ]);

  const hub = new Traffic(sayInBatches(talker));
  const bare = new Traffic((text) => client.process.stdin.write(`${text}\n`));
  reader.onEvent = ({ room, text }) => {
    reader.events.length = 0;
    if (text) (room === ROOMS.hub ? hub : bare).arrived(text);
  };
  const count = of(5_000);
  const throughput = (traffic: Traffic) => () => perSecond(count, () => traffic.run(count, UNDER_WAY));
  for (const traffic of [hub, bare]) await traffic.run(count, UNDER_WAY);
  const rate = await medians(rounds, { hub: throughput(hub), bare: throughput(bare) });
  return [
    {
      work: 'IRC to XMPP on Prosody',
      unit: '/s',
      ours: rate.hub,
      baseline: { name: 'bare @xmpp/client', value: rate.bare },
      target: { atLeast: 0.9 },
    },
  ];
}
