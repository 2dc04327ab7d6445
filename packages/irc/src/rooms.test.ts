import { expect, test } from '@jest/globals';
import { ChatFiles, ChatHistory, FileHost } from '@chat/api';
import { describeWith, IrcClient, startInspircd, startNgircd } from '@chat/rig';
import { until } from '@chat/testkit';
import {
  allUp,
  fast,
  fromTester,
  hears,
  holds,
  isDown,
  ircEndpoints,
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

describeWith(['ngircd'], 'a conversation', () => {
  test('enters each of several rooms with its origin, which a format can show', async () => {
    const { port } = await startNgircd();
    const alice = await IrcClient.join(port, 'alice', ['#a', '+b']);
    const channels = {
      '#a': { rooms: ['main', 'dev'], label: 'Home' },
      '+b': { format: '[{network}/{protocol}{channel}] {quietSender}: {message}' },
    };
    const hub = await joinedHub(fast(port, { channels }));
    const inbox = hub.listen();
    alice.say('hi', '#a');
    await hears(alice, ['[Home/irc#a] a\u200blice: hi'], '+b');
    expect(inbox.map(({ room }) => room)).toEqual(['main', 'dev']);
    await hub.send('for dev', { room: 'dev' });
    await hears(alice, ['<tester> for dev'], '#a');
  });

  test('shows in short forms, in order although a lookup is slow, and a cut paste ends with its link', async () => {
    const { port } = await startNgircd();
    const alice = await IrcClient.join(port, 'alice', ['#a', '#b']);
    const hub = await joinedHub(fast(port, { channel: ['#a', '#b'], maxLines: 2 }));
    const parent = await hub.send('Lunch?');
    await hears(alice, ['<tester> Lunch?'], '#a');
    const lookups: (() => void)[] = [];
    const saved: string[] = [];
    hub.provide(ChatHistory, {
      current: () => new Promise((resolve) => lookups.push(() => resolve(parent))),
    });
    hub.provide(FileHost, {});
    hub.provide(ChatFiles, {
      async save({ content }) {
        for await (const bytes of content) saved.push(String(bytes));
        return { url: 'https://chat.test/files/1' };
      },
    });
    await hub.send('Yes', { replyTo: parent.id });
    await hub.send('Dinner?', { replaces: parent.id });
    await hub.send('a\nb\nc\nd');
    await until(() => lookups.length === 2);
    for (const answer of lookups) answer();
    await hub.send('', { deletes: 'another' });
    const lines = [
      'Lunch?',
      '(re tester: "Lunch?") Yes',
      '(edit) Dinner?',
      'a',
      'b',
      '[2 more lines not shown] https://chat.test/files/1',
    ];
    await hears(alice, fromTester(lines), '#a');
    await until(() => expect(statusOf(hub, '#a')).toMatchObject({ delivered: 5, refused: 0 }));
    expect(saved).toEqual(['a\nb\nc\nd']);
  });

  test('reaches 1,000 IRC channels', async () => {
    const { port } = await startNgircd();
    const channel = numbered(1000, '#');
    const alice = await IrcClient.join(port, 'alice', ['#1', '#1000']);
    const hub = await joinedHub(fast(port, { channel }));
    alice.say('to all', '#1');
    await hears(alice, ['<alice> to all'], '#1000');
    await until(() => ircEndpoints(hub).filter(({ delivered }) => delivered === 1).length === 999);
  });
});

describeWith(['inspircd'], 'an IRC channel that the server has joined the hub to', () => {
  test('is left alone, and relayed once it is configured', async () => {
    const { port } = await startInspircd({ extra: '<module name="conn_join"> <autojoin channel="#lobby">' });
    const [alice, hub] = await Promise.all([IrcClient.join(port), joinedHub(fast(port))]);
    await alice.meets('osgichat', '#lobby');
    await hub.configure('connector.irc', fast(port, { channel: ['#lobby'] }));
    await hub.send('hello');
    await hears(alice, ['<tester> hello'], '#lobby');
  });
});
