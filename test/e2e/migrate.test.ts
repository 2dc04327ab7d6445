import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { codeBlocks, describeWith, freePort, HubProcess, IrcClient, startNgircd, tempDir } from '@chat/rig';
import { startFakeDiscord } from '@chat/rig/discord/fake';
import { startFakeMattermost } from '@chat/rig/mattermost/fake';
import { ALICE } from '@chat/rig/mattermost/store';
import { startProsody, XMPP_PASSWORD } from '@chat/rig/prosody';
import { startFakeTelegram } from '@chat/rig/telegram/fake';
import { XmppClient } from '@chat/rig/xmpp-client';
import { until } from '@chat/testkit';

const GUIDE = 'docs/from-matterbridge.md';

/** Migrates a file in a new folder, and expects `check` to pass without a warning. */
async function migrate(toml, env = {}) {
  const dir = tempDir();
  const migration = new HubProcess({
    dir,
    env,
    args: ['migrate', 'matterbridge.toml'],
    files: { 'matterbridge.toml': toml },
  });
  expect([await migration.exited, migration.stderr]).toEqual([0, '']);
  const check = new HubProcess({ dir, env, args: ['check'] });
  expect([await check.exited, check.stderr]).toEqual([0, '']);
  return { dir, report: migration.stdout, checked: check.stdout };
}

test("the guide's file gives the guide's report", async () => {
  const { report } = await migrate(codeBlocks(GUIDE, 'toml')[0], {
    MATTERBRIDGE_DISCORD_CLUB_TOKEN: 'a.b.c',
  });
  expect(`$ chat-all migrate matterbridge.toml\n${report}`).toBe(codeBlocks(GUIDE, 'console')[0]);
});

test('odd values and names reach the hub as they were', async () => {
  const odd = [
    ' a ',
    'a\\',
    'C:\\users\\n',
    'a # b',
    '#',
    '"a"',
    `'a' "b" `,
    `'a' "b" “c” `,
    '=a',
    ':a',
    'a,b',
    '; a',
    'a\tb',
    'ä😀',
  ];
  const likeVariables = ['${env:HOME}', 'a${file:/x}b', '$HOME', '${HOME}'];
  const values = [...odd, ...likeVariables];
  const channels = ['text channels/a, b', 'v1.2.room', 'a\\b'];
  const entry = (account, channel) =>
    `[[gateway.inout]]\naccount="${account}"\nchannel=${JSON.stringify(channel)}`;
  const toml = [
    ...values.map(
      (value, index) => `[irc.n${index}]\nServer="127.0.0.1:1"\nRealName=${JSON.stringify(value)}`,
    ),
    '[discord."my club"]\nToken="a.b.c"',
    '[matrix.m]\nServer="http://127.0.0.1:1"\nLogin="hub"\nPassword="secret"',
    '[slack.s]\nToken="xoxb-1"\nAppToken="xapp-1"',
    '[[gateway]]\nname="the # lobby"\nenable=true',
    ...values.map((_, index) => entry(`irc.n${index}`, '#a.b')),
    ...channels.map((channel) => entry('discord.my club', channel)),
    entry('matrix.m', '#a.b:example.org'),
    entry('slack.s', 'ID:C0123456789'),
  ];
  const { dir, checked } = await migrate(toml.join('\n'));

  // `check` shows a reference to a file as it is written.
  const shown = values.map((_, index) => new RegExp(`~n${index}: ok\n.*\n  realname=(.*)`).exec(checked)[1]);
  const fromFile = (_, path) => readFileSync(path, 'utf8').slice(0, -1);
  expect(shown.map((value) => value.replace(/^\$\{file:(.*\.value)\}$/, fromFile))).toEqual(values);
  expect(checked).toContain(`\${file:${dir}`);
  for (const name of [...channels, '#a.b', '#a.b:example.org', 'C0123456789']) {
    expect(checked).toContain(`  channels.${name}.room=the # lobby\n`);
  }
});

