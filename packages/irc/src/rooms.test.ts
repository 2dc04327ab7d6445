import { expect, test } from '@jest/globals';
import { describeWith, IrcClient, startNgircd } from '@chat/rig';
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
  startIrcHub,
  statusOf,
} from '../test/servers.fixture.js';

onBothServers('several IRC channels', (start) => {
  test('are bridged within a room, in their direction and format, and never across rooms', async () => {
    const { port } = await start();
    const channels = {
      '#b': { format: '{sender}: {message}' },
      '#dev': { room: 'dev' },
      '#in': { direction: 'in' },
      '#out': { direction: 'out' },
    };
    const [alice, hub] = await Promise.all([
      IrcClient.join(port, 'alice', ['#a', ...Object.keys(channels)]),
      joinedHub(fast(port, { channel: ['#a'], channels })),
    ]);
    const inbox = hub.listen();
    for (const name of ['out', 'dev', 'a', 'in']) alice.say(`from ${name}`, `#${name}`);
    await holds(inbox, ['from dev', 'from a', 'from in']);
    await hub.send('to dev', { room: 'dev' });
    await hears(alice, ['<alice> from in'], '#a');
    await hears(alice, ['alice: from a', 'alice: from in'], '#b');
    await hears(alice, ['<alice> from a', '<alice> from in'], '#out');
    await hears(alice, ['<tester> to dev'], '#dev');
    expect(alice.texts('#in')).toEqual([]);
  });

  test('are joined, changed and parted on the same connection, and no message is repeated', async () => {
    const { port } = await start();
    const [alice, hub] = await Promise.all([
      IrcClient.join(port, 'alice', ['#a', '#b']),
      joinedHub(fast(port, { channel: ['#a'] })),
    ]);
    const texts = numbered(500);
    for (const text of texts) void hub.send(text);
    await hub.configure('connector.irc', fast(port, { channel: ['#a', '#b'], catchUpCount: 999 }));
    await hears(alice, fromTester(texts), '#a');
    await alice.meets('osgichat', '#b');

    await hub.configure('connector.irc', fast(port, { channel: ['#b'], room: 'dev', format: '{message}' }));
    await alice.sees(/^:osgichat!\S+ PART :?#a/);
    await hub.send('for main');
    await hub.send('for dev', { room: 'dev' });
    await hears(alice, ['for dev'], '#b');
    expect(statusOf(hub, '#a')).toMatchObject({ state: 'away', delivered: 500 });
    expect(alice.lines.filter((line) => / QUIT /.test(line))).toEqual([]);
  });

  test('go on while one is locked, which gets its messages once it has the key', async () => {
    const { port } = await start();
    const alice = await IrcClient.join(port, 'alice', ['#locked', '#open']);
    await setMode(alice, '+k sesame', '#locked');
    const settings = fast(port, { channel: ['#locked', '#open'], rejoinSeconds: 600 });
    const hub = await startIrcHub(settings);
    await isDown(hub, /cannot join.*\(475\)/, '#locked');
    await hub.send('hello');
    await hears(alice, ['<tester> hello'], '#open');
    await hub.configure('connector.irc', { ...settings, channels: { '#locked': { key: 'sesame' } } });
    await hears(alice, ['<tester> hello'], '#locked');
  });
});

describeWith(['ngircd'], 'settings', () => {
  test('save nothing up for an IRC channel while it only listens', async () => {
    const { port } = await startNgircd();
    const alice = await IrcClient.join(port);
    const hub = await joinedHub(fast(port));
    await hub.configure('connector.irc', fast(port, { direction: 'in' }));
    await hub.send('not for IRC');
    await hub.configure('connector.irc', fast(port));
    await hub.send('for IRC');
    await hears(alice, ['<tester> for IRC']);
  });

  test('bridge two networks, although a stranger on one has the nick that the hub has on the other', async () => {
    const [one, two] = await Promise.all([startNgircd(), startNgircd()]);
    const [stranger, alice] = await Promise.all([
      IrcClient.join(one.port, 'relay'),
      IrcClient.join(two.port),
    ]);
    const hub = await joinedHub(fast(one.port));
    await hub.configure('connector.irc~two', fast(two.port, { nick: 'relay' }));
    await allUp(hub, 2);
    stranger.say('there');
    alice.say('back');
    await hears(alice, ['<relay> there']);
    await hears(stranger, ['<alice> back']);
  });

  test('with a nick that is too long for the server still register', async () => {
    const { port } = await startNgircd({ extra: '[Limits]\nMaxNickLength = 9' });
    const alice = await IrcClient.join(port);
    const hub = await joinedHub(fast(port, { nick: 'a_very_long_nick' }));
    await alice.meets('a_very_lo');
    await until(() => expect(hub.warnings()).toEqual([expect.stringContaining('too long')]));
  });

  test('with a long nick take its short form back from whoever held it', async () => {
    const { port } = await startNgircd({ extra: '[Limits]\nMaxNickLength = 9' });
    const [alice, ghost] = await Promise.all([IrcClient.join(port), IrcClient.join(port, 'a_very_lo')]);
    await joinedHub(fast(port, { nick: 'a_very_long_nick' }));
    ghost.close();
    await alice.sees(/ NICK :?a_very_lo$/);
  });
});
