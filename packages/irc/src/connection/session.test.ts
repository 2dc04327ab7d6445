import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createMessage } from '@chat/api';
import { until } from '@chat/testkit';
import { connectTo, offering, ScriptedServer } from '../../test/scripted-server.fixture.js';
import { holds, numbered } from '../../test/servers.fixture.js';

const said = (text: string, target = '#osgichat') => `:alice!a@host PRIVMSG ${target} :${text}`;

async function connected(...rest: Parameters<typeof connectTo> extends [unknown, ...infer R] ? R : never) {
  const server = await ScriptedServer.start();
  const client = await connectTo(server, ...rest);
  await client.isUp();
  return { server, ...client };
}

test('relays no private, operator-only, replayed or server line, and answers no CTCP', async () => {
  const { server, inbox } = await connected();
  const before = server.lines.length;
  server.write(
    said('private', 'osgichat'),
    said('for operators', '@#osgichat'),
    said('\x01VERSION\x01'),
    said('\x01VERSION\x01', 'osgichat'),
    ':irc.test NOTICE #osgichat :from the server',
    ':irc.test BATCH +old chathistory #osgichat',
    '@batch=old :irc.test BATCH +inner draft/multiline #osgichat',
    `@batch=inner ${said('old')}`,
    `@batch=old ${said('old')}`,
    ':irc.test BATCH -old',
    ':irc.test BATCH +new other',
    `@batch=new ${said('live')}`,
    'PING :end',
  );
  await until(() => expect(server.lines.slice(before)).toEqual(['PONG :end']));
  await holds(inbox, ['live']);
});

test.each([
  ['rfc1459', ['brackets', 'letters']],
  ['ascii', ['letters']],
])('compares names by the case mapping %s', async (mapping, expected) => {
  const { server, inbox } = await connected({ channel: ['#a{'] });
  server.write(`:irc.test 005 osgichat CASEMAPPING=${mapping} :are supported`);
  server.write(said('brackets', '#a['), said('letters', '#A{'));
  await holds(inbox, expected);
});

test('answers a burst with no line of its own, which would make TCP delay what follows', async () => {
  const { server, inbox } = await connected({ floodDelay: 0 });
  server.write(':irc.test 004 osgichat irc.test ngircd-26.1 i n', said('one'), said('two'));
  await holds(inbox, ['one', 'two']);
  server.write('PING :end');
  await until(() => server.sent('PONG').length === 1);
  expect(server.lines).not.toContain('');
});

test('an endless line costs the connection, and the next one works', async () => {
  const { server, inbox, warnings, isUp } = await connected();
  server.sockets[0].write('x'.repeat(100_000));
  await until(() => expect(warnings).toEqual([expect.stringContaining('more than 16 KiB')]));
  await isUp();
  server.write(said('back'));
  await holds(inbox, ['back']);
});

test('malformed lines cost not even the connection', async () => {
  const { server, inbox, warnings } = await connected({ events: true });
  const commands =
    'PRIVMSG NOTICE JOIN PART KICK QUIT NICK TOPIC PING PONG CAP BATCH FAIL 005 353 366 404 433 ' +
    'MODE AUTHENTICATE 470 900 904';
  const line = fc.tuple(
    fc.constantFrom('', ':', '@', '@batch ', ':alice ', ':alice!a@host ', ':irc.test ', ':!@ '),
    fc.constantFrom(...commands.split(' '), ''),
    fc.array(
      fc.oneof(fc.constantFrom('#osgichat', ':', '', '\x01', '\0', '='), fc.string({ unit: 'binary' })),
    ),
  );
  const lines = fc.sample(line, { seed: 4, numRuns: 5000 });
  server.write(...lines.map(([prefix, command, params]) => [prefix + command, ...params].join(' ')));
  server.write(said('still here'));
  await until(() => expect(inbox.at(-1)?.message).toBe('still here'));
  expect(warnings).toEqual([]);
  for (const draft of inbox) expect(createMessage(draft).message).not.toMatch(/[^\P{Cc}\t\n]/u);
});

test('asks now and then for its nick, whose holder it cannot see', async () => {
  let isTaken = true;
  const server = await ScriptedServer.start((line) => {
    if (line === 'NICK osgichat')
      return [isTaken ? ':irc.test 433 * osgichat :In use' : `:other!h@host ${line}`];
    if (line.startsWith('USER')) return [];
    if (line.startsWith('NICK')) return [':irc.test 001 other :Welcome'];
    return undefined;
  });
  const { inbox } = await connectTo(server, { timeoutSeconds: 2 });
  await until(() => server.sent('NICK').length >= 3);
  isTaken = false;
  const asked = server.sent('NICK').length;
  await until(() => server.sent('NICK').length > asked);
  server.write(':osgichat!h@host JOIN #osgichat', ':osgichat!h@host PRIVMSG #osgichat :own', said('theirs'));
  await holds(inbox, ['theirs']);
});

