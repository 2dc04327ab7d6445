import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Child, HubProcess, IrcClient, startNgircd } from '@chat/rig';
import { startFakeDiscord } from '@chat/rig/discord/fake';
import { startFakeMatrix } from '@chat/rig/matrix/fake';
import { startFakeMattermost } from '@chat/rig/mattermost/fake';
import { startProsody, XMPP_PASSWORD } from '@chat/rig/prosody';
import { startFakeSlack } from '@chat/rig/slack/fake';
import { startFakeTelegram } from '@chat/rig/telegram/fake';
import { until } from '@chat/testkit';
import { APPS, BASELINES, folderWith, startApp } from './apps.js';
import { residentMegabytes } from './bridge.js';
import { type Figure, median, type Scale } from './figure.js';

const IDLE_MS = 15_000;

async function bareNode(): Promise<Child> {
  const child = startApp(APPS.bare, '.');
  await child.shows('ready');
  return child;
}

/** An app that has joined an IRC server of its own. */
async function onIrc(args: readonly string[]): Promise<Child> {
  const { port } = await startNgircd();
  const alice = await IrcClient.join(port);
  const child = startApp(args, folderWith({ 'connector.irc': { server: '127.0.0.1', port } }));
  await alice.meets();
  return child;
}

/** A hub that is connected to all networks, and has posted a line, as some load their HTTP client only then. */
async function onAllNetworks(): Promise<Child> {
  const fakes = {
    matrix: await startFakeMatrix(),
    discord: await startFakeDiscord(),
    telegram: await startFakeTelegram(),
    slack: await startFakeSlack(),
    mattermost: await startFakeMattermost(),
  };
  const dir = folderWith({
    ...Object.fromEntries(Object.entries(fakes).map(([pid, { settings }]) => [pid, settings])),
    'connector.irc': { server: '127.0.0.1', port: (await startNgircd()).port },
    xmpp: {
      jid: 'hub@localhost',
      password: XMPP_PASSWORD,
      server: `127.0.0.1:${(await startProsody()).port}`,
      tls: false,
      channel: 'lobby@rooms.localhost',
    },
  });
  const hub = new HubProcess({ dir });
  await until(async () => {
    const status = await hub.run('status --all');
    assert.equal(
      status.match(/^(irc|xmpp|matrix|discord|telegram|slack|mattermost):.* up /gm)?.length,
      7,
      status,
    );
  }, 60_000);
  hub.type('send hello');
  for (const { network } of Object.values(fakes)) await until(async () => (await network.posts()).length > 0);
  return hub;
}

export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  // Idle processes do not disturb each other, so all rounds start and wait together.
  const copies = (start: () => Promise<Child>): Promise<Child[]> =>
    Promise.all(Array.from({ length: Math.min(rounds, 3) }, start));
  const [all, hub, smaller, bare] = await Promise.all([
    copies(onAllNetworks),
    copies(() => onIrc(APPS.hub)),
    copies(() => onIrc(APPS.smaller)),
    copies(bareNode),
  ]);
  await sleep(of(IDLE_MS));

  const baselines = { smaller, bare };
  const size = (children: Child[]): number => median(children.map(residentMegabytes));
  const figure = (work: string, ours: Child[], baseline: keyof typeof BASELINES, atMost: number): Figure => ({
    work,
    unit: 'MB',
    ours: size(ours),
    baseline: { name: BASELINES[baseline], value: size(baselines[baseline]) },
    target: { atMost },
  });
  return [
    figure('Idle RSS', hub, 'bare', 2.3),
    figure('The same', hub, 'smaller', 1.15),
    figure('Idle RSS with all chat networks', all, 'bare', 4),
  ];
}
