import { describe, expect, test } from '@jest/globals';
import { type Channel, createMessage, errorCode } from '@chat/api';
import { until } from '@chat/testkit';
import { connectTo, offering, offeringEcho, ScriptedServer } from '../../test/scripted-server.fixture.js';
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

  test('sends lines singly after such a doubt, so that each counts as what it is', async () => {
    const server = await ScriptedServer.start((line) => (line.endsWith('darn') ? [REFUSAL] : undefined));
    const { channel } = await connectTo(server);
    await outcomes(channel, 'well', 'darn');
    expect(await outcomes(channel, 'a', 'darn', 'b')).toEqual([
      'delivered',
      'No swearing (404)',
      'delivered',
    ]);
  });

  test('gets past an unclear refusal although lines go singly', async () => {
    const unclear = ':irc.test 404 osgichat #osgichat :Cannot send to nick/channel';
    const server = await ScriptedServer.start((line) =>
      line.endsWith('darn') ? [REFUSAL] : line.endsWith('advert') ? [unclear] : undefined,
    );
    const { channel } = await connectTo(server, { rejoinSeconds: 0.1 });
    await outcomes(channel, 'well', 'darn');
    expect(await outcomes(channel, 'advert', 'next')).toEqual([
      'Cannot send to nick/channel (404)',
      'delivered',
    ]);
  });

  test("takes Twitch's word that a message is against the rules as final", async () => {
    const notice = "Your message wasn't posted due to conflicts with the channel's moderation settings";
    const server = await ScriptedServer.start((line) =>
      line.endsWith('darn') ? [`:tmi.twitch.tv NOTICE #osgichat :${notice}.`] : undefined,
    );
    const { channel } = await connectTo(server);
    expect(await outcomes(channel, 'darn')).toEqual([notice]);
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

describe.each([
  ['without', () => undefined, () => []],
  ['with', offeringEcho, echo],
])('a refusal that may pass, %s echo-message', (_, greet, accept) => {
  const start = (refuse: (line: string) => string | false) =>
    ScriptedServer.start((line) => {
      if (!isMessage(line)) return greet(line);
      const refusal = refuse(line);
      return refusal ? [refusal] : accept(line);
    });
  const health = (channel: Channel) => channel.endpoints[0].health.current;

  test.each([
    ':irc.test 404 osgichat #osgichat :Cannot send to nick/channel',
    '@msg-id=msg_ratelimit :tmi.twitch.tv NOTICE #osgichat :Your message was not sent because you are sending messages too quickly.',
    ':irc.test 404 osgichat #osgichat :You need voice (+v) (#filter-coffee)',
    ':tmi.twitch.tv NOTICE #osgichat :This room is in followers-only mode.',
    ':irc.test NOTICE osgichat :*** Command not processed, as you have been blocked from issuing commands',
  ])('is shown, and the lines are sent again later: %s', async (refusal) => {
    const heard: string[] = [];
    let isMuted = true;
    const server = await start((line) => (isMuted ? refusal : !heard.push(line.split('<t> ')[1])));
    const { channel } = await connectTo(server, { rejoinSeconds: 0.1 });
    const outcome = outcomes(channel, ...numbered(20));
    await until(() =>
      expect(health(channel).reason).toContain(refusal.split(' :').at(-1)!.replace(/\.$/, '')),
    );
    isMuted = false;
    expect(await outcome).toEqual(Array(20).fill('delivered'));
    expect(heard).toEqual(numbered(20));
    await until(() => expect(health(channel)).toEqual({ state: 'up' }));
  });

  test('ends with the voice, and not with the next pause', async () => {
    const server = await start(
      () => server.sent('PING').length === 0 && ':irc.test 404 osgichat #osgichat :Moderated',
    );
    const { channel } = await connectTo(server, { rejoinSeconds: 600 });
    const outcome = outcomes(channel, ...numbered(20));
    await until(() => health(channel).state === 'down');
    server.write(':ChanServ!s@services MODE #osgichat +v osgichat');
    expect(await outcome).toEqual(Array(20).fill('delivered'));
  });

  test('is final for a message once others pass, if the server does not say what it is against', async () => {
    const server = await start(
      (line) => line.endsWith('advert') && ':irc.test 404 osgichat #osgichat :Cannot send to nick/channel',
    );
    const { channel } = await connectTo(server, { rejoinSeconds: 0.1 });
    const first = outcomes(channel, 'advert');
    await until(() => health(channel).state === 'down');
    expect([await outcomes(channel, 'one', 'two'), await first].flat()).toEqual([
      'delivered',
      'delivered',
      'Cannot send to nick/channel (404)',
    ]);
  });

  test('is final also if the message behind it needs a whole batch', async () => {
    const server = await start(
      (line) => line.endsWith('advert') && ':irc.test 404 osgichat #osgichat :Cannot send to nick/channel',
    );
    const { channel } = await connectTo(server, { rejoinSeconds: 0.1, floodDelay: 1 });
    expect(await outcomes(channel, 'advert', numbered(4).join('\n'))).toEqual([
      'Cannot send to nick/channel (404)',
      'delivered',
    ]);
  });

  test('loses no line under a rate limit that takes every other one', async () => {
    const heard = new Set<string>();
    const limit = ':tmi.twitch.tv NOTICE #osgichat :Your message was not sent, slow down';
    const server = await start((line) =>
      server.sent('PRIVMSG').length % 2 === 0 ? limit : !heard.add(line.split('<t> ')[1]),
    );
    const { channel } = await connectTo(server, { rejoinSeconds: 0.1 });
    expect(await outcomes(channel, ...numbered(4))).toEqual(Array(4).fill('delivered'));
    expect([...heard].sort()).toEqual(numbered(4));
  });

  test('makes the hub join again if it shows that the hub is not in the IRC channel', async () => {
    const server = await start(
      () => server.sent('JOIN').length < 2 && ':irc.test 442 osgichat #osgichat :Not on it',
    );
    const { channel } = await connectTo(server, { rejoinSeconds: 0.1 });
    expect(await outcomes(channel, 'one')).toEqual(['delivered']);
  });
});

test('says that it cannot confirm behind a bouncer whose server never answers', async () => {
  const server = await ScriptedServer.start();
  const { channel, warnings } = await connectTo(server, { bouncer: true, timeoutSeconds: 1 });
  void outcomes(channel, 'stuck');
  await until(() => expect(warnings[0]).toMatch(/cannot confirm its lines.*bouncer=false/));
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

  const said = ':alice!a@host PRIVMSG #osgichat :crossed';
  const gap = expect.stringContaining('ZNC was still sending');
  test.each([
    ['takes what ZNC sends after the QUIT', [said, 'ERROR :Bye'], [['crossed'], []]],
    [
      'announces a playback that does not end',
      [':irc.znc.in BATCH +a znc.in/playback #osgichat', `@batch=a ${said}`],
      [[gap], [gap]],
    ],
  ])('%s, and answers nothing', async (_, lines, expected) => {
    const server = await ScriptedServer.start((line) => {
      if (line.startsWith('USER'))
        return [':irc.znc.in NOTICE osgichat :Hello', ':irc.test 001 osgichat :Welcome'];
      if (line.startsWith('QUIT')) return ['PING :late', ...lines];
    });
    const { channel, inbox, warnings, isUp } = await connectTo(server);
    await isUp();
    await channel.close();
    expect([inbox.map(({ message }) => message), warnings]).toEqual(expected);
    await until(() => server.sockets[0].readableEnded);
    expect(server.lines.at(-1)).toBe('QUIT :Leaving');
  });

  test('says so if it must end before a line is taken', async () => {
    const server = await ScriptedServer.start(offering('message-tags'));
    const taken: string[] = [];
    let go;
    const send = ({ message }) => (taken.push(message), new Promise((resolve) => (go = resolve)));
    const { channel, warnings, isUp } = await connectTo(server, {}, send);
    await isUp();
    // A reply waits for what was said before it.
    server.write(
      '@msgid=1 :alice!a@host PRIVMSG #osgichat :first',
      '@msgid=2;+reply=1 :alice!a@host PRIVMSG #osgichat :reply',
      '@msgid=3 :alice!a@host PRIVMSG #osgichat :last',
    );
    await until(() => taken.length === 1);
    await channel.close();
    go();
    await until(() =>
      expect(warnings).toEqual([expect.stringContaining('closed before the hub could take it')]),
    );
    expect(taken).not.toContain('last');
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
