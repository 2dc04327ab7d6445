import { expect, jest, test } from '@jest/globals';
import { EVERYTHING, message, numbered, open } from '../test/store.fixture.js';

const MIB = 1024 * 1024;
const long = (count) => numbered(count, ' :-) '.padEnd(60_000, 'x'));

/** The result of some work, and the most messages that it read in one turn of the event loop. */
async function watch({ journal }, work) {
  const reads = jest.spyOn(journal.tables.messages, 'at');
  let most = 0;
  let timer;
  (function turn() {
    most = Math.max(most, reads.mock.calls.length);
    reads.mockClear();
    timer = setImmediate(turn);
  })();
  const result = await work().finally(() => clearImmediate(timer));
  return { result, most: Math.max(most, reads.mock.calls.length) };
}

test.each(['', 'm', ':-)'])(
  'lists all that is asked for, about 1 MiB in a turn, with the words %j',
  async (words) => {
    const store = open();
    await store.journal.commit(long(60), []);
    const { result, most } = await watch(store, () => store.history.list({ limit: 1_000, words }));
    expect([result.length, most]).toEqual([60, 18]);
  },
);

test('streams what it would list, and reads no further than a page ahead', async () => {
  const { journal, history } = open();
  const all = long(60);
  await journal.commit(all, []);
  await expect(history.stream({ limit: 1, before: 'nope' })).rejects.toMatchObject({
    code: 'UNKNOWN_MESSAGE',
  });
  const seen = [];
  for await (const { id } of await history.stream({ limit: 50 })) {
    if (seen.push(id) === 1) await journal.commit([message('', { deletes: all[59].id })], []);
  }
  expect(seen).toEqual(all.slice(10, 59).map(({ id }) => id));
});

test('fills a list from which a message is deleted while it is read', async () => {
  const { journal, history } = open();
  const all = long(40);
  await journal.commit(all, []);
  const listing = history.list({ limit: 39, withoutDeletions: true });
  await journal.tables.turns.next();
  await journal.commit([message('', { deletes: all[39].id })], []);
  expect((await listing).map(({ id }) => id)).toEqual(all.slice(0, 39).map(({ id }) => id));
});

test('serves many readers one in a turn, with pages that together stay small', async () => {
  const store = open();
  await store.journal.commit(long(20), []);
  const read = () => store.journal.read(EVERYTHING, 1_000);
  const { result: pages, most } = await watch(store, () => Promise.all(Array.from({ length: 200 }, read)));
  expect(most).toBe(18);
  expect(pages.every(([first]) => first.position === 1)).toBe(true);
  expect(pages.flat().length * 60_000).toBeLessThan(32 * MIB);
});
