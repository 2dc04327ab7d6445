import { expect, test } from '@jest/globals';
import { connect, FakeJournal, start, turn } from './broker.fixture.js';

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

test('shows what an endpoint dropped on the way in', async () => {
  const hub = await start();
  const { health } = connect(hub);
  expect(hub.endpoint()).not.toHaveProperty('dropped');
  health.dropped = 3;
  expect(hub.endpoint().dropped).toBe(3);
});
