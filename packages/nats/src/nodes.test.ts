import { expect, test } from '@jest/globals';
import { createHealth, EndpointHealth } from '@chat/api';
import broker from '@chat/broker';
import { describeWith, freePort, startNats, TcpProxy } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import nats from './index.js';
import { isDown, isUp, join, outsider, plainNode, startNode, texts } from '../test/nats.fixture.js';

test('nodes says why it has nothing to list', async () => {
  const hub = await startHub({ bundles: { broker, nats } });
  expect(await hub.run('nodes')).toMatch(/^NATS is not configured/);
  await hub.configure('nats', { servers: [] });
  expect(await hub.run('nodes')).toContain('"diag nats" says why');
  await hub.configure('nats', { servers: [`127.0.0.1:${await freePort()}`], node: 'a' });
  await isDown(hub, /ECONNREFUSED/);
  await expect(hub.run('nodes')).rejects.toThrow(/node a cannot list the others: .*ECONNREFUSED/);
});

describeWith(['nats-server'], 'nodes', () => {
  test('are listed with their endpoints and health, also those that are away', async () => {
    const server = await startNats();
    const [a, b] = [await join(server, 'a'), await join(server, 'b', { rooms: ['main', 'dev'] })];
    await (await plainNode(server, 'c')).close();
    const health = createHealth();
    health.set('down', 'refused\n\x1b[2Jtwice');
    b.provide(EndpointHealth, health, { id: 'irc:example' });
    expect((await a.run('nodes')).split('\n')).toEqual([
      'a (this hub): up, all rooms',
      '  nats:chat  up',
      'b: up, rooms main dev',
      '  nats:chat    up',
      '  irc:example  down: refused twice',
      expect.stringMatching(/^c: away, last seen \d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/),
    ]);
  });

  test('without a name of their own differ by data folder, and keep theirs across a restart', async () => {
    const server = await startNats();
    const unnamed = { node: undefined };
    const [a, b] = [await join(server, '', unnamed), await join(server, '', unnamed)];
    await b.bundles.stop('nats');
    await b.bundles.start('nats');
    await isUp(b);
    expect((await a.run('nodes')).match(/^\S[^:]*: \w+/gm)).toEqual(
      Array(2).fill(expect.stringMatching(/: up$/)),
    );
  });

  test('cannot share a name: the second is told so, takes nothing away, and joins once it is renamed', async () => {
    const server = await startNats();
    const [first, other] = [await plainNode(server, 'twin'), await plainNode(server, 'other')];
    const second = await startNode(server, 'twin');
    await isDown(second, /another running hub has the node name twin; give each hub a node of its own/);
    await second.send('held back');
    await other.say('for the first');
    await until(() => expect(texts(first.heard)).toEqual(['for the first']));
    expect([first.warnings, other.heard]).toEqual([[], []]);
    await second.configure('nats', { servers: [`127.0.0.1:${server.port}`], node: 'second' });
    await until(() => expect(texts(other.heard)).toEqual(['held back']));
  });

  test('can take the name of one that vanished without a word, which is told on its return', async () => {
    const server = await startNats();
    const proxy = await TcpProxy.start(server.port);
    const vanished = await join(proxy, 'a');
    proxy.silence();
    const successor = await join(server, 'a');
    expect(successor.warnings()).toEqual([]);
    await isDown(vanished, /another running hub has the node name a/);
  });

  test('do not start afresh in silence when their record is unreadable', async () => {
    const server = await startNats();
    await join(server, 'a');
    await (await outsider(server)).publish('chat_nodes.b', 'garbage');
    await isDown(
      await startNode(server, 'b'),
      /record of the node b is unreadable; purge the subject chat_nodes.b/,
    );
  });
});
