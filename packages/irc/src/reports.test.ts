// What users of other bridges ran into. The IRC channel for registered users is in connection/login.test.ts, and the
// cases that take long in outgoing/long-message.slow.test.ts and outage.test.ts.
import { expect, test } from '@jest/globals';
import { IrcClient } from '@chat/rig';
import { until } from '@chat/testkit';
import {
  allUp,
  fast,
  fromTester,
  hears,
  holds,
  isDown,
  joinedHub,
  numbered,
  onBothServers,
  setMode,
  statusOf,
} from '../test/servers.fixture.js';

onBothServers('what other bridges got wrong', (start) => {
  async function setUp() {
    const server = await start();
    const alice = await IrcClient.join(server.port);
    const hub = await joinedHub(fast(server.port));
    return { server, alice, hub, inbox: hub.listen({ id: 'test' }) };
  }

  test('the parts of 700 characters add up to the text', async () => {
    const { alice, hub } = await setUp();
    for (const text of ['x'.repeat(700), 'word '.repeat(139) + 'final', 'ä日😀 '.repeat(174) + 'ä日😀!']) {
      alice.messages.length = 0;
      await hub.send(text);
      await until(() =>
        expect(
          alice
            .texts()
            .map((part) => part.replace('<tester> ', ''))
            .join(''),
        ).toBe(text),
      );
      expect(alice.texts().length).toBeGreaterThan(1);
    }
  });

  test('a line break gives two lines, each with the sender, and no invisible characters', async () => {
    const { alice, hub } = await setUp();
    await hub.send('a\nb', { sender: 'alice' });
    await hears(alice, ['<alice> a', '<alice> b']);
  });

  test('reads Latin-1 bytes as what they were meant to be', async () => {
    const { alice, inbox } = await setUp();
    alice.write(Buffer.concat([Buffer.from('PRIVMSG #osgichat :'), Buffer.from([0x63, 0x61, 0x66, 0xe9])]));
    await holds(inbox, ['café']);
  });

  test('rejoins after a kick, and loses nothing that was under way', async () => {
    const { alice, hub } = await setUp();
    await setMode(alice, '+ns');
    const texts = numbered(900);
    alice.onMessage = ({ text }) => text.endsWith(' 1') && alice.write('KICK #osgichat osgichat :out');
    for (const text of texts) void hub.send(text);
    await until(() => expect(hub.warnings()).toEqual([expect.stringContaining('kicked: out')]));
    await hub.send('after');
    await hears(alice, fromTester([...texts, 'after']));
    await until(() => expect(statusOf(hub)).toMatchObject({ delivered: 901, refused: 0 }));
  });

  test('rejoins after a restart of the server, and relays both ways', async () => {
    const { server, hub, inbox } = await setUp();
    await server.stop();
    await isDown(hub, /./);
    await server.start();
    const bob = await IrcClient.join(server.port, 'bob');
    await allUp(hub);
    await hub.send('out');
    await hears(bob, ['<tester> out']);
    bob.say('in');
    await holds(inbox, ['in']);
  });

  test('uses another nick while its own is taken, then takes it back', async () => {
    const { port } = await start();
    const [alice, holder] = await Promise.all([IrcClient.join(port), IrcClient.join(port, 'osgichat')]);
    const hub = await joinedHub(fast(port));
    await hub.send('one');
    await hears(alice, ['<tester> one']);
    holder.write('QUIT');
    await alice.sees(/^:osgichat_!\S+ NICK :?osgichat$/);
    await hub.send('two');
    await until(() => expect(alice.messages.map(({ nick }) => nick)).toEqual(['osgichat_', 'osgichat']));
    await until(() => expect(statusOf(hub)).toMatchObject({ delivered: 2 }));
  });

  test("shows a line that the server refuses as not delivered, with the server's reason", async () => {
    const { alice, hub } = await setUp();
    await setMode(alice, '+m');
    await Promise.all([hub.send('muted'), hub.send('muted too', { kind: 'notice' })]);
    await isDown(hub, /cannot send.*\(404\)$/i);
    expect(statusOf(hub)).toMatchObject({ delivered: 0, waiting: 2 });
    await setMode(alice, '-m');
    await hub.send('heard');
    await hears(alice, fromTester(['muted', 'muted too', 'heard']));
  });
});
