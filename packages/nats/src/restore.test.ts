import { cpSync, rmSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { ChatHistory } from '@chat/api';
import journal from '@chat/journal';
import { describeWith, startNats, TcpProxy, tempDir } from '@chat/rig';
import { type TestHub, until } from '@chat/testkit';
import {
  isSent,
  isUp,
  join,
  linkOf,
  numbered,
  outsider,
  plainNode,
  startNode,
  texts,
} from '../test/nats.fixture.js';

const REWOUND = 'Messages from other hubs may be missing here: NATS has lost part of what it had stored.';
const LOST_BY_A = 'Messages from the hub a may be missing here: NATS lost them after it had confirmed them.';

/** Two hubs, each with a journal and a data folder that outlasts it. */
async function twoHubs() {
  const server = await startNats();
  const dirs = { a: tempDir(), b: tempDir() };
  const start = (node: 'a' | 'b', at: { port: number } = server) =>
    join(at, node, {}, { bundles: { journal }, dataDir: dirs[node] });
  return { server, dirs, start, a: await start('a'), b: await start('b') };
}

/** Each message becomes an entry of its own. */
async function say(hub: TestHub, said: string[], room = 'main') {
  for (const text of said) {
    await hub.send(text, { room });
    await isSent(hub);
  }
}

const holds = (hub: TestHub, expected: unknown[], room = 'main') =>
  until(async () =>
    expect(texts(await hub.get(ChatHistory).list({ limit: 1_000, rooms: [room] }))).toEqual(expected),
  );

describeWith(['nats-server'], 'when NATS has lost its store', () => {
  test.each(['a', 'b'] as const)('a hub gets all that the new one has, if %s starts first', async (first) => {
    const { server, dirs, start, a, b } = await twoHubs();
    await b.stop();
    await server.stop();
    for (const text of numbered(20)) await a.send(text);
    await a.stop();
    await server.restore(undefined);
    if (first === 'a') await isSent(await start('a'));
    const back = await startNode(server, 'b', {}, { bundles: { journal }, dataDir: dirs.b });
    if (first === 'b') await isUp(back).then(() => start('a'));
    await holds(back, [REWOUND, ...numbered(20)]);
    expect(back.warnings()).toEqual([expect.stringContaining('The stream chat was replaced')]);
    expect(linkOf(back).dropped).toBe(1);
  });

  test('the gap is announced once, in each room that has a history', async () => {
    const { server, start, a, b } = await twoHubs();
    await a.stop();
    await b.send('here', { room: 'dev' });
    await b.stop();
    await server.restore(undefined);
    await (await start('b')).stop();
    const again = await start('b');
    await holds(again, ['here', REWOUND], 'dev');
    expect(again.warnings()).toEqual([]);
  });
});

describeWith(['nats-server'], 'when NATS is restored from a backup', () => {
  test.each(['stopped', 'cut off'])(
    'a hub that was %s gets the 15 whose numbers were used before',
    async (how) => {
      const { server, start, a, b: first } = await twoHubs();
      await first.stop();
      const proxy = await TcpProxy.start(server.port);
      let b = await start('b', proxy);
      await say(a, numbered(5, 'kept'));
      const backup = await server.backUp();
      await say(a, numbered(10, 'lost'));
      await holds(b, [...numbered(5, 'kept'), ...numbered(10, 'lost')]);
      await (how === 'stopped' ? b.stop() : proxy.close());
      await server.restore(backup);
      await say(a, numbered(15, 'new'));
      if (how === 'stopped') b = await start('b');
      else await proxy.open();
      await holds(b, [
        ...numbered(5, 'kept'),
        ...numbered(10, 'lost'),
        REWOUND,
        LOST_BY_A,
        ...numbered(15, 'new'),
      ]);
    },
  );

  test.each(['runs on', 'restarts'])('a sender that %s tells a hub that cannot see the gap', async (how) => {
    const { server, start, a, b } = await twoHubs();
    await b.stop();
    await say(a, ['kept']);
    const backup = await server.backUp();
    await say(a, ['lost']);
    if (how === 'restarts') await a.stop();
    await server.restore(backup);
    const sender = how === 'restarts' ? await start('a') : a;
    await say(sender, ['new']);
    const back = await start('b');
    await holds(back, ['kept', LOST_BY_A, 'new']);
    expect(back.warnings()).toEqual([expect.stringContaining('entries that it had confirmed to the node a')]);
    expect(linkOf(back).dropped).toBe(1);
    expect(sender.warnings()).toContainEqual(expect.stringContaining('NATS lost entries of this hub'));
  });

  test('and has lost nothing, nobody is alarmed and nothing is read twice', async () => {
    const server = await startNats();
    const [a, b] = [await plainNode(server, 'a'), await plainNode(server, 'b')];
    await a.say('before');
    await until(() => b.heard.length === 1);
    await server.restore(await server.backUp());
    await a.say('after');
    await until(() => expect(texts(b.heard)).toEqual(['before', 'after']));
    expect([...a.warnings, ...b.warnings].filter((text) => !text.startsWith('No connection'))).toEqual([]);
  });

  test('a hub is not given what was said before it joined', async () => {
    const server = await startNats();
    await (await plainNode(server, 'first')).close();
    await (await outsider(server)).say('ancient');
    const b = await plainNode(server, 'b');
    const backup = await server.backUp();
    await (await outsider(server)).say('lost');
    await until(() => b.heard.length === 1);
    await server.restore(backup);
    await (await outsider(server)).say('new');
    await until(() => expect(texts(b.heard)).toEqual(['lost', 'new']));
  });
});

describeWith(['nats-server'], "when a hub's data folder", () => {
  test('is restored from a backup, it reads again what the backup lacks', async () => {
    const { dirs, start, a, b } = await twoHubs();
    await say(a, ['kept']);
    await holds(b, ['kept']);
    await b.stop();
    const backup = tempDir();
    cpSync(dirs.b, backup, { recursive: true });
    const later = await start('b');
    await say(a, numbered(5));
    await holds(later, ['kept', ...numbered(5)]);
    await later.stop();
    rmSync(dirs.b, { recursive: true });
    cpSync(backup, dirs.b, { recursive: true });
    const restored = await start('b');
    await holds(restored, ['kept', ...numbered(5)]);
    expect(restored.warnings()).toEqual([expect.stringContaining('as after a restore from a backup')]);
  });

  test('is restored with messages that it had sent since, the others see no repeat and no gap', async () => {
    const { server, dirs, start, a, b } = await twoHubs();
    await a.configure('nats', undefined);
    await a.send('waited');
    await a.stop();
    const backup = tempDir();
    cpSync(dirs.a, backup, { recursive: true });
    const later = await start('a');
    await say(later, ['since']);
    await later.stop();
    await say(await join(server, 'a', {}, { bundles: { journal }, dataDir: backup }), ['restored']);
    await holds(b, ['waited', 'since', 'restored']);
    expect(b.warnings()).toEqual([]);
  });

  test('is restored with a message that the hub itself has deleted since, that goes again', async () => {
    const { server, dirs, start, a, b } = await twoHubs();
    const { id } = await a.send('secret');
    await say(a, ['kept']);
    await a.stop();
    const backup = tempDir();
    cpSync(dirs.a, backup, { recursive: true });
    const later = await start('a');
    await later.send('', { deletes: id });
    await say(later, ['since']);
    await say(b, ['theirs']);
    await holds(later, ['kept', '(deleted a message)', 'since', 'theirs']);
    await later.stop();
    const restored = await join(server, 'a', {}, { bundles: { journal }, dataDir: backup });
    await holds(restored, ['kept', '(deleted a message)', 'theirs']);
  });

  test('is wiped, it says so, and reads on where it was', async () => {
    const { dirs, start, a, b } = await twoHubs();
    await say(a, ['read']);
    await holds(b, ['read']);
    await b.stop();
    rmSync(dirs.b, { recursive: true });
    await say(a, ['meanwhile']);
    const wiped = await start('b');
    await holds(wiped, [expect.stringContaining('this hub has lost its data'), 'meanwhile']);
    expect(wiped.warnings()).toEqual([expect.stringContaining('it was wiped or replaced')]);
    expect(linkOf(wiped).dropped).toBe(1);
  });

  test('gets its first journal, or does without it for a while, that is no loss', async () => {
    const server = await startNats();
    const [a, dataDir] = [await plainNode(server, 'a'), tempDir()];
    await (await join(server, 'b')).stop();
    await (await join(server, 'b', {}, { bundles: { journal }, dataDir })).stop();
    const without = await plainNode(server, 'b');
    await a.say('heard without');
    await until(() => without.heard.length === 1);
    await without.close();
    await a.say('heard with');
    const back = await join(server, 'b', {}, { bundles: { journal }, dataDir });
    await holds(back, ['heard with']);
    expect(back.warnings()).toEqual([]);
  });
});
