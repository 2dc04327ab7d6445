import { statSync } from 'node:fs';
import { afterEach, expect, jest, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { journalPath } from './journal-file.js';
import { EVERYTHING, imported, message, numbered, open, texts } from '../test/store.fixture.js';

const DAY_MS = 86_400_000;
const MIB = 1024 * 1024;

afterEach(() => void jest.restoreAllMocks());

async function commitAt(journal, daysAgo, messages) {
  const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() - daysAgo * DAY_MS);
  await journal.commit(messages, []);
  clock.mockRestore();
}

const removal = (journal) => new Promise((resolve) => journal.onRetention(resolve));

test('removes by itself what was stored too long ago, whatever time it bears', async () => {
  const { journal, history, logged } = open();
  await commitAt(journal, 91, numbered(2_500, ' word'));
  await commitAt(journal, 89, [message('ancient word', { time: 1 })]);
  await history.list({ limit: 1, words: 'word' });
  expect(await removal(journal)).toBe(2_500);
  expect(texts(await history.list({ limit: 5, words: 'word' }))).toEqual(['ancient word']);
  expect(logged).toEqual(['Retention removed the oldest messages: 2500.']);
});

test('keeps what was stored while the clock was behind', async () => {
  const { journal, upkeep } = open();
  await commitAt(journal, 10, [message('expired')]);
  await commitAt(journal, 0, [message('fresh')]);
  await commitAt(journal, 9_000, [message('before the clock was set')]);
  upkeep.setLimits({ maxDays: 1, maxMegabytes: 0 });
  await removal(journal);
  expect(texts(await journal.read(EVERYTHING, 5))).toEqual(['fresh', 'before the clock was set']);
});

test('never gives a position out twice, also when everything was removed', async () => {
  const first = open();
  await commitAt(first.journal, 10, numbered(3));
  first.upkeep.setLimits({ maxDays: 1, maxMegabytes: 0 });
  await removal(first.journal);
  first.close();
  expect(await open(first.dataDir).journal.commit(numbered(1), [])).toEqual([4]);
});

test('shrinks the file to a lowered limit, and keeps the newest messages that fit', async () => {
  const { journal, history, upkeep, dataDir, close } = open(undefined, { maxDays: 0, maxMegabytes: 0 });
  const all = Array.from({ length: 30_000 }, (_, n) =>
    message(`word${n} other${n * 7} third${n * 13} common`),
  );
  await journal.commit(all, []);
  await history.list({ limit: 1, words: 'common' });
  upkeep.setLimits({ maxDays: 0, maxMegabytes: 2 });
  const upTo = await removal(journal);
  await until(() => journal.database.number('PRAGMA journal.freelist_count') === 0);
  expect(await journal.count(EVERYTHING)).toBe(30_000 - upTo);
  expect(30_000 - upTo).toBeGreaterThan(4_000);
  expect(await history.list({ limit: 1, words: 'common' })).toEqual(all.slice(-1));
  close();
  expect(statSync(journalPath(dataDir)).size).toBeLessThanOrEqual(2 * MIB);
});

const inRoom = (room, count) =>
  Array.from({ length: count }, (_, n) => message(`${n}`.padEnd(5_000), { room }));
const waitingAfter = (after) => [{ id: 'irc', after, upTo: after, waiting: 0, unannounced: 0 }];

test('takes size from the largest room, and leaves another its history, its waiting line and its links', async () => {
  const { journal, history, endpoints, upkeep } = open(undefined, { maxMegabytes: 1 });
  const [quiet, runaway] = [inRoom('quiet', 20), inRoom('hook', 600)];
  const link = ({ id }) => ({ messageId: id, remoteId: 'post' });
  await journal.commit(quiet, waitingAfter(19));
  await endpoints.link('irc', [link(quiet[0]), link(runaway[0])]);
  for (let from = 0; from < runaway.length; from += 200) {
    await journal.commit(runaway.slice(from, from + 200), []);
    await upkeep.run();
    expect(journal.database.usedBytes()).toBeLessThan(MIB);
  }
  expect(await history.list({ limit: 99, rooms: ['quiet'] })).toEqual(quiet);
  expect(await endpoints.links('irc', { remoteId: 'post' })).toEqual([link(quiet[0])]);
  const kept = await history.list({ limit: 999, rooms: ['hook'] });
  expect(kept.length).toBeGreaterThan(100);
  expect(kept).toEqual(runaway.slice(-kept.length));
});

test('takes what waits last', async () => {
  const first = open();
  const waiting = inRoom('main', 5);
  await first.journal.commit(waiting, waitingAfter(0));
  first.close();
  const { journal, upkeep, logged } = open(await imported(inRoom('main', 300), first.dataDir), {
    maxMegabytes: 1,
  });
  await upkeep.run();
  expect(logged).toEqual([expect.stringContaining('Retention removed')]);
  expect((await journal.read(EVERYTHING, 9)).map(({ message }) => message)).toEqual(waiting);
});

test('calls a message gone only if it was deleted or is past retention', async () => {
  const { journal, upkeep } = open();
  const isGone = (id, daysAgo) => journal.isGone(id, Date.now() - daysAgo * DAY_MS);
  expect(await isGone('unknown', 999)).toBe(false);
  await commitAt(journal, 91, [message('old', { id: 'old' })]);
  await journal.commit([message('kept', { id: 'kept' }), message('', { deletes: 'deleted' })], []);
  await upkeep.run();
  expect([await isGone('old', 91), await isGone('deleted', 0)]).toEqual([true, true]);
  expect([await isGone('kept', 999), await isGone('unknown', 89)]).toEqual([false, false]);
});

test('takes a deletion that waits after all the talk that does', async () => {
  const { journal, history, upkeep } = open(undefined, { maxMegabytes: 1 });
  await journal.commit(
    [message('', { id: 'deletion', deletes: 'x' }), ...inRoom('main', 300)],
    waitingAfter(0),
  );
  await upkeep.run();
  expect(await journal.count(EVERYTHING)).toBeLessThan(250);
  expect(await history.get('deletion')).toBeDefined();
});
