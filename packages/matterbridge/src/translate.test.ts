import { expect, test } from '@jest/globals';
import { gateway, run } from '../test/migrate.fixture.js';

const IRC = '[irc.a]\nServer="a.example.org"\n';
const A = 'connector.irc~a.cfg';
const ONE = gateway('g', 'inout irc.a #a', 'inout irc.a #b');
const channelsIn = (lines) => lines.filter((line) => line.startsWith('channels.'));

test('each gateway is a room, and each direction of a channel keeps its own', async () => {
  const { files } = await run(
    IRC +
      gateway(
        'one',
        'inout irc.a #Both',
        'in irc.a #mixed',
        'in irc.a #in',
        'in irc.a #two',
        'out irc.a #two',
      ) +
      gateway('two', 'inout irc.a #both', 'inout irc.a #mixed', 'out irc.a #out'),
  );
  expect(channelsIn(files[A])).toEqual([
    'channels.#both.rooms=one,two',
    'channels.#mixed.inRooms=one,two',
    'channels.#mixed.outRooms=two',
    'channels.#in.room=one',
    'channels.#in.direction=in',
    'channels.#two.room=one',
    'channels.#out.room=two',
    'channels.#out.direction=out',
  ]);
});

test('a samechannelgateway has a room for each channel, and rooms are never merged', async () => {
  const same = '[[samechannelgateway]]\nname="s"\nenable=true\naccounts=["irc.a"]\nchannels=["#x","#y"]';
  const { files, report } = await run(
    IRC + gateway('s-x', 'inout irc.a #z') + gateway('a,b', 'inout irc.a #w') + same,
  );
  expect(channelsIn(files[A])).toEqual([
    'channels.#z.room=s-x',
    'channels.#w.room=a_b',
    'channels.#x.room=s-x-2',
    'channels.#y.room=s-y',
  ]);
  expect(report).toContain('gateway a,b: Its room is "a_b"');
});

test("an account's variable wins over its key, that over [general], and false or empty counts", async () => {
  const general =
    '[general]\nUseTLS=true\nNick="general"\nIgnoreNicks="bot"\nRealName="Real"\nUserName="file"\n';
  const env = {
    MATTERBRIDGE_IRC_A_PASSWORD: 'hunter2',
    MATTERBRIDGE_GENERAL_USERNAME: 'u',
    MATTERBRIDGE_OTHER: 'x',
  };
  const { files, report } = await run(
    `${general}${IRC}UseTLS=false\nIgnoreNicks=""\nNick="own"\nPassword="old"${ONE}`,
    { env },
  );
  expect(files[A].slice(0, 5)).toEqual([
    'server=a.example.org',
    'nick=own',
    'username=${env:MATTERBRIDGE_GENERAL_USERNAME}',
    'realname=Real',
    'password=${env:MATTERBRIDGE_IRC_A_PASSWORD}',
  ]);
  expect(files[A].join() + report).not.toMatch(/hunter2|ignoreNick/);
  expect(report).toContain('MATTERBRIDGE_OTHER: No setting');
});

test('a secret that is nowhere becomes the variable that Matterbridge would read', async () => {
  const { files, report } = await run(
    `[telegram.my-bot]\n[api.game]\nBindAddress=":4242"${gateway('g', 'inout telegram.my-bot -5', 'inout api.game api')}`,
  );
  expect(files['telegram~my-bot.cfg']).toContain('token=${env:MATTERBRIDGE_TELEGRAM_MY_BOT_TOKEN}');
  expect(report).toContain('MATTERBRIDGE_TELEGRAM_MY_BOT_TOKEN: Set each');
  expect(files['web.cfg']).toEqual(
    expect.arrayContaining(['clients.game.host=0.0.0.0', 'clients.game.port=4242']),
  );
  expect(report).toMatch(
    /api.game.Token: It is not set, so whoever reaches its port.*MATTERBRIDGE_API_GAME_TOKEN/,
  );
});

