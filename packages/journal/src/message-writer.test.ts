import { statSync } from 'node:fs';
import { expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import Libsql from 'libsql';
import { journalPath } from './journal-file.js';
import {
  bytesIn,
  EVERYTHING,
  exported,
  imported,
  message,
  numbered,
  open,
  texts,
} from '../test/store.fixture.js';

const original = message('zebra crossing', { id: 'original' });
const edit = message('zebra stripes', { id: 'edit', replaces: 'original' });
const deletion = message('', { id: 'deletion', deletes: 'original' });
const reply = message('look', {
  replyTo: 'original',
  origin: { protocol: 'xmpp', network: 'work', channel: 'a@b', author: 'nul \0 \ud83d' },
  attachments: [{ name: 'cat.png', type: 'image/png', size: 3, id: 'f', url: 'https://chat.test/f' }],
});
const quoting = (id) =>
  message('yes', { id, replyTo: 'original', quote: { sender: 'tester', text: 'zebra' } });

test('gives back the origin, the references and the attachments by every way', async () => {
  const { journal, history, dataDir } = open();
  const all = [original, edit, reply, message('', { deletes: 'unknown' })];
  await journal.commit(all, []);
  expect((await journal.read(EVERYTHING, 9)).map(({ message }) => message)).toStrictEqual(all);
  expect(await history.get(reply.id)).toStrictEqual(reply);
  expect(await history.list({ limit: 9, words: 'look' })).toStrictEqual([reply]);
  expect(await exported(dataDir)).toEqual(all);
  expect(await open(await imported(all)).history.list({ limit: 9 })).toEqual(all);
});

test('removes a deleted message and its edits from every read, and takes a replay for a repeat', async () => {
  const first = open();
  await first.journal.commit([original, edit, reply], []);
  expect(await first.history.list({ limit: 9, words: 'zebra' })).toHaveLength(2);
  await first.journal.commit([deletion], []);
  first.close();

  const { journal, history, dataDir } = open(first.dataDir);
  expect(await journal.commit([original, edit, deletion], [])).toEqual([undefined, undefined, undefined]);
  expect(await history.list({ limit: 9 })).toEqual([reply, deletion]);
  expect(await history.get('edit')).toBeUndefined();
  for (const words of ['zebra', 'deleted', '(']) expect(await history.list({ limit: 9, words })).toEqual([]);
  expect(texts(await journal.read(EVERYTHING, 9))).toEqual(texts([reply, deletion]));
  expect(await journal.count(EVERYTHING)).toBe(2);
  expect(await history.list({ limit: 1, withoutDeletions: true })).toEqual([reply]);
  expect(await exported(dataDir)).toEqual([reply, deletion]);
});

test.each([
  [[original, edit, deletion]],
  [[original, deletion, edit]],
  [[edit, deletion, original]],
  [[deletion, edit, original]],
])('keeps only the deletion, in whatever order the three are committed or imported (%#)', async (all) => {
  const { journal, history } = open();
  await journal.commit(all, []);
  expect(await history.list({ limit: 9 })).toEqual([deletion]);
  expect(await exported(await imported(all))).toEqual([deletion]);
});

test('cannot delete a deletion', async () => {
  const { journal, history } = open();
  const undo = [message('', { deletes: 'deletion' }), message('', { id: 'self', deletes: 'self' })];
  await journal.commit([deletion, ...undo, original], []);
  expect(await history.list({ limit: 9 })).toEqual([deletion, ...undo]);
});

test('lists from the place of a deleted message', async () => {
  const { journal, history } = open();
  await journal.commit([message('before'), original, message('after'), deletion], []);
  expect(texts(await history.list({ limit: 1, before: 'original' }))).toEqual(['before']);
  expect(texts(await history.list({ limit: 1, after: 'original' }))).toEqual(['after']);
});

test.each([
  ['goes on', (store) => store],
  ['restarts at once', (store) => (store.close(), open(store.dataDir))],
])('leaves no word of a deleted message in any file, if the hub %s', async (_, next) => {
  const first = open();
  const long = message(`${'filler '.repeat(3_000)}zebra`, { replaces: 'original' });
  await first.journal.commit([...numbered(1_500), original, edit, long, ...numbered(1_500)], []);
  await first.endpoints.link('one', [{ messageId: 'original', remoteId: 'post', note: 'zebra' }]);
  expect(await first.history.list({ limit: 9, words: 'zebra' })).toHaveLength(3);
  const reaction = message('', { reacts: { to: 'edit', emoji: ':zebra:' } });
  await first.journal.commit([quoting('early'), reaction], []);
  expect(bytesIn(first.dataDir)).toMatch(/zebra/i);
  await first.journal.commit([deletion, quoting('late')], []);
  const { history, upkeep, dataDir } = next(first);
  await upkeep.run();
  expect(bytesIn(dataDir)).not.toMatch(/zebra/i);
  expect(await history.get('early')).toMatchObject({ message: 'yes', replyTo: 'original' });
  expect(texts(await history.list({ limit: 9, words: 'm1500' }))).toEqual(['m1500', 'm1500']);
});

test('hides a message, its edits and quotations of it while its deletion cannot be committed', async () => {
  const { journal, history } = open();
  await journal.commit([original, edit, quoting('reply')], []);
  journal.forget(deletion);
  for (const query of [{}, { current: true }, { words: 'tester' }]) {
    const listed = await history.list({ limit: 9, ...query });
    expect(listed.map(({ id, quote }) => [id, quote])).toEqual([['reply', undefined]]);
  }
  expect([await history.get('edit'), await history.current('original')]).toEqual([undefined, undefined]);
  expect(await journal.isGone('original', 0)).toBe(true);
});

test('edits, reacts and deletes without going through any table, and changes only a few pages', async () => {
  const { journal, history, dataDir } = open();
  const { database } = journal;
  await journal.commit([...numbered(2_000), original, quoting('reply'), ...numbered(2_000)], []);
  await history.list({ limit: 1, words: 'absent' });
  const calls = [jest.spyOn(database, 'run'), jest.spyOn(database, 'value')];
  await journal.commit(
    [{ ...edit, attachments: [] }, message('', { reacts: { to: 'edit', emoji: '👍' } })],
    [],
  );
  await history.current('original');
  database.checkpoint('TRUNCATE');
  await journal.commit([deletion], []);
  expect(statSync(`${journalPath(dataDir)}-wal`).size).toBeLessThan(150_000);

  const planner = new Libsql(journalPath(dataDir));
  planner.exec('CREATE TEMP TABLE doomed (id TEXT PRIMARY KEY)');
  const queries = new Set(calls.flatMap(({ mock }) => mock.calls.map(([sql]) => sql)));
  const plans = [...queries]
    .filter((sql) => !sql.startsWith('PRAGMA'))
    .flatMap((sql) =>
      planner
        .prepare(`EXPLAIN QUERY PLAN ${sql}`)
        .all()
        .map(({ detail }) => detail),
    );
  planner.close();
  expect(plans.join()).toContain('INDEX quoting');
  expect(
    plans.filter((step) => /^SCAN (messages|edits|links|words|reactions|tombstones)/.test(step)),
  ).toEqual([]);
});

test.each([
  ['goes on', ({ upkeep }) => upkeep.run()],
  ['stops at once', ({ close }) => close()],
])('leaves no copy that SQLite made while it moved rows about, if the hub %s', async (_, next) => {
  const store = open();
  const random = (max, seed) => fc.sample(fc.noBias(fc.nat(max)), { seed, numRuns: 3_000 });
  const all = random(40, 1).map((length, n) => message(`mark${n}x${' word'.repeat(length)}`));
  await store.journal.commit(all, []);
  await store.history.list({ limit: 1, words: 'absent' });
  const deleted = new Set(random(all.length - 1, 2));
  await store.journal.commit(
    [...deleted].map((n) => message('', { deletes: all[n].id })),
    [],
  );
  await next(store);
  const found = new Set(Array.from(bytesIn(store.dataDir).matchAll(/mark(\d+)x/gi), ([, n]) => Number(n)));
  expect([...found].filter((n) => deleted.has(n))).toEqual([]);
  expect(found.size).toBe(all.length - deleted.size);
  store.close();
  expect(open(store.dataDir).journal.database.value('PRAGMA journal.integrity_check')).toBe('ok');
});
