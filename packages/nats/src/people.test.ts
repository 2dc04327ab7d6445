import { expect, test } from '@jest/globals';
import { ChatListener, MemberSource, membersOf } from '@chat/api';
import { describeWith, startNats } from '@chat/rig';
import { until } from '@chat/testkit';
import { join, outsider, plainNode, texts, watcherOf } from '../test/nats.fixture.js';

async function asker(server, node: string, settings = {}) {
  const sources = watcherOf(MemberSource);
  const hub = await join(server, node, settings, { bundles: { watcher: sources.bundle } });
  return Object.assign(hub, { sources });
}
const who = (hub, room: string) => membersOf(hub.sources.all(), room);
const present = (hub, network: string, members = [{ name: `${network}-person`, author: '1' }]) =>
  hub.provide(MemberSource, { name: network, members: async () => [{ network, members }] });

describeWith(['nats-server'], 'across NATS', () => {
  test('a reaction reaches those who ask for reactions, and no others', async () => {
    const server = await startNats();
    const [a, b, plain] = [await join(server, 'a'), await join(server, 'b'), await plainNode(server, 'c')];
    const [inbox, heard] = [b.listen(), []];
    b.provide(
      ChatListener,
      { onMessage: ({ reacts }) => heard.push(reacts) },
      { id: 'fan', reactions: true },
    );
    const reacts = { to: 'm', emoji: '👍', removed: true };
    await a.send('', { reacts });
    await a.send('end');
    await until(() =>
      expect([heard, texts(inbox), texts(plain.heard)]).toEqual([[reacts, undefined], ['end'], ['end']]),
    );
  });

  test('each hub names its own people once, in the rooms that it shares', async () => {
    const server = await startNats();
    const hubs = {
      a: await asker(server, 'a'),
      b: await join(server, 'b'),
      c: await asker(server, 'c', { rooms: ['main'] }),
    };
    for (const [name, hub] of Object.entries(hubs)) present(hub, name);
    const networks = async (hub, room) => (await who(hub, room)).map(({ network }) => network).sort();
    expect(await who(hubs.a, 'main')).toContainEqual({
      network: 'c',
      members: [{ name: 'c-person', author: '1' }],
    });
    expect(await networks(hubs.a, 'main')).toEqual(['a', 'b', 'c']);
    expect(await networks(hubs.a, 'private')).toEqual(['a', 'b']);
    expect(await networks(hubs.c, 'private')).toEqual(['c']);
    const { streams, connection } = await outsider(server);
    const { run } = (await streams.getMessage('chat_nodes', { last_by_subj: 'chat_nodes.c' })).json();
    expect((await connection.request(`chat_who.${run}`, 'private')).json()).toEqual([]);
    await hubs.b.stop();
    expect(await who(hubs.a, 'main')).toContainEqual({
      network: 'b',
      members: [],
      incomplete: 'that hub does not answer',
    });
  });

  test('a list that does not fit is shortened, and says so', async () => {
    const server = await startNats({ extra: 'max_payload: 4096' });
    const [a, b] = [await asker(server, 'a'), await join(server, 'b')];
    present(b, 'b', Array(1_000).fill({ name: 'somebody' }));
    expect(await who(a, 'main')).toMatchObject([
      { members: { length: 125 }, incomplete: expect.stringContaining('too many') },
    ]);
  });
});
