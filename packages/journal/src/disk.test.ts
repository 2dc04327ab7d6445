import fs from 'node:fs';
import { expect, jest, test } from '@jest/globals';

const disk = { syncMs: 0, waiting: [] };
jest.unstable_mockModule('node:fs', () => ({
  ...fs,
  default: fs,
  fdatasync: (_, done) => disk.waiting.push(done),
  fdatasyncSync() {
    const end = performance.now() + disk.syncMs;
    jest.spyOn(performance, 'now').mockReturnValueOnce(end);
  },
}));
const { numbered, open } = await import('../test/store.fixture.js');

test('goes on with everything but the commit while a slow disk syncs', async () => {
  const { journal, history, endpoints } = open();
  await journal.commit(numbered(1), []);
  disk.syncMs = 200;
  await journal.commit(numbered(1), []);
  expect(disk.waiting).toEqual([]);

  const committed = jest.fn();
  const commit = journal.commit(numbered(1), []).then(committed);
  await endpoints.set('e', 'position', '7');
  await journal.commit([], [{ id: 'e', after: 0, upTo: 2, waiting: 2, unannounced: 0 }]);
  expect(await history.rooms()).toEqual(['main']);
  expect([disk.waiting.length, committed.mock.calls]).toEqual([1, []]);
  disk.waiting.pop()(null);
  await commit;
  expect(committed).toHaveBeenCalledWith([3]);

  const failing = journal.commit(numbered(1), []);
  disk.waiting.pop()(new Error('i/o error'));
  await expect(failing).rejects.toMatchObject({ code: 'JOURNAL_UNAVAILABLE' });
});

test('lists no message while another thread syncs it for a busy hub', async () => {
  const { journal, history } = open();
  const [first, second] = numbered(2);
  await journal.commit([first], []);
  const commit = journal.commit(
    [first, second],
    [{ id: 'e', after: 0, upTo: 1, waiting: 1, unannounced: 0 }],
  );
  expect(await history.list({ limit: 9 })).toEqual([first]);
  expect(await history.list({ limit: 9, after: first.id })).toEqual([]);
  disk.waiting.pop()(null);
  await commit;
  expect(await history.list({ limit: 9 })).toEqual([first, second]);
});
