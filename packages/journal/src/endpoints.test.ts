import { expect, test } from '@jest/globals';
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
