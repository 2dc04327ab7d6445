import { type ChatNetwork, until } from '@chat/testkit';
import { startFakeDiscord } from './discord/fake.js';
import { HubProcess } from './hub-process.js';
import { startInspircd } from './inspircd.js';
import { IrcClient } from './irc-client.js';
import { ircNetwork } from './irc-network.js';
import { startFakeMatrix } from './matrix/fake.js';
import { startFakeMattermost } from './mattermost/fake.js';
import { startNgircd } from './ngircd.js';
import { freePort } from './ports.js';
import { startProsody, XMPP_PASSWORD } from './prosody.js';
import { startFakeSlack } from './slack/fake.js';
import { TcpProxy } from './tcp-proxy.js';
import { startFakeTelegram } from './telegram/fake.js';
import { XmppClient } from './xmpp-client.js';

const START_MS = 90_000;

/** One channel of a network, and the hub's way to it. */
export interface NetworkSide {
  readonly settings: Readonly<Record<string, unknown>>;
  readonly network: ChatNetwork;
  goAway(): unknown;
  comeBack(): unknown;
}

export type NetworkName = 'irc' | 'xmpp' | 'matrix' | 'discord' | 'telegram' | 'slack' | 'mattermost';

/** Real IRC and XMPP servers, and the fakes of the others. `startHub` joins them in one room, and waits until all are up. */
export async function startAllNetworks({ irc = 'ngircd' }: { irc?: 'ngircd' | 'inspircd' } = {}): Promise<{
  sides: Record<NetworkName, NetworkSide>;
  startHub: (dir?: string) => Promise<HubProcess>;
}> {
  const sides = {
    irc: await startIrcSide(irc === 'inspircd'),
    xmpp: await startXmppSide(),
    matrix: await startFakeMatrix(),
    discord: await startFakeDiscord(),
    telegram: await startFakeTelegram(),
    slack: await startFakeSlack(),
    mattermost: await startFakeMattermost(),
  };
  const port = await freePort();
  const files = { 'etc/web.cfg': `port=${port}\npublicUrl=http://127.0.0.1:${port}` };
  for (const [name, { settings }] of Object.entries(sides)) {
    // So that a network that falls behind skips nothing.
    const lines = Object.entries({ ...settings, catchUpCount: 10_000_000 }).map(
      ([key, value]) => `${key}=${String(value)}`,
    );
    Object.assign(files, { [`etc/${name === 'irc' ? 'connector.irc' : name}.cfg`]: lines.join('\n') });
  }
  const startHub = async (dir?: string): Promise<HubProcess> => {
    const hub = new HubProcess({ args: ['--no-sandbox'], ...(dir === undefined ? { files } : { dir }) });
    await untilUp(hub, Object.keys(sides));
    return hub;
  };
  return { sides, startHub };
}

/** Waits until the endpoints of these protocols are up. */
export async function untilUp(hub: HubProcess, protocols: readonly string[]): Promise<void> {
  await until(async () => {
    const status = await hub.run('status --all', START_MS);
    const down = protocols.filter((protocol) => !new RegExp(`^${protocol}://.+? +up +\\d`, 'm').test(status));
    if (down.length > 0) throw new Error(`${down.join(', ')} did not come up:\n${status}`);
  }, START_MS);
}

async function startIrcSide(hasTags: boolean): Promise<NetworkSide> {
  const { port } = await (hasTags ? startInspircd() : startNgircd());
  const [proxy, alice] = [
    await TcpProxy.start(port),
    await IrcClient.join(port, 'alice', undefined, hasTags ? ['message-tags'] : []),
  ];
  return {
    settings: { server: `127.0.0.1:${proxy.port}`, floodDelay: 0 },
    network: ircNetwork(alice),
    goAway: () => proxy.close(),
    comeBack: () => proxy.open(),
  };
}

async function startXmppSide(): Promise<NetworkSide> {
  const { port } = await startProsody();
  const [proxy, alice] = [await TcpProxy.start(port), await XmppClient.connect(port, 'alice')];
  const channel = 'lobby@rooms.localhost';
  await alice.join(channel);
  return {
    settings: {
      jid: 'hub@localhost',
      password: XMPP_PASSWORD,
      server: `127.0.0.1:${proxy.port}`,
      tls: false,
      channel,
    },
    network: alice.network(channel),
    goAway: () => proxy.close(),
    comeBack: () => proxy.open(),
  };
}
