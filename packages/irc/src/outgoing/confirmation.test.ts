import { describe, expect, test } from '@jest/globals';
import { type Channel, createMessage, errorCode } from '@chat/api';
import { until } from '@chat/testkit';
import { connectTo, offeringEcho, ScriptedServer } from '../../test/scripted-server.fixture.js';
import { numbered } from '../../test/servers.fixture.js';

const REFUSAL = ':irc.test 404 osgichat #osgichat :No swearing';
const echo = (line: string) => [`:osgichat!hub@host ${line}`];
const isMessage = (line: string) => line.startsWith('PRIVMSG');
const texts = (server: ScriptedServer) => server.sent('PRIVMSG').map((line) => line.split('<t> ')[1]);

/** Resolves to `delivered`, `CLOSED` or `BUSY`, or the reason of a refusal, for each text. */
function outcomes(channel: Channel, ...messages: string[]) {
  return Promise.all(
    messages.map((message) =>
      channel.listener.onMessage(createMessage({ senderId: 'test', sender: 't', message })).then(
        () => 'delivered',
        (error) => (errorCode(error) === 'IRC_REFUSED' ? error.message : errorCode(error)),
      ),
    ),
  );
}

describe('without echo-message', () => {
  test('confirms messages that come together with one PING', async () => {
    const server = await ScriptedServer.start();
    const { channel } = await connectTo(server);
    expect(await outcomes(channel, ...numbered(30))).toEqual(Array(30).fill('delivered'));
    expect(server.sent('PING')).toHaveLength(1);
  });

  test('counts none as delivered when it cannot tell which line was refused', async () => {
    const server = await ScriptedServer.start((line) => (line.endsWith('darn') ? [REFUSAL] : undefined));
    const { channel } = await connectTo(server);
    const unsure = expect.stringMatching(/No swearing \(404\), for 1 of 2 lines.*may have arrived/);
    expect(await outcomes(channel, 'well', 'darn')).toEqual([unsure, unsure]);
    expect(await outcomes(channel, 'darn')).toEqual(['No swearing (404)']);
  });

  test('sends again only the lines that came after a kick', async () => {
    const server = await ScriptedServer.start((line) => {
      if (server.sent('JOIN').length > 1 || !isMessage(line)) return undefined;
      return line.endsWith('one') ? [':op!o@host KICK #osgichat osgichat :out'] : [REFUSAL];
    });
    const { channel } = await connectTo(server, { rejoinSeconds: 0.1 });
    expect(await outcomes(channel, 'one\ntwo', 'three')).toEqual(['delivered', 'delivered']);
    expect(texts(server)).toEqual(['one', 'two', 'three', 'two', 'three']);
  });

  test('sends unconfirmed lines again after a reconnect, in order', async () => {
    const server = await ScriptedServer.start((line) => (line.startsWith('PING') ? [] : undefined));
    const { channel } = await connectTo(server);
    const first = outcomes(channel, 'one', 'two');
    await until(() => server.sent('PING').length === 1);
    const second = outcomes(channel, 'three');
    server.script = () => undefined;
    server.sockets[0].destroy();
    expect([...(await first), ...(await second)]).toEqual(Array(3).fill('delivered'));
    expect(texts(server)).toEqual(['one', 'two', 'one', 'two', 'three']);
  });

  test('gives up on a server that talks but answers no PING', async () => {
    const server = await ScriptedServer.start((line) => (line === 'PING :batch1' ? [] : undefined));
    const { channel, warnings } = await connectTo(server, { timeoutSeconds: 1 });
    void outcomes(channel, 'stuck');
    await until(() => expect(warnings[0]).toMatch(/did not answer a PING for 5 s/));
  });
});

describe('with echo-message', () => {
  test('tells line by line what was accepted, refused or dropped, and relays no echo', async () => {
    const server = await ScriptedServer.start((line) => {
      if (!isMessage(line)) return offeringEcho(line);
      return line.endsWith('darn') ? [REFUSAL] : line.endsWith('void') ? [] : echo(line);
    });
    const { channel, inbox } = await connectTo(server);
    expect(await outcomes(channel, 'well', 'oh\ndarn', 'sorry')).toEqual([
      'delivered',
      'No swearing (404)',
      'delivered',
    ]);
    expect(await outcomes(channel, 'void')).toEqual(['The server dropped it without a reason']);
    expect(inbox).toEqual([]);
  });

  test('does not take a later echo for that of a line that was dropped', async () => {
    const server = await ScriptedServer.start((line) => {
      if (!isMessage(line)) return offeringEcho(line);
      return line.endsWith('void') ? [] : echo(line.replace('darn', '****'));
    });
    const { channel } = await connectTo(server);
    expect(await outcomes(channel, 'void', 'next', 'darn', 'last')).toEqual([
      'The server dropped it without a reason',
      ...Array(3).fill('delivered'),
    ]);
  });

  test('does not repeat an echoed line after a reconnect', async () => {
    const server = await ScriptedServer.start((line) => {
      const isCut = server.sockets.length === 1 && /two$|^PING/.test(line);
      return isCut ? ['ERROR :Bye'] : isMessage(line) ? echo(line) : offeringEcho(line);
    });
    const { channel } = await connectTo(server);
    expect(await outcomes(channel, 'one\ntwo')).toEqual(['delivered']);
    expect(texts(server)).toEqual(['one', 'two', 'two']);
  });
});

describe('close', () => {
  test('waits for what is written, writes nothing new, and then quits', async () => {
    const server = await ScriptedServer.start((line) => (line.startsWith('PING') ? [] : undefined));
    const { channel } = await connectTo(server);
    const written = outcomes(channel, 'written');
    await until(() => server.sent('PING').length === 1);
    const waiting = outcomes(channel, 'waiting');
    const closed = channel.close();
    server.write(':irc.test PONG irc.test :batch1');
    await closed;
    expect([await written, await waiting, await outcomes(channel, 'late')].flat()).toEqual([
      'delivered',
      'CLOSED',
      'CLOSED',
    ]);
    await until(() => expect(server.lines.slice(-2)).toEqual(['PING :batch1', 'QUIT :Leaving']));
  });

  test('finishes a long message that it has begun, also when the pacer would wait', async () => {
    const server = await ScriptedServer.start();
    const { channel } = await connectTo(server, { floodDelay: 60_000 });
    const outcome = outcomes(channel, numbered(7).join('\n'), 'next');
    await until(() => server.sent('PING').length === 1);
    await channel.close();
    expect(await outcome).toEqual(['delivered', 'CLOSED']);
    expect(texts(server)).toEqual(numbered(7));
  });

  test('ends although the server neither answers nor closes', async () => {
    const server = await ScriptedServer.start((line) => (line.startsWith('PING') ? [] : undefined));
    const { channel } = await connectTo(server);
    const outcome = outcomes(channel, 'unheard');
    await until(() => server.sent('PING').length === 1);
    await channel.close();
    expect(await outcome).toEqual(['CLOSED']);
    await until(() => server.sockets[0].readableEnded);
  });
});

test('refuses more than 10,000 waiting messages', async () => {
  const { channel } = await connectTo(await ScriptedServer.start(() => []));
  void outcomes(channel, ...numbered(10_000));
  expect(await outcomes(channel, 'one more')).toEqual(['BUSY']);
});

test('refuses blank messages, and goes on with the next', async () => {
  const { channel } = await connectTo(await ScriptedServer.start());
  const blanks = Array(70).fill(' \0\n');
  expect(await outcomes(channel, ...blanks, 'text')).toEqual([
    ...blanks.map(() => 'IRC_NO_TEXT'),
    'delivered',
  ]);
});
