import { once } from 'node:events';
import { describe, expect, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { Client, startWeb, TOKEN } from '../../test/client.fixture.js';

test('greets, then gives every stream and WebSocket every message', async () => {
  const { hub, client } = await startWeb();
  const readers = [await client.stream(), await client.stream(), await client.socket()];
  await hub.send('waves', { senderId: 'irc:example.org/#dev', sender: 'alice', room: 'dev', kind: 'action' });
  await client.post({ text: 'posted', username: 'bot', gateway: 'main' });
  for (const reader of readers) {
    await reader.upTo('posted');
    expect(reader.lines).toMatchObject([
      { event: 'api_connected', text: '' },
      {
        event: 'user_action',
        username: 'alice',
        gateway: 'dev',
        protocol: 'irc',
        account: 'irc:example.org/#dev',
      },
      { event: '', text: 'posted', protocol: 'api' },
    ]);
  }
});

test('follows one room', async () => {
  const { hub, client } = await startWeb();
  const stream = await client.stream('?gateway=dev');
  await hub.send('elsewhere');
  await hub.send('here', { room: 'dev' });
  expect(await stream.upTo('here')).toEqual(['here']);
});

describe("a client's own posts", () => {
  test('do not come back to a client that has a name, and do reach all others', async () => {
    const { client } = await startWeb();
    const game = client.named('game');
    const [own, asked, other] = [await game.stream(), await game.stream('?echo=true'), await client.stream()];
    await game.post({ text: 'mine' });
    await client.post({ text: 'theirs' });
    expect(await own.upTo('theirs')).toEqual(['theirs']);
    expect(await asked.upTo('theirs')).toEqual(['mine', 'theirs']);
    expect(await other.upTo('theirs')).toEqual(['mine', 'theirs']);
    expect(other.lines[1]).toMatchObject({ username: 'game', account: 'api.game' });
  });

  test.each([
    [{ echo: false }, ''],
    [{}, '?echo=false'],
  ])('do not come back to the bare token with %j and "%s"', async (settings, query) => {
    const { client } = await startWeb(settings);
    const stream = await client.stream(query);
    await client.post({ text: 'mine' });
    await client.named('page').post({ text: 'theirs' });
    expect(await stream.upTo('theirs')).toEqual(['theirs']);
  });

  test('do not come back on the WebSocket that sent them', async () => {
    const { hub, client } = await startWeb();
    const [sender, other] = [await client.socket(), await client.socket()];
    for (const text of ['1', '2', '3']) sender.say({ text });
    expect(await other.upTo('3')).toEqual(['1', '2', '3']);
    await hub.send('end');
    expect(await sender.upTo('end')).toEqual(['end']);
  });
});

test('answers a bad frame with the reason, and closes on one that is too large', async () => {
  const { client } = await startWeb();
  const { socket, say, lines } = await client.socket();
  socket.send('nonsense');
  say({ text: 5 });
  await until(() => lines.length === 3);
  expect(lines.slice(1)).toMatchObject([
    { event: 'api_error', text: expect.stringContaining('not JSON') },
    { event: 'api_error', text: 'text must be text.' },
  ]);
  say({ text: 'x'.repeat(600_000) });
  expect((await once(socket, 'close'))[0]).toBe(1009);
});

test('polling gives each client what is new to it, and not its own posts', async () => {
  const { hub, client } = await startWeb();
  await hub.send('one');
  await client.post({ text: 'own' });
  expect((await client.ask('/api/messages', { method: 'HEAD' })).status).toBe(404);
  expect(await client.texts('/api/messages')).toEqual(['one']);
  expect(await client.texts('/api/messages')).toEqual([]);
  await hub.send('two');
  expect(await client.texts('/api/messages')).toEqual(['two']);
  expect(await client.named('bot').texts('/api/messages')).toEqual(['one', 'own', 'two']);
});

test('tells a poller and a stream that more has happened than the memory holds', async () => {
  const { hub, client } = await startWeb();
  const first = await hub.send('0');
  await client.ask('/api/messages');
  for (let count = 1; count <= 10_001; count++) await hub.send(String(count));
  const { body } = await client.ask('/api/messages');
  expect(body).toHaveLength(1_000);
  expect(body.slice(0, 2)).toMatchObject([{ event: 'api_gap' }, { text: '2' }]);
  const stream = await client.stream(`?after=${first.id}`);
  expect(await stream.upTo('10001')).toHaveLength(10_000);
  expect(stream.lines.slice(1, 3)).toMatchObject([{ event: 'api_gap' }, { text: '2' }]);
});

test('resumes after an id from memory', async () => {
  const { hub, client } = await startWeb();
  const { id } = await hub.send('seen');
  await hub.send('missed');
  const readers = [await client.stream(`?after=${id}`), await client.socket(`/api/websocket?after=${id}`)];
  await hub.send('live');
  for (const reader of readers) {
    expect(await reader.upTo('live')).toEqual(['missed', 'live']);
    expect(reader.events).toEqual(['api_connected']);
  }
});

test('drops readers that stall, while another gets everything', async () => {
  const { hub, client } = await startWeb();
  const [stream, socket, healthy] = [await client.stream(), await client.socket(), await client.stream()];
  stream.response.socket.pause();
  socket.socket.pause();
  let sent = 0;
  await until(async () => {
    for (let count = 0; count < 50; count++, sent++) await hub.send('x'.repeat(60_000));
    await until(() => healthy.lines.length === sent + 1);
    return hub.log.filter(({ text }) => text.includes('16 MiB behind')).length === 2;
  }, 50_000);
  stream.response.socket.resume();
  socket.socket.resume();
  await until(() => !stream.isOpen && !socket.isOpen);
  expect(healthy.isOpen).toBe(true);
});

test('writes out what is left before it stops', async () => {
  const { hub, client } = await startWeb();
  const readers = [await client.stream(), await client.socket()];
  await Promise.all([hub.send('last'), hub.bundles.stop('web')]);
  await until(() => readers.every(({ isOpen }) => !isOpen));
  expect(readers.map(({ texts }) => texts)).toEqual([['last'], ['last']]);
});

test('pages through and searches its memory when there is no journal', async () => {
  const { hub, client } = await startWeb();
  const ids = [];
  for (const text of ['red fox', 'Red hen', 'blue fox', 'c++ (a|b)']) ids.push((await hub.send(text)).id);
  await hub.send('red ant', { room: 'dev', sender: 'carol' });
  const history = (query: string) => client.texts(`/api/history?${query}`);
  expect(await history('limit=2')).toEqual(['c++ (a|b)', 'red ant']);
  expect(await history(`before=${ids[3]}&limit=2`)).toEqual(['Red hen', 'blue fox']);
  expect(await history(`after=${ids[0]}&limit=2`)).toEqual(['Red hen', 'blue fox']);
  expect(await history(`after=${ids[0]}&before=${ids[2]}`)).toEqual(['Red hen']);
  expect(await history('search=RED&gateway=main')).toEqual(['red fox', 'Red hen']);
  expect(await history('search=carol+ant')).toEqual(['red ant']);
  expect(await history('search=(a')).toEqual(['c++ (a|b)']);
  expect((await client.ask('/api/rooms')).body).toEqual(['main', 'dev']);
  expect(await client.ask('/api/history?before=x')).toMatchObject({
    status: 404,
    body: { code: 'UNKNOWN_MESSAGE' },
  });
  expect(await client.ask('/api/history?limit=1001')).toMatchObject({
    status: 400,
    body: { message: 'limit must be a whole number from 1 to 1,000.' },
  });
});

test('lists all of 3,000 rooms', async () => {
  const { hub, client } = await startWeb();
  await Promise.all(Array.from({ length: 3_000 }, (_, at) => hub.send('hi', { room: `r${at}` })));
  await until(async () => (await client.ask('/api/rooms')).body.length === 3_001);
});

test('searches its memory without regard to case and accents, and refuses 200 words', async () => {
  const { client } = await startWeb();
  for (const text of ['🥳party', 'Καλημέρα']) await client.post({ text });
  expect(await client.texts('/api/history?search=party')).toEqual(['🥳party']);
  expect(await client.texts(`/api/history?search=${encodeURIComponent('ΚΑΛΗΜΕΡΑ')}`)).toEqual(['Καλημέρα']);
  expect(await client.ask(`/api/history?search=${'a+'.repeat(200)}`)).toMatchObject({
    status: 400,
    body: { message: 'search may have 32 words.' },
  });
});

test('keeps streams open through a change of settings, unless it changes their access', async () => {
  const clients = { game: { token: 'the-token-of-a-game' }, bot: { token: 'the-token-of-a-bot' } };
  const { hub, client, port } = await startWeb({ clients });
  const [game, bot] = [new Client(port, clients.game.token), new Client(port, clients.bot.token)];
  const [owner, socket, ended] = [await client.stream(), await game.socket(), await bot.stream()];
  await hub.configure('web', { port, token: TOKEN, room: 'lobby', clients: { game: clients.game } });
  socket.say({ text: 'still here' });
  expect(await owner.upTo('still here')).toEqual(['still here']);
  await until(() => !ended.isOpen);
  expect(ended.texts).toEqual([]);
  await hub.bundles.stop('web');
  await until(() => !owner.isOpen && !socket.isOpen);
});

test('gives a client names in its format, and no events if it wants none', async () => {
  const game = { token: 'the-token-of-a-game', format: '[{protocol}] <{sender}> ', showEvents: false };
  const { hub, client, port } = await startWeb({ clients: { game } });
  const [owner, stream] = [await client.stream(), await new Client(port, game.token).stream()];
  await hub.send('joined', { senderId: 'irc:example.org/#dev', sender: 'alice', kind: 'event' });
  await hub.send('hello', { senderId: 'irc:example.org/#dev', sender: 'a> <b' });
  expect(await owner.upTo('hello')).toEqual(['joined', 'hello']);
  expect(await stream.upTo('hello')).toEqual(['hello']);
  expect([owner, stream].map(({ lines }) => lines.at(-1).username)).toEqual(['a> <b', '[irc] <a_ <b> ']);
});
