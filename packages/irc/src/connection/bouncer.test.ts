import { expect, test } from '@jest/globals';
import broker from '@chat/broker';
import journal from '@chat/journal';
import { describeWith, IrcClient, startInspircdWithAtheme, startNgircd, TcpProxy } from '@chat/rig';
import { startZnc, ZNC_PASSWORD, type ZncOptions } from '@chat/rig/znc';
import { startHub, until } from '@chat/testkit';
import { ScriptedServer } from '../../test/scripted-server.fixture.js';
import {
  allUp,
  fast,
  fromTester,
  hears,
  holds,
  isDown,
  numbered,
  setMode,
  startIrcHub,
  statusOf,
} from '../../test/servers.fixture.js';
import irc from '../index.js';

describeWith(['ngircd', 'znc'], 'behind ZNC', () => {
  /** `watch` is shown each line from ZNC, and the socket on which it goes on to the hub. */
  async function setUp(options?: ZncOptions, watch?) {
    const { port } = await startNgircd();
    const passed: string[] = [];
    const tap = await ScriptedServer.relay(port, (line) => (passed.push(line), line));
    const upstream = await TcpProxy.start(tap.port);
    const [alice, znc] = await Promise.all([IrcClient.join(port), startZnc(upstream.port, options)]);
    const door =
      watch && (await ScriptedServer.relay(znc.port, (line) => (watch(line, door.sockets.at(-1)), line)));
    const config = { 'connector.irc': fast((door ?? znc).port, { password: ZNC_PASSWORD }) };
    const hub = await startHub({ bundles: { broker, journal, irc }, config });
    const inbox = hub.listen({ id: 'test' });
    await allUp(hub);
    /** Stops the bundle while Alice talks. The hub's position is then only in the journal. */
    const sayUnheard = async (texts: string[]) => {
      await hub.bundles.stop('irc');
      const from = passed.length;
      for (const text of texts) alice.say(text);
      await until(
        () => passed.slice(from).filter((line) => line.startsWith(':alice!')).length === texts.length,
      );
    };
    const missing = async (texts: string[]) => {
      await sayUnheard(texts);
      await hub.bundles.start('irc');
      await allUp(hub);
    };
    return { alice, hub, inbox, upstream, sayUnheard, missing };
  }

  test('a line that +m refuses is not delivered, although ZNC echoes it, and waits', async () => {
    const { alice, hub } = await setUp();
    await setMode(alice, '+m');
    for (const text of numbered(3)) await hub.send(text);
    await isDown(hub, /cannot speak: .*\(404\)/);
    expect(statusOf(hub)).toMatchObject({ delivered: 0, waiting: 3 });
    await setMode(alice, '+v osgichat');
    await hears(alice, fromTester(numbered(3)));
  });

  test('is down while ZNC has lost its server, keeps the messages, and announces the gap', async () => {
    const { alice, hub, inbox, upstream } = await setUp();
    upstream.silence();
    await hub.send('line 1');
    await upstream.close();
    await isDown(hub, /the bouncer has no connection to its server/);
    await Promise.all([hub.send('line 2'), hub.send('line 3')]);
    expect(statusOf(hub)).toMatchObject({ delivered: 0, refused: 0, waiting: 3 });
    await upstream.open();
    await hears(alice, fromTester(numbered(3)));
    await holds(inbox, ['Messages from #osgichat may be missing: the bouncer was without its server']);
    expect(JSON.stringify(hub.log)).not.toContain('bounce-me');
  });

  test.each([true, false])('catches up once each, with AutoClearChanBuffer=%s', async (clearsBuffer) => {
    const { alice, hub, inbox, missing } = await setUp({ clearsBuffer, bufferSize: 50 });
    await missing(['before any other']);
    alice.say('live');
    await holds(inbox, ['before any other', 'live']);
    // The hub's own lines push all that it has heard out of the buffer.
    await Promise.all(numbered(60).map((text) => hub.send(text)));
    await until(() => statusOf(hub)?.delivered === 60);
    await missing(['same', 'same', ...numbered(30)]);
    await missing([]);
    alice.say('end');
    await holds(inbox, ['before any other', 'live', 'same', 'same', ...numbered(30), 'end']);
    expect(hub.warnings()).toEqual([]);
  });

  test.each([
    ['the welcome', ' 001 '],
    ['the middle of the playback', ':line 6'],
  ])('loses no line and no gap if it stops while %s is on its way', async (_, words) => {
    let stage = 'before';
    const hold = (line: string, toHub) => {
      if (stage !== 'armed' || !line.includes(words)) return;
      // The rest of this connection comes when ZNC closes it.
      toHub.cork();
      stage = 'held';
    };
    const { alice, hub, inbox, sayUnheard } = await setUp({ clearsBuffer: true, bufferSize: 5 }, hold);
    alice.say('live');
    await holds(inbox, ['live']);
    await sayUnheard(numbered(8));
    stage = 'armed';
    await hub.bundles.start('irc');
    await until(() => stage === 'held');
    await hub.bundles.stop('irc');
    await hub.bundles.start('irc');
    await holds(inbox, ['live', ...numbered(8).slice(3), expect.stringContaining('ZNC keeps only 5 lines')]);
  });

  test.each([true, false])(
    'announces what a buffer was too small for, with AutoClearChanBuffer=%s',
    async (clearsBuffer) => {
      const { alice, hub, inbox, missing } = await setUp({ clearsBuffer, bufferSize: 5 });
      alice.say('live');
      await holds(inbox, ['live']);
      await missing(numbered(8));
      const gap = 'Messages from #osgichat may be missing: ZNC keeps only 5 lines; raise its ChanBufferSize';
      await holds(inbox, ['live', ...numbered(8).slice(3), gap]);
      expect(statusOf(hub)).toMatchObject({ dropped: 1 });
    },
  );
});

describeWith(
  ['inspircd', 'atheme-services', 'znc'],
  'in a moderated IRC channel where ChanServ voices the hub',
  () => {
    test.each(['directly', 'behind ZNC'])(
      'a backlog of 200 arrives whole and in order, %s, and ChanServ obeys none of it',
      async (way) => {
        const { port } = await startInspircdWithAtheme({ name: 'alice', password: 'correct-horse' });
        const alice = await IrcClient.join(port);
        for (const [service, command, answer] of [
          ['NickServ', 'IDENTIFY correct-horse', 'now identified'],
          ['ChanServ', 'REGISTER #osgichat', 'now registered'],
          ['ChanServ', 'SET #osgichat FANTASY ON', 'FANTASY'],
          ['ChanServ', 'FLAGS #osgichat osgichat!*@* +Vt', 'were set'],
        ]) {
          alice.say(command, service);
          await alice.sees(answer);
        }
        await setMode(alice, '+m');
        const znc = way === 'directly' ? undefined : await startZnc(port);
        const door = await TcpProxy.start(znc?.port ?? port);
        await door.close();
        const settings = fast(door.port, { format: '{message}', ...(znc && { password: ZNC_PASSWORD }) });
        const hub = await startIrcHub(settings);
        for (const text of [...numbered(200), '!topic stolen']) await hub.send(text);
        await door.open();
        await hears(alice, [...numbered(200), '\u200b!topic stolen'], '#osgichat');
        await until(() => expect(statusOf(hub)).toMatchObject({ delivered: 201, refused: 0 }));

        await hub.configure('connector.irc', { ...settings, allowCommands: true });
        await hub.send('!topic allowed');
        expect(await alice.sees(' TOPIC ')).toContain('allowed');
      },
    );
  },
);