test('sends the server password as nothing else, and masks it when the server quotes it', async () => {
  const server = await ScriptedServer.start((line) =>
    line.startsWith('PASS') ? [`ERROR :Bad ${line}`] : [],
  );
  const { warnings } = await connectTo(server, { password: 'open sesame' });
  await until(() => expect(warnings[0]).toContain('Bad PASS :********'));
  expect(server.lines.slice(0, 4).map((line) => line.split(' ')[0])).toEqual(['PASS', 'CAP', 'NICK', 'USER']);
});

test.each([
  [{ saslPassword: 'secret' }, /does not offer SASL/],
  [{ nickservPassword: 'secret', timeoutSeconds: 1 }, /NickServ login did not finish within 1 s/],
])('joins nothing when a server ignores the login of %j', async (options, reason) => {
  const server = await ScriptedServer.start();
  const { warnings } = await connectTo(server, options);
  await until(() => expect(warnings[0]).toMatch(reason));
  expect(server.sent('JOIN')).toEqual([]);
});

test("takes NickServ's word for a login, and nobody else's", async () => {
  const server = await ScriptedServer.start();
  const { isUp } = await connectTo(server, { account: 'relay', nickservPassword: 'secret' });
  await until(() => expect(server.sent('PRIVMSG')).toEqual(['PRIVMSG NickServ :IDENTIFY relay secret']));
  const notice = (nick: string, text: string) => `:${nick}!s@host NOTICE osgichat :${text}`;
  server.write(
    notice('alice', 'Password accepted'),
    notice('NickServ', 'Your nick is not registered'),
    'PING :end',
  );
  await until(() => server.sent('PONG').length === 1);
  expect(server.sent('JOIN')).toEqual([]);
  server.write(notice('NickServ', 'Password accepted'));
  await isUp();
});

test('ends SASL credentials that fill their last chunk with an empty one', async () => {
  const server = await ScriptedServer.start((line) => {
    if (line.startsWith('CAP')) return [`:irc.test CAP * ${line.includes('LS') ? 'LS' : 'ACK'} :sasl`];
    return line === 'AUTHENTICATE PLAIN' ? ['AUTHENTICATE +'] : [];
  });
  await connectTo(server, { account: 'a', saslPassword: 'p'.repeat(296) });
  const chunks = ['PLAIN', btoa(`a\0a\0${'p'.repeat(296)}`), '+'];
  await until(() =>
    expect(server.sent('AUTHENTICATE')).toEqual(chunks.map((chunk) => `AUTHENTICATE ${chunk}`)),
  );
});

test('warns of a message that send refuses', async () => {
  const { server, warnings } = await connected({}, () => Promise.reject(new Error('Too busy.')));
  server.write(said('one'));
  await until(() =>
    expect(warnings).toEqual([expect.stringMatching(/not relayed: Too busy.*counts them as dropped/)]),
  );
});

test('stops reading while send lags, and loses nothing', async () => {
  const taken: string[] = [];
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  const { server } = await connected({}, ({ message }) => (taken.push(message), released));
  const texts = numbered(20_000);
  server.write(...texts.map((text) => said(text)));
  await until(() => taken.length >= 1000);
  expect(taken.length).toBeLessThan(5000);
  release();
  await until(() => taken.length === texts.length);
  expect(taken).toEqual(texts);
});

test('keeps a nick that the server has cut short, and does not call it taken', async () => {
  const server = await ScriptedServer.start((line) => {
    if (line.startsWith('USER')) return [':irc.test 001 a_very_lo :Welcome'];
    return line.startsWith('JOIN') ? [':a_very_lo!hub@host JOIN #osgichat'] : undefined;
  });
  const { isUp, warnings } = await connectTo(server, { nick: 'a_very_long_nick', timeoutSeconds: 1 });
  await isUp();
  await until(() => server.sent('PING').length > 0);
  expect(server.sent('NICK')).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining('too long')]);
});

test.each(['CASEMAPPING=rfc7613', 'CASEMAPPING=ascii UTF8MAPPING=rfc8265'])(
  'takes #BÜRO for #büro with %s',
  async (support) => {
    const greet = offering('', support);
    const server = await ScriptedServer.start((line) =>
      line.startsWith('JOIN') ? [':osgichat!h@host JOIN #BÜRO'] : greet(line),
    );
    const { inbox, isUp } = await connectTo(server, { channel: ['#büro'] });
    await isUp();
    server.write(said('hallo', '#BÜRO'));
    await holds(inbox, ['hallo']);
  },
);

