import { statSync } from 'node:fs';
import { afterEach, expect, jest, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { journalPath } from './journal-file.js';
import { EVERYTHING, message, numbered, open, texts } from '../test/store.fixture.js';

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

test('searches across the tables of the index, and drops one that retention has passed', async () => {
  const { journal, history, upkeep } = open();
  const all = numbered(50_003, ' common');
  await commitAt(journal, 10, all.slice(0, 50_001));
  await journal.commit(all.slice(50_001), []);
  const search = (query) => history.list({ limit: 5, words: 'common', ...query });
  expect(await search({})).toEqual(all.slice(-5));
  expect(await search({ after: all[49_997].id })).toEqual(all.slice(-5));
  upkeep.setLimits({ maxDays: 1, maxMegabytes: 0 });
  await removal(journal);
  expect(await search({})).toEqual(all.slice(-2));
  expect([1, 50_001].map((position) => history.tables.index.tableAt(position))).toEqual([
    undefined,
    'words_1',
  ]);
});
