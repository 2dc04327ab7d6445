import { expect, test } from '@jest/globals';
import { describeWith, HubProcess, IrcClient, startNgircd, TcpProxy } from '@chat/rig';
import { until } from '@chat/testkit';

const numbered = (count, from = 1) => Array.from({ length: count }, (_, index) => `m${from + index}`);
const relayed = (texts) => texts.map((text) => `<shell> ${text}`);
const sendAll = (hub, texts) => hub.run(texts.map((text) => `send ${text}`).join('\n'));

/** A hub in #osgichat that has just lost its connection, and alice, who has not. */
async function duringOutage(settings = '') {
  const server = await startNgircd();
  const proxy = await TcpProxy.start(server.port);
  const alice = await IrcClient.join(server.port);
  const config = `server=127.0.0.1\nport=${proxy.port}\nfloodDelay=0\n${settings}`;
  const hub = new HubProcess({ files: { 'etc/connector.irc.cfg': config } });
  await alice.meets();
  await proxy.close();
  await hub.shows('No connection to');
  return { proxy, alice, hub };
}

describeWith(['ngircd'], 'delivery to IRC', () => {
  test('delivers 20 of 20 messages after an outage', async () => {
    const { proxy, alice, hub } = await duringOutage();
    await sendAll(hub, numbered(20));
    await proxy.open();
    await alice.sees('m20');
    expect(alice.texts()).toEqual(relayed(numbered(20)));
  });

  test('delivers 17 of 17 messages after kill -9, and none again after a clean stop', async () => {
    const { proxy, alice, hub } = await duringOutage();
    await sendAll(hub, numbered(17));
    await hub.kill('SIGKILL');
    await proxy.open();
    const second = new HubProcess({ dir: hub.dir });
    await alice.sees('m17');
    expect(await second.kill('SIGTERM')).toBe(0);
    await sendAll(new HubProcess({ dir: hub.dir }), ['m18']);
    await alice.sees('m18');
    expect(alice.texts()).toEqual(relayed(numbered(18)));
  });

  test('skips what is beyond catchUpCount, and says so in one line', async () => {
    const { proxy, alice, hub } = await duringOutage('catchUpCount=3');
    await sendAll(hub, numbered(10));
    await hub.end();
    await proxy.open();
    new HubProcess({ dir: hub.dir });
    await alice.sees('m10');
    expect(alice.texts()).toEqual([
      expect.stringContaining('7 earlier messages were skipped'),
      ...relayed(numbered(3, 8)),
    ]);
  });

  test('sends no imported message, not even to an endpoint with a backlog', async () => {
    const { proxy, alice, hub } = await duringOutage();
    await sendAll(hub, ['m1']);
    await hub.end();
    const importer = new HubProcess({ dir: hub.dir, args: ['import'] });
    importer.type(
      JSON.stringify({ id: 'x', time: Date.now(), senderId: 'a', sender: 'a', message: 'imported' }),
    );
    expect(await importer.end()).toBe(0);
    await proxy.open();
    const next = new HubProcess({ dir: hub.dir });
    await sendAll(next, ['m2']);
    await alice.sees('m2');
    expect(alice.texts()).toEqual(relayed(numbered(2)));
    expect(await next.run('history')).toContain('imported');
  });

  test('refuses a second hub on the same data folder before it connects', async () => {
    const { proxy, alice, hub } = await duringOutage();
    await proxy.open();
    await until(() => proxy.connections === 1);
    await alice.meets();
    const from = alice.lines.length;
    const second = new HubProcess({ dir: hub.dir, args: ['--headless'] });
    expect(await second.exited).toBe(1);
    expect(second.output).toMatch(/data is in use by another hub.*--data/);
    await sendAll(hub, ['m1']);
    await alice.sees('m1');
    expect(alice.lines.slice(from)).toHaveLength(1);
  });
});
