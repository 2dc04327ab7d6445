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
  ['irc', '#a', '{NICK}\\u0001\\n', '{sender} '],
  ['xmpp', 'a', '\\u000312,01{PROTOCOL}\\u0003 \\u0002{NICK}\\u000f ', '{protocol} {sender} '],
  ['discord', 'a', '{NICK} ({BRIDGE})', '{sender} ({network}): '],
  ['discord', 'a', '**<{NICK}>** `{BRIDGE}` ', '<{sender}> {network} '],
  ['telegram', '-5', '<b>&lt;{NICK}&gt;</b>\\n', '<{sender}> '],
  ['matrix', '#a:b', '<font color=red><{NICK}></font> ', '<{sender}> '],
])('on %s %s, the name format %j becomes %j', async (protocol, channel, written, prefix) => {
  const account = `[${protocol}.a]\nMuc="m"\nMessageFormat="HTML"\nRemoteNickFormat="${written}"`;
  const { files } = await run(account + gateway('g', `inout ${protocol}.a ${channel}`));
  expect(Object.values(files).flat()).toContain(`format=${prefix}{message}`);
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
[general]\nMediaDownloadSize="big"\nIgnoreNicks="*bot ok"
[tengo]\nInMessage="a.tengo"
${IRC}Nick="no nick"\nTypo="x"\nReplaceMessages=[["(","b"]]\nRunCommands=["JOIN #a,#b"]\nPassword="\${PASS}"
[irc.unused]\nServer="x"
[zulip.work]\nPassword="hunter2"
[api.x]\nBindAddress="127.0.0.1:1"
${gateway('g', 'inout irc.a #a', 'inout irc.a #b hunter2', 'inout zulip.work a', 'inout irc.typo #a', 'in api.x api')}
Extra="\\u001b[2J"
[[gateway]]\nname="off\\u001b[2J"`);
  expect(Object.keys(files)).toEqual(['connector.irc~a.1.value', A, 'moderation.cfg', 'web.cfg']);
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
      'zulip.work',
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

test('names StripNick too, if it is neither true nor false', async () => {
  expect((await run(`${IRC}StripNick="yes"${ONE}`)).report).toContain('irc.a.StripNick: It counted as off');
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
  ['telegram', '', 'handle'],
  ['telegram', 'UseFirstName=true', 'nickname'],
  ['telegram', 'UseFirstName=true\nUseFullName=true', 'display'],
  ['discord', '', 'nickname'],
  ['discord', 'UseUserName=true', 'handle'],
  ['slack', '', 'nickname'],
  ['slack', 'UseFullName=true', 'full'],
  ['mattermost', '', 'nickname'],
  ['mattermost', 'UseUserName=true', 'handle'],
])('%s with %j shows the same names as before, by names=%s', async (protocol, keys, names) => {
  const { files } = await run(`[${protocol}.a]\n${keys}\n${BESIDE_IRC(`${protocol}.a -100`)}`);
  expect(files[`${protocol}~a.cfg`]).toContain(`names=${names}`);
});

test.each([
  ['AllowMention=["users"]', ['embeds=false']],
  ['AllowMention=[]\nShowEmbeds=true', ['embeds=true', 'mentions=false']],
  ['UseDiscriminator=true\nIgnoreNicks="^MEE6#4876 #1"', ['embeds=false', 'ignoreNickPattern=^MEE6$|#1']],
  ['IgnoreNicks="fan#1"', ['embeds=false', 'ignoreNickPattern=fan#1']],
])("Discord's %j is carried", async (keys, expected) => {
  const { files, report } = await run(`[discord.d]\nToken="t"\n${keys}\n${BESIDE_IRC('discord.d general')}`);
  expect(files['discord~d.cfg'].filter((line) => /^(embeds|mentions|ignore)/.test(line))).toEqual(expected);
  expect(report).not.toContain('AllowMention');
});

test.each([
  ['', ['channels.#a.quotes=true']],
  ['QuoteFormat="{MESSAGE} | {QUOTEMESSAGE}"', ['channels.#a.quotes=true']],
  ['QuoteFormat="{MESSAGE} (re {QUOTENICK})"', []],
  ['QuoteDisable=true', []],
])("with Telegram's %j, replies are quoted only where they were", async (keys, expected) => {
  const other = gateway('h', 'inout irc.a #b', 'out telegram.t -2');
  const { files } = await run(`[telegram.t]\n${keys}\n${BESIDE_IRC('telegram.t -1')}${other}`);
  expect(files[A].filter((line) => line.includes('quotes'))).toEqual(['quotes=false', ...expected]);
});

test('says that an API client gets quotations, which no setting keeps from it', async () => {
  const { report } = await run(`[api.x]\nPreserveThreading=true\n${BESIDE_IRC('api.x api')}`);
  expect(report).toMatch(/Shows more[^]*api.x: .*words that a reply quotes[^]*Differs/);
});

test('a gateway is not whole if its XMPP account logged in anonymously', async () => {
  const { report } = await run(`[xmpp.x]\nAnonymous=true\nMuc="m"\n${BESIDE_IRC('xmpp.x lobby')}`);
  expect(report).toMatch(/Create an account[^]*0 of 1. It is not safe/);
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
  expect(report).toMatch(
    /- g: A channel of whatsapp.w is missing.\n\nWhole gateways: 1 of 2. It is not safe to stop Matterbridge yet.\n$/,
  );
});

test('says that Matterbridge can stop only once nothing is left to do', async () => {
  const named = `${IRC}RemoteNickFormat="{NICK} "\n`;
  expect((await run(named + ONE)).report).toMatch(
    /gateways: 1 of 1. It is safe to stop Matterbridge once "chat-all check/,
  );
  for (const options of [{ dryRun: true }, { env: { MATTERBRIDGE_IRC_A_NICK: 'hub' } }])
    expect((await run(named + ONE, options)).report).toMatch(/once "Still to do" is done and .*\n$/);
  const typo = await run(named + ONE + gateway('h', 'inout irc.a #c', 'inout irc.typo #c'));
  const unclear = await run(named + ONE + gateway('h', 'inout irc.a #c').replace('true', '"yes"'));
  for (const { report } of [typo, unclear])
    expect(report).toContain('Whole gateways: 1 of 2. It is not safe');
});

test.each([
  ['gitter.g', 'Gitter is a Matrix server now'],
  ['slack-legacy.s', 'Write slack in place'],
])('points %s to its successor', async (account, step) => {
  await expect(run(`[${account}]\nToken="t"\n${BESIDE_IRC(`${account} a`)}`)).rejects.toThrow(
    `${account}: ${step}`,
  );
});

const mattermost = (keys) =>
  run(
    `[mattermost.m]\nTeam="club"\nRemoteNickFormat="{NICK} "\n${keys}\n${BESIDE_IRC('mattermost.m ID:abc')}`,
  );

test.each([
  [
    'Server="m.test:8065"\nNoTLS=true\nToken="t"',
    ['server=http://m.test:8065', 'token=t', 'format={message}'],
  ],
  [
    'Server="m.test"\nLogin="hub"\nPassword="token=t"\nPrefixMessagesWithNick=true',
    ['server=https://m.test', 'token=t', 'format={sender} {message}'],
  ],
])('carries a Mattermost account with a token: %j', async (keys, lines) => {
  const { files, report } = await mattermost(keys);
  expect(files['mattermost~m.cfg']).toEqual(
    expect.arrayContaining([...lines, 'team=club', 'channels.abc.room=g']),
  );
  expect(report).toContain('Whole gateways: 1 of 1.');
});

test.each(['Server="m.test"\nLogin="hub"\nPassword="hunter2"', 'WebhookURL="https://m.test/hooks/hunter2"'])(
  'says what to create for a Mattermost account with %j',
  async (keys) => {
    const { files, report } = await mattermost(keys);
    expect(files['mattermost~m.cfg']).toEqual(
      expect.arrayContaining(['server=https://m.test', 'token=${env:MATTERBRIDGE_MATTERMOST_M_TOKEN}']),
    );
    expect(report).toMatch(/Create a bot[^]*g: mattermost.m needs a new login[^]*0 of 1. It is not safe/);
    expect(JSON.stringify(files) + report).not.toContain('hunter2');
  },
);

test('says what the hub hears of Mattermost that Matterbridge did not', async () => {
  const { report } = await mattermost('Server="m.test"\nToken="t"\nWebhookBindAddress=":9999"');
  expect(report).toMatch(/Shows more[^]*with the hub's account[^]*trigger words[^]*Differs/);
});

test('carries the keys for edits, pictures and the size of files, and relays no reactions', async () => {
  const { files } = await run(`[general]\nMediaDownloadSize=524288\nEditDisable=true
[discord.d]\nIconURL="https://a.test/{NICK}.png"\n${BESIDE_IRC('discord.d general')}`);
  expect(files['files.cfg']).toEqual(['maxFileMegabytes=0.5']);
  expect(files['discord~d.cfg']).toEqual(
    expect.arrayContaining(['avatar=https://a.test/{sender}.png', 'reactions=false', 'edits=false']),
  );
});

test.each([
  ['inout discord.d a', '', 'discord.d: If the bot may manage webhooks', true],
  ['inout discord.d a', 'AutoWebhooks=true', 'If the bot may manage webhooks', false],
  ['in discord.d a', '', 'If the bot may manage webhooks', false],
  ['in discord.d a', '', 'irc.a: RELAYMSG is used', true],
  ['out discord.d a', '', 'irc.a: Notices reach all networks', true],
  ['inout irc.a #b', '', 'Notices reach all networks', false],
  ['in discord.d a', 'EditSuffix=" (edited)"', 'discord.d.EditSuffix: It is not added', true],
  ['in discord.d a', 'EditSuffix=""\nShowUserTyping=false', 'discord.d.', false],
  ['out discord.d a', 'StripNick=true', 'discord.d.StripNick: Names keep all their signs', true],
])('with %s and %j, "%s" is in the report: %s', async (entry, keys, line, isSaid) => {
  const { report } = await run(
    `[general]\nRemoteNickFormat="{NICK} "\n[discord.d]\nToken="t"\n${keys}\n${IRC}${gateway('g', 'inout irc.a #a', entry)}`,
  );
  expect(report.includes(line)).toBe(isSaid);
});

test("a rule that the hub cannot have is a thing to do, and Go's stop at a bad pattern is kept", async () => {
  const { files, report } = await run(
    `${IRC}ReplaceMessages=[["${'(a)'.repeat(10)}","$10"],["^","b"],["(",""],["c","d"]]${ONE}`,
  );
  expect(files['moderation.cfg'].filter((line) => /pattern/.test(line))).toEqual(['rules.irc-a-1.pattern=^']);
  expect(report).toMatch(
    /\(pair 3\): It is no pair[^]*Still to do[^]*\(pair 1\): A rule cannot use a tenth group/,
  );
});

test('keeps the rules of accounts with one label to their rooms, and says so if they share one', async () => {
  const general = '[general]\nLabel="same"\nRemoteNickFormat="{LABEL} "\n[irc.b]\nReplaceNicks=[["a","b"]]\n';
  expect((await run(general + BESIDE_IRC('irc.b #a'))).report).toContain(
    'irc.b: Its rules also apply to another',
  );
  const { files, report } = await run(general + IRC + ONE + gateway('h', 'inout irc.b #a', 'out irc.a #c'));
  expect(files['moderation.cfg']).toContain('rules.irc-b-1.rooms=h');
  expect(report).not.toContain('Its rules');
});

test("the one group of ExtractNicks is the sender's name, whatever it is called", async () => {
  const { files } = await run(`${IRC}ExtractNicks=[["bot","<(?P<message>[a-z]+)>"]]${ONE}`);
  expect(files['moderation.cfg']).toContain('rules.irc-a-1.pattern=<([a-z]+)>');
});
