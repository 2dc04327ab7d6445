import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { clockTime } from '@chat/api';
import { freePort, IrcClient, TcpProxy } from '@chat/rig';
import { until } from '@chat/testkit';
import {
  allUp,
  fast,
  fromTester,
  hears,
  isDown,
  joinedHub,
  numbered,
  onBothServers,
  startIrcHub,
  statusOf,
} from '../test/servers.fixture.js';

onBothServers('an outage', (start) => {
  async function behindProxy(settings: object) {
    const { port } = await start();
    const proxy = await TcpProxy.start(port);
    const [alice, hub] = await Promise.all([
      IrcClient.join(port),
      joinedHub(fast(proxy.port, { ...settings })),
    ]);
    return { proxy, alice, hub };
  }

  test('connects to a server that starts 10 s late, after one warning', async () => {
    const port = await freePort();
    const hub = await startIrcHub(fast(port));
    await sleep(10_000);
    expect(hub.warnings()).toEqual([expect.stringContaining('ECONNREFUSED')]);
    await start({ port });
    await allUp(hub);
  });

  test('notices a silent peer, and sends again what it never confirmed', async () => {
    const { proxy, alice, hub } = await behindProxy({ timeoutSeconds: 3 });
    proxy.silence();
    await hub.send('into the void');
    await hears(alice, ['<tester> into the void']);
    expect(hub.warnings()[0]).toContain('silent for 3 s');
  });

  test('catches up on the newest messages, shows their time if late, and announces the rest', async () => {
    const { proxy, alice, hub } = await behindProxy({ catchUpCount: 3, catchUpHours: 0.5 });
    await proxy.close();
    await isDown(hub, /./);
    const time = Date.now() - 120_000;
    for (const text of numbered(4)) await hub.send(text);
    await hub.send('too old', { time: Date.now() - 3_600_000 });
    await hub.send('late', { time });
    await hub.send('fresh');
    await proxy.open();
    await hears(alice, [
      '-- hub: 5 earlier messages were skipped while catching up',
      `[${clockTime(time)}] <tester> late`,
      '<tester> fresh',
    ]);
  });

  test('also skips what it had taken before the outage, once that is too old', async () => {
    const { proxy, alice, hub } = await behindProxy({ catchUpHours: 1 });
    proxy.silence();
    const expiry = Date.now() + 500;
    await hub.send('held', { time: expiry - 3_600_000 });
    await hub.send('fresh');
    await until(() => Date.now() > expiry);
    proxy.cut();
    await until(() =>
      expect(alice.texts().sort()).toEqual([
        '-- hub: 1 earlier message was skipped while catching up',
        '<tester> fresh',
      ]),
    );
    await until(() => expect(statusOf(hub)).toMatchObject({ delivered: 1, refused: 0, skipped: 1 }));
  });

  test('a stop in the middle of a burst repeats nothing', async () => {
    const { alice, hub } = await behindProxy({});
    const texts = numbered(1000);
    const heardOne = new Promise((resolve) => (alice.onMessage = resolve));
    for (const text of texts) void hub.send(text);
    await heardOne;
    await hub.bundles.stop('irc');
    await alice.sees(/^:osgichat!\S+ QUIT .*Leaving/);
    await hub.bundles.start('irc');
    await hears(alice, fromTester(texts));
    await until(() => expect(statusOf(hub)).toMatchObject({ delivered: 1000, waiting: 0 }));
  });
});