describeWith(['ngircd', 'prosody'], 'a migrated hub', () => {
  test('relays between two IRC networks, XMPP, Discord, Telegram and an API client as the file said', async () => {
    const password = 'p#1${env:X}\\';
    const [east, west, prosody, discord, telegram, apiPort] = await Promise.all([
      startNgircd({ extra: `[Channel]\nName = #news\nModes = +k door\n` }),
      startNgircd(),
      startProsody(),
      startFakeDiscord(),
      startFakeTelegram(),
      freePort(),
    ]);
    const { dir, report } = await migrate(
      `[general]
RemoteNickFormat="[{PROTOCOL}/{BRIDGE}] <{NICK}> "
Nick="hub"
MessageDelay=1
[irc.East]
Server="127.0.0.1:${east.port}"
IgnoreNicks="bot$"
IgnoreMessages="^! (?i)spam"
[irc.west]
Server="127.0.0.1:${west.port}"
ShowJoinPart=true
[xmpp.home]
Server="127.0.0.1:${prosody.port}"
Jid="hub@localhost"
Muc="rooms.localhost"
NoTLS=true
[discord.club]
Token="${discord.settings.token}"
Server="${discord.settings.guild}"
AutoWebhooks=true
RemoteNickFormat="{NICK} ({BRIDGE})"
[telegram.group]
Token="${telegram.settings.token}"
MessageFormat="HTML"
RemoteNickFormat="<b>{NICK}</b>: "
[api.game]
BindAddress="127.0.0.1:${apiPort}"
Token='the-game-${password}'

[[gateway]]
name="lobby"
enable=true
inout=[
  { account="irc.East", channel="#Lobby" },
  { account="irc.west", channel="#lobby" },
  { account="xmpp.home", channel="lobby" },
  { account="discord.club", channel="general" },
  { account="telegram.group", channel=${telegram.settings.channel[0]} },
  { account="api.game", channel="api" },
]
in=[{ account="irc.East", channel="#news", options={ key="door" } }]

[[gateway]]
name="staff"
enable=true
inout=[{ account="irc.west", channel="#staff" }]
out=[{ account="irc.East", channel="#news" }, { account="xmpp.home", channel="lobby" }]
`,
      { MATTERBRIDGE_XMPP_HOME_PASSWORD: XMPP_PASSWORD },
    );
    for (const secret of [XMPP_PASSWORD, password, discord.settings.token, telegram.settings.token]) {
      expect(report).not.toContain(secret);
    }

    const room = 'lobby@rooms.localhost';
    const eve = await IrcClient.join(east.port, 'eve', ['#lobby', '#news door']);
    const robot = await IrcClient.join(east.port, 'robot', ['#lobby']);
    const will = await IrcClient.join(west.port, 'will', ['#lobby', '#staff']);
    const alice = await XmppClient.connect(prosody.port, 'alice');
    await alice.join(room);
    const hub = new HubProcess({
      dir,
      env: { MATTERBRIDGE_XMPP_HOME_PASSWORD: XMPP_PASSWORD },
      args: [
        '--set',
        `discord~club.api=${discord.settings.api}`,
        '--set',
        `telegram~group.api=${telegram.settings.api}`,
      ],
    });
    await until(async () => {
      const status = await hub.run('status --all');
      expect(status).toMatch(/(^(irc|xmpp|discord|telegram):.* up\b[^]*?){7}/m);
    }, 30_000);

    const api = (path, init = {}) =>
      fetch(`http://127.0.0.1:${apiPort}/api/${path}`, {
        ...init,
        headers: { authorization: `Bearer the-game-${password}` },
      });
    const polled = [];
    const textsOf = async (network) => (await network.posts()).flatMap(({ text }) => text.split('\n'));
    const heard = async () => {
      polled.push(
        ...(await (await api('messages')).json()).filter(({ event }) => !event).map(({ text }) => text),
      );
      return {
        east: eve.texts('#lobby').filter((text) => text !== 'beep'),
        west: will.texts('#lobby'),
        news: eve.texts('#news'),
        staff: will.texts('#staff'),
        xmpp: await textsOf(alice.network(room)),
        discord: await textsOf(discord.network),
        telegram: await textsOf(telegram.network),
        api: polled,
      };
    };
    const expected = {
      east: [],
      west: [],
      news: [],
      staff: [],
      xmpp: [],
      discord: [],
      telegram: [],
      api: [],
    };
    const LOBBY = ['east', 'west', 'xmpp', 'discord', 'telegram', 'api'];
    /** Waits until exactly these places have the text, each in its format, and nothing else has come anywhere. */
    const arrives = (text, [protocol, bridge, nick], places) => {
      const own = { discord: `${nick} (${bridge}): ${text}`, telegram: `${nick}: ${text}`, api: text };
      for (const place of places)
        expected[place].push(own[place] ?? `[${protocol}/${bridge}] <${nick}> ${text}`);
      return until(async () => expect(await heard()).toEqual(expected));
    };
    const lobbyBut = (source) => LOBBY.filter((place) => place !== source);
    await api('messages');

    robot.say('beep', '#lobby');
    await eve.sees('beep');
    for (const text of ['!seen will', 'SPAM', 'from east']) eve.say(text, '#lobby');
    await arrives('from east', ['irc', 'East', 'eve'], lobbyBut('east'));
    will.say('from staff', '#staff');
    await arrives('from staff', ['irc', 'west', 'will'], ['news', 'xmpp']);
    eve.say('from news', '#news');
    await arrives('from news', ['irc', 'East', 'eve'], LOBBY);
    await alice.say(room, 'from xmpp');
    await arrives('from xmpp', ['xmpp', 'home', 'alice'], lobbyBut('xmpp'));
    await discord.network.post('from discord');
    await arrives('from discord', ['discord', 'club', 'alice'], lobbyBut('discord'));
    await telegram.network.post('from telegram');
    await arrives('from telegram', ['telegram', 'group', 'alice_t'], lobbyBut('telegram'));
    await api('message', {
      method: 'POST',
      body: JSON.stringify({ text: 'from api', username: 'steve', gateway: 'lobby' }),
    });
    await arrives('from api', ['api', 'game', 'steve'], lobbyBut('api'));

    // Only west shows joins and parts.
    await IrcClient.join(east.port, 'guest', ['#lobby']);
    await will.sees('-- guest: joined');
    expected.west.push(expect.stringMatching(/^-- guest: joined/));
    will.say('from west', '#lobby');
    await arrives('from west', ['irc', 'west', 'will'], lobbyBut('west'));
  }, 60_000);
});

