import { expect, test } from '@jest/globals';
import { ChatListener, createHealth, EndpointHealth } from '@chat/api';
import { until } from '@chat/testkit';
import { connect, numbered, start, texts, turn } from '../test/broker.fixture.js';

test('hands a message to every listener of its room but its sender, unless that asks for it', async () => {
  const hub = await start();
  const [own, echo] = [hub.listen({ id: 'test' }), hub.listen({ id: 'shell', echo: true })];
  const [all, dev] = [hub.listen(), hub.listen({ rooms: ['dev'] })];
  await hub.send('one');
  await hub.send('two', { senderId: 'shell', room: 'dev' });
  expect([own, echo, all, dev].map(texts)).toEqual([['two'], ['one', 'two'], ['one', 'two'], ['two']]);
  expect(hub.broker.status().journal).toEqual({ state: 'absent' });
});

test('refuses a message past a limit, naming it', async () => {
  const hub = await start();
  const inbox = hub.listen();
  await expect(hub.send('x'.repeat(65_537))).rejects.toThrow('64 KiB');
  await expect(hub.send('x', { room: 'r'.repeat(257) })).rejects.toThrow('256 bytes');
  expect(inbox).toEqual([]);
});

test('lets no listener that hangs, throws or rejects delay another', async () => {
  const hub = await start();
  connect(hub, { id: 'hangs' });
  hub.provide(ChatListener, { onMessage: () => JSON.parse('{') }, { id: 'throws' });
  hub.provide(ChatListener, { onMessage: () => Promise.reject(new Error('too rude')) }, { id: 'rejects' });
  const inbox = hub.listen();
  await hub.sendAll(numbered(3));
  await turn();
  expect(texts(inbox)).toEqual(numbered(3));
  expect(hub.endpoint('hangs')).toMatchObject({ accepted: 3, waiting: 3 });
  expect(hub.endpoint('throws')).toMatchObject({ accepted: 3, refused: 3, waiting: 0 });
  expect(hub.endpoint('rejects')).toMatchObject({ refused: 3, lastRefusal: 'too rude' });
  expect(hub.warnings().filter((text) => text.startsWith('rejects'))).toEqual([
    'rejects refused a message: too rude',
  ]);
});

test('counts concurrency from the oldest unsettled message', async () => {
  const hub = await start();
  const irc = connect(hub, { concurrency: 2 });
  await hub.sendAll(numbered(5));
  irc.pending[1].resolve();
  await turn();
  expect(irc.seen).toEqual(numbered(2));
  irc.pending[0].resolve();
  await turn();
  expect(irc.seen).toEqual(numbered(4));
});

test('keeps the order for everyone when a listener sends from inside onMessage', async () => {
  const hub = await start();
  const before = hub.listen();
  hub.provide(ChatListener, { onMessage: () => hub.send('pong', { senderId: 'bot' }) }, { id: 'bot' });
  const after = hub.listen();
  await hub.send('ping');
  expect([before, after].map(texts)).toEqual([
    ['ping', 'pong'],
    ['ping', 'pong'],
  ]);
});

test.each([
  ['return nothing', (send) => void send()],
  ['return the send', (send) => send()],
  ['do not wait for the send', (send) => Promise.resolve().then(() => void send())],
])('lets the event loop turn while two listeners answer each other and %s', async (_, answer) => {
  const hub = await start();
  let answers = 0;
  for (const id of ['a', 'b']) {
    const send = () => ++answers < 100_000 && hub.send('again', { senderId: id });
    hub.provide(ChatListener, { onMessage: () => answer(send) }, { id });
  }
  void hub.send('go', { senderId: 'a' });
  await turn();
  expect(answers).toBeLessThan(50_000);
  await until(() => answers === 100_000);
});

test('lets a listener that does I/O keep up with a loop of awaited sends', async () => {
  const hub = await start();
  hub.provide(ChatListener, { onMessage: turn }, { id: 'irc', concurrency: 2_000 });
  for (const text of numbered(15_000)) await hub.send(text);
  await hub.drain();
  expect(hub.endpoint()).toMatchObject({ delivered: 15_000, skipped: 0 });
});

test('takes a result that is no promise as delivered, so a burst cannot overflow such a listener', async () => {
  const hub = await start();
  const seen = [];
  hub.provide(ChatListener, { onMessage: (message) => seen.push(message) }, { id: 'irc', durable: true });
  await hub.sendAll(numbered(12_000));
  expect(hub.endpoint()).toMatchObject({ delivered: 12_000, skipped: 0 });
});

test('takes a synchronous loop of more sends than its queue holds', async () => {
  const hub = await start();
  let count = 0;
  hub.provide(ChatListener, { onMessage: () => count++ }, { id: 'irc' });
  await hub.sendAll(Array(2_100).fill('x'.repeat(65_536)));
  expect(count).toBe(2_100);
});

test('counts a message as waiting while its listener is being called', async () => {
  const hub = await start();
  let during;
  hub.provide(ChatListener, { onMessage: () => void (during = hub.endpoint()) }, { id: 'irc' });
  await hub.send('now');
  expect(during).toMatchObject({ accepted: 1, waiting: 1, delivered: 0 });
});

test('skips the oldest of more than 10,000 waiting messages, and warns once', async () => {
  const hub = await start();
  const irc = connect(hub);
  await hub.sendAll(numbered(10_005));
  expect(hub.endpoint()).toMatchObject({ accepted: 10_005, waiting: 10_000, skipped: 5 });
  expect(hub.warnings()).toEqual([expect.stringContaining('10,000 messages or 16 MiB')]);
  irc.flow();
  await hub.drain();
  expect(irc.seen).toEqual(['m1', ...numbered(9_999, 7)]);
});

