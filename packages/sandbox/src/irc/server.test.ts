import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Child, codeBlocks, IrcClient, isListening, later, ROOT } from '@chat/rig';
import { until } from '@chat/testkit';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { startIrcServer } from './server.js';

async function start() {
  const server = await startIrcServer();
  later(server.close);
  return {
    ...server,
    alice: await IrcClient.join(server.port),
    bob: await IrcClient.join(server.port, 'bob'),
  };
}

/** A connection that has not registered. */
function dial(port: number, text = '') {
  const socket = connect(port, '127.0.0.1').on('error', () => undefined);
  const peer = { socket, heard: '' };
  socket.on('data', (chunk) => (peer.heard += chunk.toString('latin1'))).write(text, 'latin1');
  later(() => socket.destroy());
  return peer;
}

test('relays to the others in an IRC channel, in any letter case, and to a nick', async () => {
  const { port, alice, bob } = await start();
  const carol = await IrcClient.join(port, 'carol', ['#other']);
  alice.say('grüße :) 日本', '#OsgiChat');
  alice.say('psst', 'CAROL');
  alice.write('PING done');
  await Promise.all([alice.sees('PONG'), carol.sees('psst')]);
  await bob.sees(':alice!alice@localhost PRIVMSG #osgichat :grüße :) 日本');
  expect([alice.texts(), carol.texts()]).toEqual([[], ['psst']]);
});

test('shows joins, nick changes, topics, parts and quits', async () => {
  const { alice, bob } = await start();
  bob.write('NICK rob\r\nTOPIC #osgichat :news\r\nPART #osgichat\r\nJOIN #osgichat\r\nQUIT :bye');
  await alice.sees('QUIT');
  expect(alice.lines.slice(-6).map((line) => line.replace('!bob@localhost', ''))).toEqual([
    ':bob JOIN #osgichat',
    ':bob NICK :rob',
    ':rob TOPIC #osgichat :news',
    ':rob PART #osgichat :',
    ':rob JOIN #osgichat',
    ':rob QUIT :Quit: bye',
  ]);
  expect(await alice.names()).toEqual(['alice']);
});

test.each([
  ['NICK BOB', '433'],
  ['NICK 1st', '432'],
  ['JOIN nohash', '403'],
  ['PRIVMSG nobody :hi', '401'],
  ['PRIVMSG', '412'],
  ['PART #osgichat\r\nPRIVMSG #osgichat :hi', '404'],
  ['DANCE', '421'],
  ['ISON BOB eve', '303 alice :bob'],
  ['WHO #osgichat', '352 alice #osgichat bob'],
  ['LIST', '322 alice #osgichat 2'],
  ['MODE #osgichat', '324'],
  [`JOIN ${Array.from({ length: 50 }, (_, n) => `#${n}`).join()}`, '405 alice #49'],
  [`PRIVMSG #osgichat :${'x'.repeat(600)}`, '417'],
])('answers line %#', async (line, reply) => {
  const { alice } = await start();
  alice.write(line);
  expect(await alice.sees(` ${reply}`)).toMatch(/^:sandbox\.localhost /);
});

test('welcomes a client only once it has negotiated, and passes its bytes on as they are', async () => {
  const { port, alice } = await start();
  const peer = dial(port, 'CAP LS 302\r\nNICK eve\r\nUSER eve 0 * :Eve\r\nJOIN #osgichat\r\n');
  await until(() => peer.heard.includes(' 451 '));
  expect(peer.heard).not.toContain(' 001 ');
  peer.socket.write('CAP END\nJOIN #osgichat\n');
  await alice.meets('eve');
  alice.write(Buffer.from('PRIVMSG #osgichat :caf\xe9', 'latin1'));
  await until(() => peer.heard.includes(':caf\xe9\r\n'));
});

test.each([
  ['an endless line', 'x'.repeat(10_000)],
  ["a browser's request", 'POST / HTTP/1.1\r\n\r\nNICK eve\r\nUSER e\r\nJOIN #osgichat\r\n'],
])('drops the sender of %s, and nobody else', async (_, text) => {
  const { port, alice } = await start();
  const peer = dial(port, text);
  await once(peer.socket, 'close');
  expect(peer.heard).toMatch(/^ERROR :[^\n]+\n$/);
  expect(await alice.names()).toEqual(['alice', 'bob']);
});

test('drops a client that does not read', async () => {
  const { alice, bob } = await start();
  bob.socket.pause();
  const burst = `PRIVMSG #osgichat :${'x'.repeat(450)}\r\n`.repeat(2_000);
  await until(() => {
    if (!alice.socket.writableNeedDrain) alice.write(burst);
    return alice.lines.some((line) => line.includes('QUIT :Send queue of 4 MiB exceeded'));
  });
});

test('turns away the 101st client', async () => {
  const { port } = await start();
  const peers = Array.from({ length: 99 }, () => dial(port, 'PING x\r\n'));
  await until(() => peers.every(({ heard }) => heard));
  expect(peers.filter(({ heard }) => heard.includes('takes 100 clients'))).toHaveLength(1);
});

test('outlives any line', async () => {
  const { alice, bob } = await start();
  const verb = fc.constantFrom(
    ...'CAP USER JOIN PART PRIVMSG TOPIC NAMES WHO MODE ISON __proto__ :'.split(' '),
  );
  const word = fc.oneof(fc.constantFrom('#osgichat', ':', ',', 'alice', '\0'), fc.string({ unit: 'binary' }));
  for (const [first, rest] of fc.sample(fc.tuple(verb, fc.array(word)), { seed: 1, numRuns: 1_000 })) {
    bob.write([first, ...rest].join(' '));
  }
  bob.write('PING alive');
  await bob.sees(':alive');
  expect(await alice.names()).toContain('alice');
});

test('takes a free port if its own is taken, and frees it when it closes', async () => {
  const first = await start();
  const second = await startIrcServer({ port: first.port });
  const client = await IrcClient.join(second.port);
  await second.close();
  await client.sees('ERROR :The sandbox has stopped');
  expect([await isListening(first.port), await isListening(second.port)]).toEqual([true, false]);
});

test("the README's example runs, and ends by itself", async () => {
  const code = codeBlocks('packages/sandbox/README.md', 'js').find((block) =>
    block.includes('startIrcServer'),
  );
  const cwd = join(ROOT, 'apps/all-in-one');
  const child = new Child(process.execPath, ['--input-type=module', '-e', code ?? ''], { cwd });
  expect([await child.exited, child.output]).toEqual([
    0,
    expect.stringMatching(/^IRC on 127\.0\.0\.1:\d+\n$/),
  ]);
});
