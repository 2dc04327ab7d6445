import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ChatJournal, ChatListener, MessageHolder } from '@chat/api';
import { expect, test } from '@jest/globals';
import { connect, FakeJournal, numbered, start, texts, turn } from '../../test/broker.fixture.js';

const DELETION = '(deleted a message)';
const DAY = 24 * 3_600_000;
const catchUp = { maxAgeMs: DAY, maxCount: 3 };
const places = [
  ['in memory', () => undefined],
  ['in the journal', () => new FakeJournal()],
];

const stored = (journal) => journal.stored.map(({ message }) => message.message);

function hold(hub) {
  const forgotten = [];
  hub.provide(MessageHolder, { forget: ({ deletes }) => void forgotten.push(deletes) });
  return forgotten;
}

async function deliveredBy(hub, properties) {
  const irc = connect(hub, { catchUp, ...properties }).flow();
  await hub.drain();
  return irc.seen;
}

test('tells every holder before the journal answers, though another holder throws or rejects', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  hub.provide(MessageHolder, { forget: () => JSON.parse('{') });
  hub.provide(MessageHolder, { forget: () => Promise.reject(new Error('locked')) });
  const forgotten = hold(hub);
  const sent = hub.send('', { deletes: 'x' });
  expect([forgotten, stored(journal)]).toEqual([['x'], []]);
  await sent;
  expect(hub.warnings()).toHaveLength(2);
});

test('never stores a message that is deleted before it is accepted', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  const inbox = hub.listen();
  await Promise.all([hub.send('secret', { id: 'x' }), hub.send('', { deletes: 'x' })]);
  expect([texts(inbox), journal.batches]).toEqual([[DELETION], [1]]);
});

test.each(places)('delivers a deletion that waits %s, however old and far behind', async (_, journal) => {
  const hub = await start(journal());
  await connect(hub).leave();
  await hub.send('', { deletes: 'x', time: Date.now() - 2 * DAY });
  await hub.sendAll(numbered(5));
  const seen = await deliveredBy(hub);
  expect(seen).toEqual([DELETION, '2 earlier messages were skipped while catching up', 'm3', 'm4', 'm5']);
});

test.each(places)('counts neither deletions nor reactions that wait %s as talk', async (_, journal) => {
  const hub = await start(journal());
  await connect(hub, { reactions: true }).leave();
  await hub.sendAll(numbered(3));
  for (const id of numbered(4)) await hub.send('', { deletes: id });
  await hub.send('', { reacts: { to: 'old', emoji: '👴' }, time: Date.now() - 2 * DAY });
  await hub.send('', { reacts: { to: 'new', emoji: '👍' } });
  expect(await deliveredBy(hub, { reactions: true })).toEqual([
    ...numbered(3),
    ...Array(4).fill(DELETION),
    '👍',
  ]);
  expect(hub.warnings()).toEqual([]);
});

test('tells talk from deletions in a backlog of an earlier run', async () => {
  const journal = new FakeJournal();
  const first = await start(journal);
  await connect(first).leave();
  await first.sendAll(numbered(3));
  for (const id of numbered(4)) await first.send('', { deletes: id });
  await first.stop();
  expect(await deliveredBy(await start(journal))).toEqual([...numbered(3), ...Array(4).fill(DELETION)]);
});

test('a full mailbox gives up reactions before talk, and never a deletion', async () => {
  const hub = await start();
  await connect(hub, { reactions: true }).leave();
  await hub.send('', { deletes: 'x' });
  await hub.sendAll(numbered(9_999));
  await hub.sendAll(['👍', '👍', '👍'], { reacts: { to: 'y', emoji: '👍' } });
  await hub.send('m10000');
  const seen = await deliveredBy(hub, { reactions: true, catchUp: undefined, concurrency: 1_000 });
  expect(seen).toEqual([DELETION, ...numbered(10_000)]);
  expect(hub.warnings()).toEqual([]);
});

test.each(places)('gives reactions that wait %s only to listeners that ask for them', async (_, journal) => {
  const hub = await start(journal());
  await connect(hub).leave();
  const [plain, asking] = [hub.listen(), hub.listen({ reactions: true })];
  await hub.send('before');
  await hub.send('', { reacts: { to: 'y', emoji: '👍' } });
  await hub.send('after');
  expect([texts(plain), texts(asking)]).toEqual([
    ['before', 'after'],
    ['before', '👍', 'after'],
  ]);
  expect(await deliveredBy(hub)).toEqual(['before', 'after']);
  expect(hub.endpoint()).toMatchObject({ accepted: 2, skipped: 0 });
});