test('holds at most 16 MiB for a listener, also for one that would take everything at once', async () => {
  const hub = await start();
  connect(hub, { concurrency: Infinity });
  await hub.sendAll(Array(300).fill('ä'.repeat(32_768)));
  expect(hub.endpoint()).toMatchObject({ waiting: 256, skipped: 44 });
});

test('delivers an id once', async () => {
  const hub = await start();
  const inbox = hub.listen();
  await hub.send('first', { id: 'x' });
  for (const id of numbered(10_000)) await hub.send('other', { id });
  await hub.send('again', { id: 'x' });
  expect(inbox).toHaveLength(10_001);
});

test('keeps the messages of a durable listener that is away, and hands back what it had not confirmed', async () => {
  const hub = await start();
  const first = connect(hub, { concurrency: 3 });
  await hub.sendAll(numbered(4));
  await first.leave();
  first.pending[0].resolve();
  first.pending[1].reject(new Error('closed'));
  await hub.send('m5');
  await turn();
  expect(hub.endpoint()).toMatchObject({ state: 'away', delivered: 1, refused: 0, waiting: 4 });
  const second = connect(hub).flow();
  first.pending[2].reject(new Error('closed late'));
  await hub.drain();
  expect(second.seen).toEqual(numbered(4, 2));
  expect(hub.endpoint()).toMatchObject({ accepted: 5, delivered: 5 });
});

test('shows a durable listener as away although its endpoint is back to send, and can forget it', async () => {
  const hub = await start();
  await connect(hub).leave();
  const health = createHealth();
  health.set('up');
  hub.provide(EndpointHealth, health, { id: 'irc' });
  await hub.send('for nobody');
  expect(hub.endpoint()).toMatchObject({ state: 'away', waiting: 1 });
  await hub.broker.forget('irc');
  expect(hub.endpoint()).toMatchObject({ state: 'up', waiting: 0 });
});

test('skips the backlog of a room that a listener has left', async () => {
  const hub = await start();
  await connect(hub, { rooms: ['main', 'secret'] }).leave();
  await hub.send('hush', { room: 'secret' });
  await hub.send('hello');
  expect(connect(hub, { rooms: ['main'] }).seen).toEqual(['hello']);
  expect(hub.endpoint()).toMatchObject({ skipped: 1 });
});

test('says what a listener that is not durable leaves behind', async () => {
  const hub = await start();
  const lcd = connect(hub, { id: 'lcd', durable: false });
  await hub.sendAll(numbered(2));
  await lcd.leave();
  expect(hub.broker.status().endpoints).toEqual([]);
  expect(hub.warnings()).toEqual(['2 messages for lcd not delivered before it left.']);
});

test('has a second listener with the same id stand by', async () => {
  const hub = await start();
  const [first, second] = [connect(hub), connect(hub).flow()];
  await hub.send('m1');
  expect([first.seen, second.seen]).toEqual([['m1'], []]);
  await first.leave();
  expect(second.seen).toEqual(['m1']);
  expect(hub.warnings()).toEqual([expect.stringContaining('Two listeners have the id irc')]);
});

test.each([
  {},
  { id: '' },
  { id: 'x', rooms: 'main' },
  { id: 'x', rooms: [''] },
  { id: 'x', concurrency: 0 },
])('turns away a listener with the properties %j', async (properties) => {
  const hub = await start();
  hub.provide(ChatListener, { onMessage() {} }, properties);
  expect(hub.broker.status().endpoints).toEqual([]);
  expect(hub.warnings()).toEqual([expect.stringContaining('a listener needs an id')]);
});

test('shows the health of an endpoint that only sends', async () => {
  const hub = await start();
  const health = createHealth();
  hub.provide(EndpointHealth, health, { id: 'sensor' });
  health.set('down', 'unplugged');
  expect(hub.endpoint('sensor')).toMatchObject({
    state: 'down',
    reason: 'unplugged',
    rooms: [],
    accepted: 0,
  });
});

test('drains those that are up, and gives up in time', async () => {
  const hub = await start();
  const irc = connect(hub);
  hub.listen({ id: 'quick' });
  await hub.send('stuck');
  expect(await hub.broker.drain({ timeoutMs: 20 })).toBe(false);
  expect(await hub.broker.drain({ timeoutMs: 20, id: 'quick' })).toBe(true);
  irc.health.set('down', 'refused');
  expect(await hub.broker.drain({ timeoutMs: 20 })).toBe(true);
});

test('forgets only a listener that is away, and none by itself', async () => {
  const hub = await start();
  const irc = connect(hub);
  await expect(hub.broker.forget('irc')).rejects.toMatchObject({ code: 'NOT_AWAY' });
  await irc.leave();
  await hub.broker.forget('irc');
  expect(hub.endpoint()).toBeUndefined();
  for (const id of numbered(105)) await connect(hub, { id }).leave();
  connect(hub);
  expect(hub.broker.status().endpoints.map(({ id }) => id)).toEqual([...numbered(105), 'irc']);
});

test('says at its stop what is lost, and then refuses to send', async () => {
  const hub = await start();
  connect(hub);
  await hub.sendAll(numbered(2));
  await hub.stop();
  expect(hub.warnings()).toEqual(['2 messages for irc not delivered, and not stored.']);
  await expect(hub.broker.send({ senderId: 'a', sender: 'a', message: 'late' })).rejects.toMatchObject({
    code: 'CLOSED',
  });
});