test('relays an IRC channel that begins with +, although + also addresses the voiced', async () => {
  const server = await ScriptedServer.start(offering('', 'STATUSMSG=@+ CHANTYPES=#+'));
  const { inbox, isUp } = await connectTo(server, { channel: ['+talk', '#talk'] });
  await isUp();
  server.write(said('for the voiced', '+#talk'), said('for all', '+talk'));
  await holds(inbox, ['for all']);
});

test("relays the quit of a member who has a rank of the network's own", async () => {
  const server = await ScriptedServer.start(offering('', 'PREFIX=(Yxov)*^@+'));
  const { inbox, isUp } = await connectTo(server, { events: true });
  await isUp();
  server.write(':irc.test 353 osgichat = #osgichat :*@ann ^bob ~cy', ':irc.test 366 osgichat #osgichat :End');
  server.write(...['ann', 'bob', '~cy', 'stranger'].map((nick) => `:${nick}!u@host QUIT :bye`), said('end'));
  await until(() => expect(inbox.map(({ sender }) => sender)).toEqual(['ann', 'bob', '~cy', 'alice']));
});

test('reads text in the colour of its background as a spoiler, in a topic too', async () => {
  const { server, inbox } = await connected({ events: true });
  server.write(
    said('it was \x0301,01the butler\x03 again'),
    ':alice!a@host TOPIC #osgichat :\x034,4дворецкий',
  );
  await holds(inbox, [
    'it was [spoiler: the butler] again',
    'set the topic of #osgichat: [spoiler: дворецкий]',
  ]);
  expect(inbox[0].formatted.spans).toEqual([{ type: 'spoiler', start: 7, end: 17 }]);
});

test('knows an author by the account, or else by the address, whatever the nick', async () => {
  const { server, inbox } = await connected({ events: true });
  server.write(':al!a@host JOIN #osgichat', said('one'), `@account=Alice ${said('two')}`);
  await until(() => expect(inbox.map(({ origin }) => origin.author)).toEqual(['a@host', 'a@host', 'Alice']));
});

test('knows the author of a topic by the address too, so that ignoring them covers it', async () => {
  const { server, inbox } = await connected({ events: true });
  server.write(':al!a@host TOPIC #osgichat :one', '@account=Alice :al!a@host TOPIC #osgichat :two');
  await until(() => expect(inbox.map(({ origin }) => origin.author)).toEqual(['a@host', 'Alice']));
});

test('does not name an ignored nick in a summary of events', async () => {
  const { server, inbox } = await connected({ events: true, ignoreNicks: ['bot'] });
  server.write(...['bot', ...numbered(5, 'u')].map((nick) => `:${nick}!u@host JOIN #osgichat`), said('end'));
  await holds(inbox, ['5 joined (u1, u2, u3, u4, u5)', 'end']);
});

test('follows ISUPPORT after the login: a bot mode, and a token that is taken back', async () => {
  const { server, inbox } = await connected({ channel: ['#a{'] });
  server.write(
    ':irc.test 005 osgichat BOT=B CASEMAPPING=ascii CHANMODES :are supported',
    said('other', '#a['),
  );
  server.write(':irc.test 005 osgichat BOT=B -CASEMAPPING :are supported', said('same', '#a['));
  await holds(inbox, ['same']);
  await until(() => expect(server.sent('MODE')).toEqual(['MODE osgichat +B']));
});

test('follows capabilities that come and go, and asks for no others', async () => {
  const greet = offering('cap-notify away-notify');
  const server = await ScriptedServer.start(greet);
  const { channel, isUp } = await connectTo(server);
  const send = (message: string) =>
    channel.listener.onMessage(createMessage({ senderId: 't', sender: 't', message }));
  await isUp();
  server.write(':irc.test CAP osgichat NEW :chghost', ':irc.test CAP osgichat NEW :echo-message');
  await until(() => expect(server.sent('CAP REQ')).toEqual(['CAP REQ :cap-notify', 'CAP REQ :echo-message']));
  server.write('PING :settled');
  await until(() => server.sent('PONG').length === 1);
  await expect(send('not echoed')).rejects.toThrow('dropped it');
  server.script = (line) =>
    line.startsWith('PRIVMSG') ? [':irc.test CAP osgichat DEL :echo-message'] : undefined;
  await send('no echo is due');
});

