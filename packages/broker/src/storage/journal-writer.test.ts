import { afterEach, expect, jest, test } from '@jest/globals';
import { ChatJournal } from '@chat/api';
import { until } from '@chat/testkit';
import { connect, fakeClock, FakeJournal, numbered, start, texts, turn } from '../../test/broker.fixture.js';

afterEach(() => void jest.useRealTimers());

/** A hub whose listener `irc` is away, and has so many messages waiting in the journal. */
async function withBacklog(count, journal = new FakeJournal()) {
  const hub = await start(journal);
  await connect(hub).leave();
  await hub.sendAll(numbered(count));
  return { hub, journal };
}

async function deliveredBy(hub) {
  const irc = connect(hub, { concurrency: 500 }).flow();
  await hub.drain();
  return irc.seen;
}

test('accepts and delivers a message only once it is stored', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  const inbox = hub.listen();
  let open;
  const closed = new Promise((resolve) => (open = resolve));
  journal.gate = () => closed;
  const sent = hub.send('hi');
  expect(
    await Promise.race([
      sent,
      turn()
        .then(turn)
        .then(() => 'waiting'),
    ]),
  ).toBe('waiting');
  expect(inbox).toEqual([]);
  open();
  expect([await sent]).toEqual(inbox);
  expect(hub.broker.status().journal).toEqual({ state: 'storing' });
});

test('commits what is sent together in batches of at most 1,000 messages or 1 MiB', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  await hub.sendAll(numbered(1_200));
  await hub.sendAll(Array(20).fill('x'.repeat(65_536)));
  expect(journal.batches).toEqual([1_000, 200, 16, 4]);
});

test('refuses to queue more than 64 MiB for the disk', async () => {
  const hub = await start(new FakeJournal());
  const queued = hub.sendAll(Array(1_024).fill('x'.repeat(65_536)));
  await expect(hub.send('one more')).rejects.toMatchObject({ code: 'BUSY' });
  await queued;
  await hub.send('room again');
});

test('does not deliver an id that an earlier run stored', async () => {
  const journal = new FakeJournal();
  await (await start(journal)).send('first', { id: 'x' });
  const hub = await start(journal);
  const inbox = hub.listen();
  await hub.send('again', { id: 'x' });
  expect(inbox).toEqual([]);
});

test('skips nothing of a backlog that is larger than a mailbox', async () => {
  const hub = await start(new FakeJournal());
  const irc = connect(hub, { concurrency: Infinity });
  await hub.sendAll(numbered(13_000));
  expect(hub.endpoint()).toMatchObject({ waiting: 13_000, skipped: 0 });
  irc.flow();
  await hub.drain();
  expect(irc.seen).toEqual(numbered(13_000));
});

test('repeats after a crash only what was in flight', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  const irc = connect(hub, { concurrency: 2 });
  await hub.sendAll(numbered(6));
  for (const { resolve } of irc.pending.splice(0)) resolve();
  await until(() => irc.seen.length === 4);
  expect(await deliveredBy(await start(journal.copy()))).toEqual(numbered(4, 3));
});

test('hands out no more until the cursor is saved', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  const irc = connect(hub);
  await hub.sendAll(numbered(2));
  let open;
  journal.gate = () => new Promise((resolve) => (open = resolve));
  irc.flow();
  await until(() => open !== undefined);
  expect(irc.seen).toEqual(['m1']);
  journal.gate = () => undefined;
  open();
  await until(() => irc.seen.length === 2);
});

test('relays from memory while commits fail, says so once, and recovers', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  const irc = connect(hub).flow();
  journal.failing.add('commit');
  for (const text of numbered(3)) await hub.send(text);
  expect(hub.broker.status().journal).toEqual({ state: 'failing', reason: 'the disk is full' });
  journal.failing.clear();
  await hub.send('m4');
  await hub.drain();
  expect(irc.seen).toEqual(numbered(4));
  expect(hub.broker.status().journal).toEqual({ state: 'storing' });
  expect(hub.warnings()).toEqual([
    'Messages are not being stored: the disk is full. Relaying goes on from memory.',
    'Messages are being stored again.',
  ]);
});

test('saves the cursor of a listener that came during a failure with the first message after it', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  journal.failing.add('commit');
  connect(hub);
  await hub.drain();
  journal.failing.clear();
  await hub.send('m1');
  expect(await deliveredBy(await start(journal.copy()))).toEqual(['m1']);
});

