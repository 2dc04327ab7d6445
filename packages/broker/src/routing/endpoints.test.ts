import { expect, jest, test } from '@jest/globals';
import { connect, FakeJournal, numbered, start, turn } from '../../test/broker.fixture.js';

test('keeps the backlogs of 1,000 endpoints through an edit and a restart', async () => {
  const journal = new FakeJournal();
  const ids = numbered(1_000);
  const connectAll = (hub, state) => ids.map((id) => connect(hub, { id, rooms: [id] }, state));
  const first = await start(journal);
  const before = connectAll(first, 'down');
  await Promise.all(ids.map((id) => first.send(id, { room: id })));
  await Promise.all(before.map(({ leave }) => leave()));
  connectAll(first, 'down');
  await first.stop();

  const hub = await start(journal);
  const after = connectAll(hub, 'up').map((endpoint) => endpoint.flow());
  await hub.drain();
  expect(after.map(({ seen }) => seen.join())).toEqual(ids);
});

test('reads only a page of a backlog until the listener has taken that', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  await connect(hub).leave();
  await hub.sendAll(numbered(1_000));
  const read = jest.spyOn(journal, 'read');
  connect(hub);
  await turn().then(turn);
  expect(read.mock.calls.map(([, limit]) => limit)).toEqual([250]);
});

test('follows a listener into other rooms, and hands over once though it names a room twice', async () => {
  const hub = await start();
  await connect(hub, { rooms: ['old'] }).leave();
  const irc = connect(hub, { rooms: ['new', 'new'] }).flow();
  for (const room of ['old', 'new']) await hub.send(room, { room });
  await hub.drain();
  expect([irc.seen, hub.endpoint().accepted]).toEqual([['new'], 1]);
});

test('counts what waited for an endpoint that is forgotten, or that leaves and is not durable', async () => {
  const hub = await start();
  await connect(hub).leave();
  const page = connect(hub, { id: 'page', durable: false });
  await hub.sendAll(numbered(3));
  expect(hub.broker.status().abandoned).toBe(0);
  await hub.broker.forget('irc');
  expect(hub.broker.status().abandoned).toBe(3);
  await page.leave();
  expect(hub.broker.status()).toMatchObject({ endpoints: [], abandoned: 6 });
});