test.each([
  ['marked', [':irc.test CAP * ACK * :echo-message', ':irc.test CAP * ACK :sasl']],
  ['unmarked', [':irc.test CAP * ACK :sasl', ':irc.test CAP * ACK :echo-message']],
])('logs in once after a CAP ACK over two %s lines', async (_, answers) => {
  const greet = offering('echo-message sasl=EXTERNAL,PLAIN');
  const server = await ScriptedServer.start((line) => {
    if (line.startsWith('CAP REQ')) return answers;
    if (line === 'AUTHENTICATE PLAIN') return ['AUTHENTICATE +'];
    return line.startsWith('AUTHENTICATE') ? [':irc.test 903 osgichat :Done'] : greet(line);
  });
  await (await connectTo(server, { saslPassword: 'secret' })).isUp();
  expect(server.sent('AUTHENTICATE')).toHaveLength(2);
});

test.each([
  ['sasl=EXTERNAL,SCRAM-SHA-256', /offers SASL EXTERNAL,SCRAM-SHA-256, but not PLAIN/],
  ['echo-message', /does not offer SASL/],
  ['', /does not offer SASL/],
])('names the cause, and joins nothing, when the capabilities are "%s"', async (capabilities, reason) => {
  const server = await ScriptedServer.start(offering(capabilities));
  const { warnings } = await connectTo(server, { saslPassword: 'secret' });
  await until(() => expect(warnings[0]).toMatch(reason));
  expect([...server.sent('JOIN'), ...server.sent('AUTHENTICATE')]).toEqual([]);
});

const nickServ = (text: string) => `:NickServ!s@services NOTICE osgichat :${text}`;

test.each([
  [{}, 'You are successfully identified as \x02osgichat\x02.', ['secret']],
  [{}, 'You are already logged in as osgichat.', ['secret']],
  [{ account: 'relay' }, 'You are successfully identified as relay.', ['relay secret', 'secret relay']],
])(
  'logs in with %j to a NickServ that wants the password first and says "%s"',
  async (options, answer, tries) => {
    const server = await ScriptedServer.start((line) => {
      const [, password, nick] = /IDENTIFY (\S+) ?(.*)/.exec(line) ?? [];
      if (!password) return undefined;
      return [nickServ(password === 'secret' ? answer : `The nickname \x02${nick}\x02 is not registered.`)];
    });
    await (await connectTo(server, { nickservPassword: 'secret', ...options })).isUp();
    expect(server.sent('PRIVMSG')).toEqual(tries.map((words) => `PRIVMSG NickServ :IDENTIFY ${words}`));
  },
);

test('listens in an IRC channel that the server joins it to before NickServ answers, and speaks after', async () => {
  const server = await ScriptedServer.start((line) => {
    if (line.includes('IDENTIFY')) return [':osgichat!h@host JOIN #osgichat', said('early')];
    return line.startsWith('JOIN') ? [] : undefined;
  });
  const { channel, inbox } = await connectTo(server, { nickservPassword: 'secret' });
  const sent = channel.listener.onMessage(createMessage({ senderId: 't', sender: 't', message: 'hello' }));
  await holds(inbox, ['early']);
  expect(server.sent('PRIVMSG #osgichat')).toEqual([]);
  server.write(nickServ('You are now identified'));
  await sent;
  expect(server.sent('PRIVMSG #osgichat')).toHaveLength(1);
});

test('gives its names, sends the commands before it joins, and never shows their words', async () => {
  const server = await ScriptedServer.start((line) =>
    line.startsWith('OPER') ? [`:irc.test 464 osgichat :Bad ${line}`] : undefined,
  );
  const commands = ['MODE {nick} +x', 'OPER relay open-sesame'];
  const { isUp, warnings } = await connectTo(server, { username: 'bridge', realname: 'The relay', commands });
  await isUp();
  expect(server.lines.slice(2)).toEqual([
    'USER bridge 0 * :The relay',
    'MODE osgichat +x',
    commands[1],
    'JOIN #osgichat',
  ]);
  expect(warnings).toEqual(['The IRC server refuses a line: Bad ******** (464). Check the key "commands".']);
});

test('1,000 batches that are never closed cost the connection', async () => {
  const { server, warnings } = await connected();
  server.write(...numbered(1001, ':irc.test BATCH +').map((line) => `${line} chathistory #osgichat`));
  await until(() => expect(warnings).toEqual([expect.stringContaining('1,000 batches')]));
});

test("takes only ZNC's own word that it has lost its server", async () => {
  const { server, channel, inbox } = await connected();
  const health = () => channel.endpoints[0].health.current;
  const lost = 'PRIVMSG osgichat :Disconnected from IRC. Reconnecting...';
  server.write(
    ':irc.znc.in NOTICE osgichat :hello',
    `:status!a@znc.in ${lost}`,
    `:*watch!znc@znc.in ${lost}`,
    said('here'),
  );
  await holds(inbox, ['here']);
  expect(health()).toEqual({ state: 'up' });
  server.write(`:*status!znc@znc.in ${lost}`);
  await until(() => expect(health().reason).toMatch(/^the bouncer has no connection/));
});