describeWith(['ngircd'], 'a migrated hub with rules', () => {
  test('relays between Mattermost, Telegram, IRC and an API client, rewritten as the file said', async () => {
    const [ircd, mattermost, telegram, apiPort] = await Promise.all([
      startNgircd(),
      startFakeMattermost(),
      startFakeTelegram(),
      freePort(),
    ]);
    // All accounts have one name, so that a rule which is not kept to its own shows.
    const { dir, report } = await migrate(String.raw`[general]
RemoteNickFormat="[{PROTOCOL}] <{NICK}> "
MediaDownloadSize=10
[irc.club]
Server="127.0.0.1:${ircd.port}"
MessageDelay=1
RemoteNickFormat="\u0002{NICK}\u0002: "
ColorNicks=true
ExtractNicks=[["^relay", '<(.*?)>\s+']]
ReplaceNicks=[['_+$', '']]
[mattermost.club]
Server="${new URL(mattermost.settings.server).host}"
NoTLS=true
Team="${mattermost.settings.team}"
Token="${mattermost.settings.token}"
PrefixMessagesWithNick=true
EditDisable=true
ReplaceMessages=[['(?P<n>\d+)k', '${'${n}'}000'], ['000$', '000 $'], [' *-- .*', ''], ['^', '> ']]
[telegram.club]
Token="${telegram.settings.token}"
UseFirstName=true
IgnoreNicks="^Mallory$"
[api.club]
BindAddress="127.0.0.1:${apiPort}"
Token="the-token-of-the-game"
IgnoreNicks="^server$"
IgnoreMessages="^/"
ReplaceNicks=[['^\[\w+\](.+)', '$1']]

[[gateway]]
name="lobby"
enable=true
inout=[
  { account="irc.club", channel="#lobby" },
  { account="mattermost.club", channel="${mattermost.settings.channel[0]}" },
  { account="telegram.club", channel=${telegram.settings.channel[0]} },
  { account="api.club", channel="api" },
]
`);
    expect(report).toMatch(
      /Whole gateways: 1 of 1. It is safe to stop Matterbridge once "chat-all check" passes.\n$/,
    );

    mattermost.store.users.get(ALICE).nickname = 'Ally';
    const eve = await IrcClient.join(ircd.port, 'eve__', ['#lobby']);
    const relay = await IrcClient.join(ircd.port, 'relay1', ['#lobby']);
    const hub = new HubProcess({ dir, args: ['--set', `telegram~club.api=${telegram.settings.api}`] });
    await until(async () => {
      expect(await hub.run('status --all')).toMatch(/(^(irc|mattermost|telegram):.* up\b[^]*?){3}/m);
    }, 30_000);

    const api = async (path, post) => {
      const headers = { authorization: 'Bearer the-token-of-the-game' };
      const init = post && { method: 'POST', body: JSON.stringify({ gateway: 'lobby', ...post }) };
      return (await fetch(`http://127.0.0.1:${apiPort}/api/${path}`, { headers, ...init })).json();
    };
    const polled = await api('messages');
    const textsOf = async ({ network }) => (await network.posts()).flatMap(({ text }) => text.split('\n'));
    const expected = { irc: [], mattermost: [], telegram: [], api: [] };
    /** Waits until all places but its own have the line, and nothing else has come anywhere. */
    const arrives = (source, nick, text) => {
      for (const place of Object.keys(expected).filter((each) => each !== source)) {
        expected[place].push(
          place === 'irc' ? `\x03NN\x02${nick}\x02\x0f: ${text}` : `[${source}] <${nick}> ${text}`,
        );
      }
      return until(async () => {
        polled.push(...(await api('messages')));
        expect({
          irc: eve
            .texts('#lobby')
            .filter((line) => line.startsWith('\x03'))
            .map((line) => line.replace(/\d\d/, 'NN')),
          mattermost: await textsOf(mattermost),
          telegram: await textsOf(telegram),
          api: polled.map(({ username, text }) => username + text),
        }).toEqual(expected);
      });
    };

    eve.say('<bob> has 5k', '#lobby');
    await arrives('irc', 'eve', '<bob> has 5k');
    relay.say('(game) <bob_>  hello', '#lobby');
    await arrives('irc', 'bob', '(game) hello');

    const post = await mattermost.network.post('it costs 5k');
    await arrives('mattermost', 'Ally', '> it costs 5000 $');
    await mattermost.network.edit(post, 'it costs 6k');
    await mattermost.network.post('bye -- sent from my phone');
    await arrives('mattermost', 'Ally', '> bye');

    for (const [id, first_name] of ['Mallory', 'Mary Ann'].entries()) {
      const from = { id: id + 100, is_bot: false, first_name, last_name: 'Lee', username: `user${id}` };
      telegram.group.say({ text: `from ${first_name}`, from });
    }
    await arrives('telegram', 'Mary Ann', 'from Mary Ann');
    const file = { name: 'a.txt', type: 'text/plain', bytes: Buffer.from('more than ten bytes') };
    await telegram.network.post('', { file });
    await arrives('telegram', 'alice', '[a.txt, 19 B: too large]');

    await api('message', { username: 'server', text: 'saving' });
    await api('message', { username: 'steve', text: '/home' });
    await api('message', { username: '[admin]steve', text: 'hi all' });
    await arrives('api', 'steve', 'hi all');
  }, 60_000);
});
