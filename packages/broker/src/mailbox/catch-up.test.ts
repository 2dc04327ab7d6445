import { afterEach, expect, jest, test } from '@jest/globals';
import { ChatFilter } from '@chat/api';
import { connect, fakeClock, FakeJournal, numbered, start, turn } from '../../test/broker.fixture.js';

const catchUp = { maxAgeMs: 3_600_000, maxCount: 3 };
const line = (count) => `${count} earlier messages were skipped while catching up`;

afterEach(() => void jest.useRealTimers());

test.each([
  ['memory', () => undefined, 10],
  ['the journal', () => new FakeJournal(), 2_500],
])('after an outage sends one line and the newest messages, from %s', async (_, journal, count) => {
  const hub = await start(journal());
  const irc = connect(hub, { catchUp }, 'down').flow();
  await hub.sendAll(numbered(count));
  expect(irc.seen).toEqual([]);
  irc.health.set('up');
  await hub.drain();
  expect(irc.seen).toEqual([line(count - 3), ...numbered(3, count - 2)]);
  expect(hub.endpoint()).toMatchObject({ accepted: count, delivered: 3, skipped: count - 3, waiting: 0 });
});

test('does not count what a filter withholds, also where that waits on disk', async () => {
  const hub = await start(new FakeJournal());
  await connect(hub, { catchUp }).leave();
  for (const text of numbered(5)) {
    await hub.send(text);
    await hub.sendAll(numbered(200), { sender: 'troll' });
  }
  const withholds = ({ sender }) => (sender === 'troll' ? 'it is spam' : undefined);
  hub.provide(ChatFilter, { apply: (message) => message, withholds });
  const irc = connect(hub, { catchUp }).flow();
  await hub.drain();
  expect(irc.seen).toEqual([line(2), 'm3', 'm4', 'm5']);
  expect(hub.endpoint()).toMatchObject({ accepted: 1_005, delivered: 3, skipped: 1_002, waiting: 0 });
});

test('skips what grew too old, and says so even if nothing is left to send', async () => {
  fakeClock(jest);
  const hub = await start();
  const irc = connect(hub, { catchUp }, 'down').flow();
  await hub.send('old');
  jest.advanceTimersByTime(catchUp.maxAgeMs + 1);
  irc.health.set('up');
  await turn();
  expect(irc.seen).toEqual(['1 earlier message was skipped while catching up']);
});

test('is never too late to take a reaction off', async () => {
  fakeClock(jest);
  const hub = await start();
  const irc = connect(hub, { catchUp, reactions: true }, 'down').flow();
  await hub.send('', { reacts: { to: 'm', emoji: '🎉' } });
  await hub.send('', { reacts: { to: 'm', emoji: '👍', removed: true } });
  jest.advanceTimersByTime(catchUp.maxAgeMs + 1);
  irc.health.set('up');
  await turn();
  expect(irc.seen).toEqual(['👍']);
});

test('counts as skipped, in the same line, what the listener held and gave up as too old', async () => {
  fakeClock(jest);
  const hub = await start();
  const irc = connect(hub, { catchUp, concurrency: 4 });
  await hub.sendAll(numbered(2));
  const outage = async () => {
    irc.health.set('down');
    await hub.send('meanwhile');
    jest.advanceTimersByTime(catchUp.maxAgeMs + 1);
    irc.health.set('up');
    await turn();
    for (const { reject } of irc.pending.splice(0)) reject(new Error('too old'));
    await turn();
  };
  await outage();
  expect(irc.seen).toEqual(['m1', 'm2', line(3)]);
  // Now it is that line which grows too old.
  await outage();
  expect(irc.seen.slice(3)).toEqual([line(4)]);
  expect(hub.endpoint()).toMatchObject({ accepted: 4, refused: 0, skipped: 4, waiting: 0 });
});

test('does not cut a burst, unless it takes more than a minute', async () => {
  fakeClock(jest);
  const hub = await start();
  const irc = connect(hub, { catchUp });
  await hub.sendAll(numbered(10));
  irc.pending.shift().resolve();
  await turn();
  jest.advanceTimersByTime(61_000);
  irc.flow();
  await hub.drain();
  expect(irc.seen).toEqual(['m1', 'm2', line(5), 'm8', 'm9', 'm10']);
});

test('sends one line a minute while old messages keep coming', async () => {
  fakeClock(jest);
  const hub = await start();
  const irc = connect(hub, { catchUp }).flow();
  for (const text of numbered(50)) await hub.send(text, { time: 1 }).then(turn);
  expect(irc.seen).toHaveLength(1);
  jest.advanceTimersByTime(65_000);
  expect(irc.seen.slice(1)).toEqual([line(49)]);
});

test('repeats after a restart a line that was never confirmed', async () => {
  const journal = new FakeJournal();
  const first = await start(journal);
  const unconfirmed = connect(first, { catchUp }, 'down');
  await first.sendAll(numbered(5));
  unconfirmed.health.set('up');
  await turn();
  expect(unconfirmed.seen).toEqual([line(2)]);
  await first.stop();

  const second = await start(journal);
  const irc = connect(second, { catchUp }).flow();
  await second.drain();
  expect(irc.seen).toEqual([line(2), 'm3', 'm4', 'm5']);
});
