import { expect, test } from '@jest/globals';
import { describeWith, IrcClient, startInspircd, startNgircd } from '@chat/rig';
import { until } from '@chat/testkit';
import {
  allUp,
  fast,
  hears,
  holds,
  joinedHub,
  numbered,
  onBothServers,
  setMode,
  startIrcHub,
  statusOf,
} from '../../test/servers.fixture.js';

onBothServers('what is said on IRC', (start, name) => {
  test('keeps its kind and its styles, and loses its colours; what is private or ignored stays out', async () => {
    const { port } = await start();
    const [alice, bot, hub] = await Promise.all([
      IrcClient.join(port),
      IrcClient.join(port, 'OtherBot'),
      joinedHub(fast(port, { ignoreNicks: ['otherbot'], ignorePattern: '^!' })),
    ]);
    const inbox = hub.listen();
    bot.say('relayed already');
    await hears(alice, ['relayed already']);
    alice.say('private', 'osgichat');
    alice.say('!command');
    alice.say('\x02bold\x02 \x0304,12red\x03, \x04ff00005\x0f \x1b[2Jplain');
    alice.say('\x01ACTION waves\x01');
    alice.say('\x01ACTION trails off');
    alice.write('NOTICE #OSGICHAT :take note');
    await holds(inbox, ['bold red, 5 plain', 'waves', 'trails off', 'take note']);
    expect(inbox.map(({ kind }) => kind)).toEqual(['text', 'action', 'action', 'notice']);
    expect(inbox[0].formatted.spans).toEqual([{ type: 'bold', start: 0, end: 4 }]);
    expect(inbox[0]).toMatchObject({ sender: 'alice', senderId: `irc://127.0.0.1:${port}/#osgichat` });

    await hub.send('waves', { kind: 'action' });
    await hub.send('noted', { kind: 'notice' });
    await until(() =>
      expect(alice.messages.slice(1).map(({ command, text }) => `${command} ${text}`)).toEqual([
        'PRIVMSG * tester waves',
        `${name === 'ngircd' ? 'PRIVMSG' : 'NOTICE'} <tester> noted`,
      ]),
    );
  });

  test('includes events in the IRC channels that ask for them, for their own members', async () => {
    const { port } = await start();
    const [alice, bob] = await Promise.all([
      IrcClient.join(port, 'alice', ['#loud', '#quiet']),
      IrcClient.join(port, 'bob', []),
    ]);
    const channels = { '#loud': { events: true }, '#empty': { events: true }, '#quiet': {} };
    const inbox = (await joinedHub(fast(port, { channels }))).listen();
    for (const line of ['JOIN #loud,#quiet', 'NICK rob', 'PART #loud :later', 'JOIN #loud']) bob.write(line);
    await until(() => inbox.length === 4);
    for (const line of ['TOPIC #loud :news', 'KICK #loud rob :shoo', 'QUIT :bye']) alice.write(line);
    await until(() =>
      expect(inbox.map(({ kind, sender, message }) => `${kind} ${sender} ${message}`)).toEqual([
        'event bob joined #loud',
        'event bob is now known as rob',
        'event rob left #loud (later)',
        'event rob joined #loud',
        'event alice set the topic of #loud: news',
        'event alice kicked rob from #loud (shoo)',
        expect.stringMatching(/^event alice quit \(.*bye/),
      ]),
    );
  });
});

describeWith(['ngircd'], 'on ngircd', () => {
  test('a netsplit of 40 makes one line, before the talk that follows it', async () => {
    const { port } = await startNgircd();
    const [alice, ...others] = await Promise.all(
      ['alice', ...numbered(40, 'user')].map((nick) => IrcClient.join(port, nick)),
    );
    const inbox = (await joinedHub(fast(port, { events: true }))).listen();
    for (const other of others) other.close();
    await until(() => alice.lines.filter((line) => line.includes(' QUIT ')).length === 40);
    alice.say('where did they go?');
    await holds(inbox, [
      expect.stringMatching(/^40 quit \((user\d+,? ){5}and 35 more\)$/),
      'where did they go?',
    ]);
    expect(inbox[0]).toMatchObject({ kind: 'event', sender: '#osgichat' });
  });

  test('ignores by *, by a list with spaces and by (?i), and no pattern stalls the hub', async () => {
    const { port } = await startNgircd();
    const [alice, git, other] = await Promise.all(
      ['alice', 'GitHub', 'otherbot'].map((nick) => IrcClient.join(port, nick)),
    );
    const hub = await joinedHub(
      fast(port, { ignoreNicks: ['git* otherbot'], ignorePattern: '(?i)spam|^(\\w+ ?)+:$' }),
    );
    const inbox = hub.listen();
    const sentence =
      'this ordinary sentence contains twelve perfectly harmless words without any closing colon';
    for (const bot of [git, other]) bot.say('pushed');
    await hears(alice, ['pushed', 'pushed']);
    for (const text of ['Lovely SPAM', sentence]) alice.say(text);
    await holds(inbox, [sentence]);
  });

  test('two hubs that bridge the same two IRC channels break their loop, and let a person repeat a line', async () => {
    const { port } = await startNgircd();
    const channel = ['#a', '#b'];
    const alice = await IrcClient.join(port, 'alice', channel);
    const hubs = await Promise.all(['one', 'two'].map((nick) => joinedHub(fast(port, { nick, channel }))));
    const heard = (text: string) => alice.texts().filter((line) => line.endsWith(text));
    alice.say('round', '#a');
    await until(() => hubs.some((hub) => hub.warnings().join().includes('loop')));
    for (const text of ['again', 'again', 'again', 'end']) alice.say(text, '#a');
    await until(() => heard('end').length >= 2);
    expect(heard('again').filter((line) => line === '<alice> again')).toHaveLength(6);
    expect(heard('round').length).toBeLessThan(12);
  });
});

describeWith(['inspircd'], 'on InspIRCd', () => {
  test('history that is replayed at the join and a line for operators are not relayed', async () => {
    const { port } = await startInspircd({ extra: '<module name="chanhistory">' });
    const alice = await IrcClient.join(port);
    await setMode(alice, '+H 10:1h');
    alice.say('old');
    const hub = await startIrcHub(fast(port));
    const inbox = hub.listen();
    const [bob] = await Promise.all([IrcClient.join(port, 'bob'), allUp(hub)]);
    await hears(bob, ['old']);
    await setMode(alice, '+o osgichat');
    alice.say('for operators', '@#osgichat');
    alice.say('live');
    await holds(inbox, ['live']);
  });

  test('of lines sent together, only the one that a filter blocks counts as refused', async () => {
    const { port } = await startInspircd({ extra: '<module name="chanfilter">' });
    const alice = await IrcClient.join(port);
    await setMode(alice, '+g *darn*');
    const hub = await joinedHub(fast(port));
    await Promise.all(['well', 'darn', 'sorry'].map((text) => hub.send(text)));
    await hears(alice, ['<tester> well', '<tester> sorry']);
    await until(() => expect(statusOf(hub)).toMatchObject({ delivered: 2, refused: 1 }));
  });
});