test.each([
  [
    'UseSASL=true\nNickServNick="me"',
    ['account=me', 'saslPassword=${env:MATTERBRIDGE_IRC_A_NICKSERVPASSWORD}'],
  ],
  ['NickServNick="NickServ"', ['nickservPassword=${env:MATTERBRIDGE_IRC_A_NICKSERVPASSWORD}']],
  [
    'NickServNick="Q@example.org"\nNickServUsername="me"\nRunCommands=["MODE {BOTNICK} +x"]',
    ['commands=PRIVMSG Q@example.org :AUTH me ${env:MATTERBRIDGE_IRC_A_NICKSERVPASSWORD},MODE {nick} +x'],
  ],
])("carries the login with IRC's services: %j", async (keys, lines) => {
  const { files } = await run(IRC + keys + ONE, { env: { MATTERBRIDGE_IRC_A_NICKSERVPASSWORD: 'hunter2' } });
  expect(files[A]).toEqual(expect.arrayContaining(lines));
});

test.each([
  [
    'irc',
    '#a',
    '[{PROTOCOL}/{CHANNEL}/{GATEWAY}] <{NOPINGNICK}> ',
    '[{protocol}/{channel}/{room}] <{quietSender}> ',
  ],
  ['irc', '#a', '{TENGO}*{NICK}* ', '*{sender}* '],
  ['irc', '#a', '', ''],
  ['irc', '#a', '\\u000312,01{PROTOCOL}\\u0003 \\u0002{NICK}\\u000f ', '{protocol} {sender} '],
  ['discord', 'a', '{NICK} ({BRIDGE})', '{sender} ({network}): '],
  ['discord', 'a', '**<{NICK}>** `{BRIDGE}` ', '<{sender}> {network} '],
  ['telegram', '-5', '<b>&lt;{NICK}&gt;</b>\\n', '<{sender}> '],
  ['matrix', '#a:b', '<font color=red><{NICK}></font> ', '<{sender}> '],
])('on %s %s, the name format %j becomes %j', async (protocol, channel, written, prefix) => {
  const account = `[${protocol}.a]\nMessageFormat="HTML"\nRemoteNickFormat="${written}"`;
  const { files } = await run(account + gateway('g', `inout ${protocol}.a ${channel}`));
  expect(Object.values(files)[0]).toContain(`format=${prefix}{message}`);
});

test('{LABEL} shows the label, unless {BRIDGE} is used too', async () => {
  const withFormat = (format) => run(`${IRC}Label="Home"\nRemoteNickFormat="${format}"${ONE}`);
  expect((await withFormat('{LABEL} ')).files[A]).toContain('label=Home');
  const both = await withFormat('{LABEL} {BRIDGE} ');
  expect(both.files[A]).not.toContain('label=Home');
  expect(both.report).toContain('{LABEL} of irc.a:');
});

test('joins and parts are sent only where another channel shows them', async () => {
  const accounts = `${IRC}[irc.shows]\nShowJoinPart=true\n[irc.quiet]\nNoSendJoinPart=true`;
  const { files } = await run(
    accounts +
      gateway('g', 'inout irc.a #a', 'inout irc.shows #a', 'inout irc.quiet #a') +
      gateway('h', 'inout irc.a #b'),
  );
  expect(Object.values(files).map((lines) => lines.filter((line) => /events/i.test(line)))).toEqual([
    ['showEvents=false', 'channels.#a.events=true'],
    ['showEvents=false'],
    ['showEvents=true'],
  ]);
});