test.each(places)('takes reactions and quotations that wait %s along', async (_, journal) => {
  const hub = await start(journal());
  await connect(hub, { reactions: true }).leave();
  await hub.send('secret', { id: 'x' });
  await hub.send('', { reacts: { to: 'x', emoji: '👍' } });
  const reply = { replyTo: 'x', quote: { sender: 'ann', text: 'secret' } };
  await hub.send('early', reply);
  await hub.send('', { deletes: 'x' });
  await hub.send('late', reply);
  const inbox = hub.listen({ id: 'irc', durable: true, reactions: true });
  await hub.drain();
  expect(texts(inbox)).toEqual(['early', DELETION, 'late']);
  expect(JSON.stringify(inbox)).not.toContain('secret');
});

test('counts what a listener gives up for a deletion as skipped, and warns of nothing', async () => {
  const hub = await start();
  const irc = connect(hub);
  hub.provide(MessageHolder, { forget: () => irc.pending.shift().reject(new Error('deleted')) });
  await hub.send('secret', { id: 'x' });
  await hub.send('', { deletes: 'x' });
  await turn();
  expect(hub.endpoint()).toMatchObject({ skipped: 1, refused: 0 });
  expect(hub.warnings()).toEqual([]);
});

test('a deletion cannot be deleted', async () => {
  const hub = await start();
  await connect(hub).leave();
  await hub.send('', { id: 'first', deletes: 'x' });
  await hub.send('', { deletes: 'first' });
  expect(await deliveredBy(hub)).toEqual([DELETION, DELETION]);
});

test.each([
  ['is stopped', (hub) => hub.removeJournal()],
  ['has a full disk', (_, journal) => journal.failing.add('commit')],
])('carries a deletion over a crash while the journal %s', async (_, breakJournal) => {
  const journal = new FakeJournal();
  const first = await start(journal);
  await connect(first).leave();
  await first.send('secret', { id: 'x' });
  const ledger = join(first.dataDir, 'deletions');
  const { size } = statSync(ledger);
  await breakJournal(first, journal);
  const receipt = await first.broker.submit({ senderId: 'web', sender: 'ann', message: '', deletes: 'x' });
  await receipt.safe;
  expect([receipt.stored, statSync(ledger).size]).toEqual([false, size]);

  const back = journal.copy();
  const hub = await start(back, { dataDir: first.dataDir });
  expect([stored(back), hold(hub), await deliveredBy(hub)]).toEqual([[DELETION], ['x'], [DELETION]]);
  expect(readFileSync(ledger, 'utf8').trim()).toBe('');
});

test('gives a deletion again to holders and durable listeners when the journal is back, and no talk', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  const [irc, inbox, forgotten] = [connect(hub).flow(), hub.listen(), hold(hub)];
  await connect(hub, { id: 'away' }).leave();
  await hub.send('secret', { id: 'x' });
  await hub.removeJournal();
  await hub.send('', { deletes: 'x' });
  await hub.send('after');
  hub.provide(ChatJournal, journal);
  await hub.drain();
  expect(irc.seen).toEqual(['secret', DELETION, 'after', DELETION]);
  expect(texts(inbox)).toEqual(['secret', DELETION, 'after']);
  expect([stored(journal), forgotten]).toEqual([
    ['after', DELETION],
    ['x', 'x'],
  ]);
  expect(await deliveredBy(hub, { id: 'away' })).toEqual([DELETION, 'after']);
});

test('does not store late what was deleted while a listener had it', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  hub.provide(ChatListener, { onMessage: () => new Promise(() => undefined) }, { id: 'irc', durable: true });
  await hub.removeJournal();
  await hub.send('secret', { id: 'x' });
  await hub.send('', { deletes: 'x' });
  hub.provide(ChatJournal, journal);
  await hub.send('after');
  expect([stored(journal), journal.batches]).toEqual([
    [DELETION, 'after'],
    [1, 1],
  ]);
});

test('says so when the ledger is full, and calls no deletion safe until the journal has it', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  journal.failing.add('commit');
  const drafts = numbered(2_000).map((id) => ({
    senderId: 'web',
    sender: 'ann',
    message: '',
    deletes: id.padEnd(250),
  }));
  const receipts = await Promise.all(drafts.map((draft) => hub.broker.submit(draft)));
  expect(await Promise.race([receipts.at(-1).safe, turn().then(() => 'waits')])).toBe('waits');
  expect(hub.warnings().at(-1)).toMatch(/Deletions are kept only in memory: .*deletions is full/);
  journal.failing.clear();
  await hub.send('after');
  await receipts.at(-1).safe;
  expect(journal.stored).toHaveLength(2_001);
});

test('reads the whole lines of a ledger that a power cut has torn', async () => {
  const { dataDir } = await start();
  const whole = JSON.stringify({ id: 'd', time: 1, senderId: 'web', room: 'main', deletes: 'x' });
  writeFileSync(join(dataDir, 'deletions'), `\n{"id":"c","ti\n${whole}   `);
  const hub = await start(undefined, { dataDir });
  expect(hold(hub)).toEqual(['x']);
  expect(hub.warnings()).toEqual([expect.stringContaining('is damaged')]);
});
