import { expect, jest, test } from '@jest/globals';
import { message, open } from '../test/store.fixture.js';

const ODD = 'nul \0, half a pair \ud83d, "日本語"';

test("keeps each endpoint's values across a restart", async () => {
  const first = open();
  await first.endpoints.set('a', 'position', '1');
  await first.endpoints.set('a', 'position', '2');
  await first.endpoints.set(ODD, ODD, ODD);
  await first.endpoints.set('a', 'empty', '');
  await first.endpoints.set('a', 'gone', 'x');
  await first.endpoints.set('a', 'gone', undefined);
  first.close();
  const { endpoints } = open(first.dataDir);
  expect(await endpoints.get('a', 'position')).toBe('2');
  expect(await endpoints.get(ODD, ODD)).toBe(ODD);
  expect(await endpoints.get('a', 'empty')).toBe('');
  expect(await endpoints.get('a', 'gone')).toBeUndefined();
  expect(await endpoints.get('b', 'position')).toBeUndefined();
});

test('finds links from either side, in the order in which they were first made', async () => {
  const { endpoints } = open();
  const [z, a, other] = [
    { messageId: 'm', remoteId: 'z' },
    { messageId: 'm', remoteId: 'a', note: ODD },
    { messageId: 'earlier by name', remoteId: 'a' },
  ];
  await endpoints.link('one', [z, a, other]);
  await endpoints.link('two', [z]);
  await endpoints.link('one', [{ ...z, note: 'new' }]);
  expect(await endpoints.links('one', { messageId: 'm' })).toStrictEqual([{ ...z, note: 'new' }, a]);
  expect(await endpoints.links('one', { remoteId: 'a' })).toStrictEqual([a, other]);
  await endpoints.unlink('one', 'm');
  expect(await endpoints.links('one', { remoteId: 'a' })).toEqual([other]);
  expect(await endpoints.links('two', { messageId: 'm' })).toEqual([z]);
});

test('erases the notes of a deleted message and its edits, also those that come late', async () => {
  const { journal, endpoints } = open();
  const link = (messageId) => endpoints.link('one', [{ messageId, remoteId: 'post', note: 'words' }]);
  await journal.commit([message('a', { id: 'a' }), message('b', { id: 'edit', replaces: 'a' })], []);
  for (const id of ['a', 'edit', 'late edit', 'other']) await link(id);
  await journal.commit([message('', { deletes: 'a' }), message('c', { id: 'late edit', replaces: 'a' })], []);
  await link('a');
  const links = await endpoints.links('one', { remoteId: 'post' });
  expect(links.map(({ note }) => note)).toEqual([undefined, undefined, undefined, 'words']);
});

test('carries out the calls of a turn in one transaction, in their order', async () => {
  const { journal, endpoints } = open();
  const transaction = jest.spyOn(journal.database, 'transaction');
  const link = { messageId: 'm', remoteId: 'post' };
  const answers = await Promise.all([
    endpoints.set('a', 'key', '1'),
    endpoints.get('a', 'key'),
    endpoints.set('a', 'key', '2'),
    endpoints.link('a', [link]),
    endpoints.links('a', { messageId: 'm' }),
    endpoints.unlink('a', 'm'),
    endpoints.links('a', { messageId: 'm' }),
    endpoints.get('a', 'key'),
  ]);
  expect(answers.filter(Boolean)).toEqual(['1', [link], [], '2']);
  expect(transaction).toHaveBeenCalledTimes(1);
});

test('fails only the write that finds no space, and carries out at a stop what waits', async () => {
  const { journal, endpoints, close, dataDir } = open();
  journal.database.exec('PRAGMA journal.max_page_count = 30');
  const calls = Promise.allSettled([
    endpoints.set('a', 'small', 'x'),
    endpoints.set('a', 'large', 'x'.repeat(500_000)),
    endpoints.get('a', 'small'),
  ]);
  close();
  expect((await calls).map(({ value, reason }) => reason?.code ?? value)).toEqual([
    undefined,
    'JOURNAL_UNAVAILABLE',
    'x',
  ]);
  expect(await open(dataDir).endpoints.get('a', 'small')).toBe('x');
});

test("lists the first of an endpoint's values by key", async () => {
  const { endpoints } = open();
  for (const key of ['c', ODD, 'a']) void endpoints.set('one', key, ODD);
  void endpoints.set('two', 'b', 'other');
  expect(await endpoints.entries('one', 2)).toEqual([
    ['a', ODD],
    ['c', ODD],
  ]);
});
