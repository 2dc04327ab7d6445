import { expect, test } from '@jest/globals';
import { ChatBroker, ChatHistory, defineBundle, defineComponent } from '@chat/api';
import journal from '@chat/journal';
import { tempDir } from '@chat/rig';
import { until } from '@chat/testkit';
import { connect, numbered, start, texts } from '../../test/broker.fixture.js';

const run = (dataDir, bundles) => start(undefined, { dataDir, bundles: { ...bundles, journal } });

test('stores a message that is sent during start-up, and knows the backlogs by then', async () => {
  const dataDir = tempDir();
  const first = await run(dataDir);
  connect(first);
  await first.send('m1');
  await first.stop();

  let atStart;
  const early = defineComponent({
    name: 'early',
    needs: { broker: ChatBroker },
    async activate({ broker }) {
      atStart = broker.status();
      await broker.send({ senderId: 'early', sender: 'early', message: 'm2' });
    },
  });
  const hub = await run(dataDir, { early: defineBundle({ components: [early] }) });
  expect(atStart).toMatchObject({ journal: { state: 'storing' }, endpoints: [{ id: 'irc', waiting: 1 }] });
  expect(texts(await hub.get(ChatHistory).list({ limit: 5 }))).toEqual(numbered(2));
});

test('carries on after a clean stop where it was, and starts a new endpoint at the present', async () => {
  const dataDir = tempDir();
  const first = await run(dataDir);
  const before = connect(first, { concurrency: 2 });
  await first.sendAll(numbered(3_000));
  for (const { resolve } of before.pending) resolve();
  await first.stop();

  const hub = await run(dataDir);
  const [irc, newcomer] = [connect(hub, { concurrency: 100 }).flow(), connect(hub, { id: 'new' }).flow()];
  await hub.send('m3001');
  await hub.drain();
  expect(irc.seen).toEqual(numbered(2_999, 3));
  expect(newcomer.seen).toEqual(['m3001']);
});

test.each(['journal', 'broker'])('loses and repeats nothing through an update of the %s', async (bundle) => {
  const hub = await run(tempDir());
  const away = connect(hub);
  await away.leave();
  await hub.sendAll(numbered(5));
  await hub.bundles.update(bundle);
  await hub.send('m6');
  const irc = connect(hub).flow();
  await until(() => expect(irc.seen).toEqual(numbered(6)));
});

test('delivers after a restart neither a deleted message nor its edit, and blames nothing', async () => {
  const dataDir = tempDir();
  const first = await run(dataDir);
  await connect(first).leave();
  await first.send('secret', { id: 'x' });
  await first.send('secret, edited', { replaces: 'x' });
  await first.send('', { deletes: 'x' });
  await first.stop();

  const hub = await run(dataDir);
  const irc = connect(hub, { catchUp: { maxAgeMs: 60_000, maxCount: 10 } }).flow();
  await hub.drain();
  expect([irc.seen, hub.warnings()]).toEqual([['(deleted a message)'], []]);
});

test('counts as skipped exactly what retention by size removes', async () => {
  const hub = await run(tempDir());
  await connect(hub).leave();
  const all = numbered(3_000).map((text) => text.padEnd(1_000));
  await hub.sendAll(all);
  await hub.configure('journal', { maxMegabytes: 1 });
  await until(() => hub.endpoint().skipped > 2_000);
  const irc = connect(hub, { concurrency: 100 }).flow();
  await hub.drain();
  const { delivered, skipped } = hub.endpoint();
  expect(delivered).toBeGreaterThan(300);
  expect(irc.seen).toEqual(all.slice(skipped));
});