test('overwrites no cursor while the backlogs cannot be counted, and tries again', async () => {
  const { hub: first, journal } = await withBacklog(3);
  await first.stop();
  fakeClock(jest);
  journal.failing.add('count');
  const hub = await start(journal);
  const irc = connect(hub).flow();
  await hub.send('live');
  expect(hub.broker.status().journal.state).toBe('failing');
  await hub.drain();
  journal.failing.clear();
  jest.advanceTimersByTime(5_000);
  await hub.drain();
  expect(irc.seen).toEqual(['live', ...numbered(3)]);
});

test('keeps the order through a restart of the journal', async () => {
  const { hub, journal } = await withBacklog(3);
  await hub.removeJournal();
  const irc = connect(hub).flow();
  await hub.send('m4');
  hub.provide(ChatJournal, journal);
  await hub.send('m5');
  await hub.drain();
  expect(irc.seen).toEqual(numbered(5));
  expect(hub.warnings()).toEqual([]);
});

test('lets new messages pass a backlog that stays unreadable, and later delivers each once', async () => {
  fakeClock(jest);
  const hub = await start(new FakeJournal());
  const journal = hub.get(ChatJournal);
  const irc = connect(hub, { concurrency: 500 });
  await hub.sendAll(numbered(2_600));
  journal.failing.add('read');
  irc.flow();
  await until(() => {
    jest.advanceTimersByTime(5_000);
    return Date.now() - jest.getRealSystemTime() > 100_000 && irc.seen.length === 2_500;
  }, 1_000_000);
  await hub.send('passing');
  expect(irc.seen.at(-1)).toBe('passing');
  expect(hub.warnings()[0]).toBe('Cannot read the backlog of irc, so it waits: the disk is full');
  journal.failing.clear();
  journal.gate = () => turn().then(turn);
  const last = hub.send('last');
  jest.advanceTimersByTime(5_000);
  await last;
  await hub.drain();
  expect(irc.seen.slice(2_500)).toEqual(['passing', ...numbered(100, 2_501), 'last']);
});

test('lets the journal go although a sender never rests', async () => {
  const hub = await start(new FakeJournal());
  let sent = 0;
  const senders = numbered(3).map(async () => {
    while (++sent < 3_000) await hub.send('more');
  });
  await hub.removeJournal();
  expect(sent).toBeLessThan(100);
  await Promise.all(senders);
});

test('counts what retention removes as skipped, at once', async () => {
  const { hub, journal } = await withBacklog(10);
  journal.removeUpTo(4);
  await until(() => expect(hub.endpoint()).toMatchObject({ accepted: 10, waiting: 6, skipped: 4 }));
  expect(await deliveredBy(hub)).toEqual(numbered(6, 5));
});

test('counts what retention removed between two runs as skipped', async () => {
  const { hub, journal } = await withBacklog(10);
  await hub.stop();
  journal.removeUpTo(4);
  expect((await start(journal)).endpoint()).toMatchObject({
    state: 'away',
    accepted: 10,
    waiting: 6,
    skipped: 4,
  });
});

test('counts the backlog of a journal that was replaced as skipped, and keeps its place in the new one', async () => {
  const { hub } = await withBacklog(5);
  await hub.removeJournal();
  const fresh = new FakeJournal();
  hub.provide(ChatJournal, fresh);
  await hub.send('new');
  expect(hub.endpoint()).toMatchObject({ accepted: 6, waiting: 1, skipped: 5 });
  expect(await deliveredBy(await start(fresh.copy()))).toEqual(['new']);
});

test('forgets a listener for good, also while the journal is stopped', async () => {
  const { hub, journal } = await withBacklog(2);
  await hub.removeJournal();
  await hub.broker.forget('irc');
  hub.provide(ChatJournal, journal);
  await hub.stop();
  expect((await start(journal)).broker.status().endpoints).toEqual([]);
});

test('drops the cursor of a listener that is no longer durable', async () => {
  const { hub, journal } = await withBacklog(2);
  const inbox = hub.listen({ id: 'irc' });
  await hub.drain();
  await hub.stop();
  expect(texts(inbox)).toEqual(numbered(2));
  expect(journal.cursors.size).toBe(0);
});

test('tells at its stop what is kept from what is lost', async () => {
  const { hub, journal } = await withBacklog(2);
  journal.failing.add('commit');
  await hub.send('unstored');
  await hub.stop();
  expect(hub.warnings().slice(1)).toEqual([
    '1 message for irc not delivered, and not stored.',
    '2 messages for irc not delivered yet, and kept in the journal.',
  ]);
});
