import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createMessage } from '@chat/api';
import { until } from '@chat/testkit';
import { connectTo, ScriptedServer } from '../../test/scripted-server.fixture.js';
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

test.each([
  ['ngircd-26.1', 0, true],
  ['ngircd-26.1', 1000, false],
  ['InspIRCd-3', 0, false],
])(
  'answers a burst from %s at floodDelay=%d with an empty line: %s',
  async (version, floodDelay, expected) => {
    const { server, inbox } = await connected({ floodDelay });
    server.write(`:irc.test 004 osgichat irc.test ${version} i n`, said('one'), said('two'));
    await holds(inbox, ['one', 'two']);
    server.write('PING :end');
    await until(() => server.sent('PONG').length === 1);
    expect(server.lines.includes('')).toBe(expected);
  },
);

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
    'PRIVMSG NOTICE JOIN PART KICK QUIT NICK TOPIC PING PONG CAP BATCH FAIL 005 353 366 404 433';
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
  await until(() => expect(warnings[0]).toContain('Bad PASS :***'));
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
  await until(() => expect(warnings).toEqual([expect.stringMatching(/not relayed \(1 so far\): Too busy/)]));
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