test('names all that it does not carry, and carries the rest', async () => {
  const { files, report } = await run(`Stray=1
[general]\nMediaDownloadSize=5\nIgnoreNicks="*bot ok"
[tengo]\nInMessage="a.tengo"
${IRC}Nick="no nick"\nTypo="x"\nReplaceMessages=[["a","b"]]\nRunCommands=["JOIN #a,#b"]\nPassword="\${PASS}"
[irc.unused]\nServer="x"
[mattermost.work]\nPassword="hunter2"
[api.x]\nBindAddress="127.0.0.1:1"
${gateway('g', 'inout irc.a #a', 'inout irc.a #b hunter2', 'inout mattermost.work a', 'inout irc.typo #a', 'in api.x api')}
Extra="\\u001b[2J"
[[gateway]]\nname="off\\u001b[2J"`);
  expect(Object.keys(files)).toEqual(['connector.irc~a.1.value', A, 'web.cfg']);
  expect(files[A]).toContain('ignoreNickPattern=ok');
  const named = [
    ...[
      'Stray',
      'general.MediaDownloadSize',
      'tengo.InMessage',
      'irc.a.IgnoreNicks (pattern 1)',
      'irc.a.Nick',
    ],
    ...[
      'irc.a.Typo',
      'irc.a.ReplaceMessages',
      'irc.a.RunCommands (number 1)',
      'irc.a.Password',
      'irc.unused',
    ],
    ...[
      'mattermost.work',
      '"#b …"',
      '"irc.typo"',
      'api.x one way',
      'api.x.IgnoreNicks',
      'Extra in',
      'gateway off',
    ],
  ];
  expect(named.filter((name) => !report.includes(name))).toEqual([]);
  for (const hidden of ['hunter2', '\u001b']) expect(report).not.toContain(hidden);
});

test('names a switch that is neither true nor false, and a list in place of text', async () => {
  const { files, report } = await run(`${IRC}UseTLS="yes"\nUseSASL="False"\nPassword=["hunter2"]${ONE}`);
  expect(files[A].join()).not.toMatch(/tls|hunter2/);
  expect(report).toContain('- irc.a.UseTLS, irc.a.Password: It counted as off or empty');
});

test.each(['${CHANNEL}', 'ID:{{ id }}', '$CHANNEL_NAME'])(
  'names the channel %s as a placeholder',
  async (name) => {
    const { report } = await run(`[discord.a]${gateway('g', `inout discord.a ${name}`)}`);
    expect(report).toContain('discord.a in g: Its gateway, channel or key looks like a placeholder');
  },
);

const BESIDE_IRC = (entry) => IRC + gateway('g', 'inout irc.a #a', `inout ${entry}`);

test.each([
  ['', ['names=handle']],
  ['UseFirstName=true', ['names=handle']],
  ['UseFullName=true', []],
])("Telegram with %j shows no more of people's names than before", async (keys, expected) => {
  const { files } = await run(`[telegram.t]\nToken="1:a"\n${keys}\n${BESIDE_IRC('telegram.t -100')}`);
  expect(files['telegram~t.cfg'].filter((line) => line.startsWith('names'))).toEqual(expected);
});

test.each([
  ['AllowMention=["users"]', []],
  ['AllowMention=[]\nUseUserName=true', ['names=handle', 'mentions=false']],
])("Discord's %j is carried", async (keys, expected) => {
  const { files, report } = await run(`[discord.d]\nToken="t"\n${keys}\n${BESIDE_IRC('discord.d general')}`);
  expect(files['discord~d.cfg'].filter((line) => /^(names|mentions)/.test(line))).toEqual(expected);
  expect(report).not.toContain('AllowMention');
});

test("a script's name becomes the sender's, and a thing to do", async () => {
  const { files, report } = await run(`${IRC}RemoteNickFormat="{TENGO}"${ONE}`);
  expect(files[A]).toContain('format=<{sender}> {message}');
  expect(report).toMatch(/Still to do\n- irc.a.RemoteNickFormat: The hub runs no Tengo script/);
});

test('a gateway whose other side the hub lacks is no reason to stop Matterbridge', async () => {
  const lacking = `[whatsapp.w]\nNumber="1"\n${BESIDE_IRC('whatsapp.w family')}`;
  await expect(run(lacking)).rejects.toThrow('nothing would be bridged');
  const { report } = await run(lacking + gateway('h', 'inout irc.a #b', 'inout irc.a #c'));
  expect(report).toMatch(/not safe to stop Matterbridge yet: g\.\n$/);
});
