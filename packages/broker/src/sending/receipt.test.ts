import { expect, test } from '@jest/globals';
import { ChatJournal, ChatListener } from '@chat/api';
import { connect, FakeJournal, numbered, start, turn } from '../../test/broker.fixture.js';

const submit = (hub, id, fields) =>
  hub.broker.submit({ id, senderId: 'nats', sender: 'ann', message: id, ...fields });
const isSafe = ({ safe }) => Promise.race([safe.then(() => true), turn().then(() => false)]);

test('calls a stored message safe, and its repeat too', async () => {
  const hub = await start(new FakeJournal());
  connect(hub);
  for (const receipt of [await submit(hub, 'm1'), await submit(hub, 'm1')]) {
    expect([receipt.message.id, receipt.stored, await isSafe(receipt)]).toEqual(['m1', true, true]);
  }
});

test('calls a message safe at once in a hub that has never had a journal', async () => {
  const hub = await start();
  connect(hub);
  const receipt = await submit(hub, 'm1');
  expect([receipt.stored, await isSafe(receipt)]).toEqual([false, true]);
});

test('calls neither a message safe that a full disk left in memory, nor its repeat, until it is delivered', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  const irc = connect(hub);
  journal.failing.add('commit');
  const receipts = [await submit(hub, 'm1'), await submit(hub, 'm1')];
  expect(receipts.map(({ stored }) => stored)).toEqual([false, false]);
  expect(await Promise.all(receipts.map(isSafe))).toEqual([false, false]);
  irc.flow();
  await Promise.all(receipts.map(({ safe }) => safe));
  expect(irc.seen).toEqual(['m1']);
});

test('calls a repeat safe only after the unstored messages before it, whatever comes after it', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  const [irc] = [connect(hub, { rooms: ['main'] }), connect(hub, { id: 'stuck', rooms: ['dev'] })];
  hub.provide(ChatListener, { onMessage: () => new Promise(() => undefined) }, { id: 'not durable' });
  await submit(hub, 'stored');
  journal.failing.add('commit');
  const [, repeat, later] = await Promise.all([
    submit(hub, 'unstored'),
    submit(hub, 'stored'),
    submit(hub, 'later', { room: 'dev' }),
  ]);
  expect([repeat.stored, await isSafe(repeat)]).toEqual([true, false]);
  irc.flow();
  await repeat.safe;
  expect(await isSafe(later)).toBe(false);
});

test('stores what still waits before anything newer once the disk has room, so a crash keeps the order', async () => {
  const journal = new FakeJournal();
  const first = await start(journal);
  connect(first);
  connect(first, { id: 'quick', concurrency: 500 }).flow();
  journal.failing.add('commit');
  const receipts = await Promise.all(numbered(250).map((id) => submit(first, id)));
  await first.broker.drain({ timeoutMs: 20_000, id: 'quick' });
  journal.failing.clear();
  await submit(first, 'm251');
  expect(await isSafe(receipts.at(-1))).toBe(true);

  const hub = await start(journal.copy());
  const [irc, quick] = [connect(hub).flow(), connect(hub, { id: 'quick' }).flow()];
  await hub.drain();
  expect([irc.seen, quick.seen]).toEqual([numbered(251), ['m251']]);
});

test('calls a message safe when its listener is forgotten, but not when the broker stops', async () => {
  const hub = await start(new FakeJournal());
  await hub.removeJournal();
  for (const id of ['main', 'dev']) await connect(hub, { id, rooms: [id] }).leave();
  const receipts = [await submit(hub, 'm1'), await submit(hub, 'm2', { room: 'dev' })];
  await hub.broker.forget('main');
  await hub.stop();
  expect(await Promise.all(receipts.map(isSafe))).toEqual([true, false]);
});

test('does not take a hub whose journal could not start for one without a journal', async () => {
  const activate = () => Promise.reject(new Error('the disk is full'));
  const journal = { components: [{ name: 'journal', provides: [ChatJournal], activate }] };
  const hub = await start(undefined, { bundles: { journal } });
  connect(hub);
  expect(await isSafe(await submit(hub, 'm1'))).toBe(false);
});

test('shows what an endpoint dropped on the way in', async () => {
  const hub = await start();
  const { health } = connect(hub);
  expect(hub.endpoint().dropped).toBe(0);
  health.dropped = 3;
  expect(hub.endpoint().dropped).toBe(3);
});
