import { readdirSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { EVERYTHING, message, numbered, open, texts } from '../test/store.fixture.js';

const cursor = {
  id: 'irc',
  after: 1,
  upTo: 2,
  waiting: 1,
  unannounced: 3,
  rooms: ['a'],
  exceptSenderId: 'irc',
};

test('keeps messages and cursors across a restart, and goes on counting', async () => {
  const first = open();
  const messages = numbered(2);
  expect(await first.journal.commit(messages, [cursor])).toEqual([1, 2]);
  first.close();
  expect(readdirSync(first.dataDir).sort()).toEqual(['journal.db', 'journal.lock']);

  const { journal } = open(first.dataDir);
  expect(await journal.load()).toEqual({ head: 2, cursors: [cursor], removedUpTo: 0 });
  expect(await journal.read(EVERYTHING, 10)).toEqual(
    messages.map((message, index) => ({ position: index + 1, message })),
  );
  expect(await journal.commit(numbered(1), [])).toEqual([3]);
});

test('replaces and deletes a cursor', async () => {
  const { journal } = open();
  await journal.commit([], [cursor, { ...cursor, id: 'irc\0two' }]);
  await journal.commit([], [{ ...cursor, after: 2 }]);
  await journal.deleteCursor('irc\0two');
  expect((await journal.load()).cursors).toEqual([{ ...cursor, after: 2 }]);
});

test('stores an id once, also within one batch', async () => {
  const { journal } = open();
  const [a, b, c] = numbered(3);
  await journal.commit([a], []);
  expect(await journal.commit([a, b, b, c, a], [])).toEqual([undefined, 3, undefined, 5, undefined]);
  expect((await journal.load()).head).toBe(5);
  expect(texts(await journal.read(EVERYTHING, 10))).toEqual(['m1', 'm2', 'm3']);
});

test('stores nothing of a commit that fails, and takes the next', async () => {
  const { journal } = open();
  await expect(
    journal.commit([message('good'), { ...message('bad'), time: null }], [cursor]),
  ).rejects.toThrow();
  expect(await journal.load()).toEqual({ head: 0, cursors: [], removedUpTo: 0 });
  expect(await journal.commit(numbered(1), [])).toEqual([1]);
});

test('answers a query again after it has failed once', () => {
  const { database } = open().journal;
  const sql = "SELECT abs(CAST(? ->> '$' AS INTEGER))";
  expect(() => database.number(sql, '-9223372036854775808')).toThrow('overflow');
  expect(database.number(sql, -2)).toBe(2);
});

test('gives back any text exactly, in every field, and filters by it', async () => {
  const { journal, history } = open();
  const awkward = fc.constantFrom(
    '\0',
    '\ud83d',
    '\udc00',
    '"',
    "'",
    '\\',
    '\\u0000',
    '%s',
    '\n',
    '😀',
    '\u2028',
    '\x7f',
    '1',
  );
  const text = fc
    .string({ unit: fc.oneof(awkward, fc.string({ unit: 'binary', maxLength: 1 })), minLength: 1 })
    .filter(Boolean);
  const draft = fc.record({
    id: text,
    sender: text,
    senderId: text,
    room: text,
    message: text,
    time: fc.integer({ min: 0, max: 8.64e15 }),
  });
  let run = 0;
  await fc.assert(
    fc.asyncProperty(draft, async (fields) => {
      const sent = message('', { ...fields, id: `${fields.id}/${run++}` });
      const [position] = await journal.commit([sent], []);
      const range = { after: position - 1, upTo: position };
      expect(await journal.read({ ...range, rooms: [sent.room] }, 1)).toEqual([{ position, message: sent }]);
      expect(await journal.count({ ...range, exceptSenderId: sent.senderId })).toBe(0);
      expect(await journal.count({ ...range, rooms: [`${sent.room}\0`] })).toBe(0);
      expect(await history.get(sent.id)).toEqual(sent);
      expect(await history.rooms()).toContain(sent.room);
      await history.list({ limit: 1, words: sent.message });
    }),
    { seed: 5, numRuns: 200 },
  );
});

test('finds the few messages of a range among many others', async () => {
  const { journal } = open();
  const rare = (text, senderId) => message(text, { room: 'rare', senderId });
  await journal.commit(
    [rare('before', 'x'), ...numbered(12_000), rare('own', 'me'), rare('hit', 'x'), rare('after', 'x')],
    [],
  );
  const range = { after: 1, upTo: 12_003, rooms: ['rare', 'other'], exceptSenderId: 'me' };
  expect(texts(await journal.read(range, 10))).toEqual(['hit']);
  expect(await journal.count(range)).toBe(1);
  expect(await journal.count(EVERYTHING)).toBe(12_004);
  expect(await journal.read({ ...range, rooms: [] }, 10)).toEqual([]);
});

test('ends a page at its limit, or at about 1 MiB', async () => {
  const { journal } = open();
  await journal.commit(numbered(40, 'x'.repeat(65_000)), []);
  expect(await journal.read(EVERYTHING, 3)).toHaveLength(3);
  expect(await journal.read(EVERYTHING, 500)).toHaveLength(17);
});

test('lets the event loop turn during a long count', async () => {
  const { journal } = open();
  await journal.commit(numbered(11_000), []);
  const order = [];
  setImmediate(() => order.push('turn'));
  order.push(await journal.count(EVERYTHING));
  expect(order).toEqual(['turn', 11_000]);
});

test('refuses to be used once closed', async () => {
  const { journal, history, close } = open();
  close();
  const closed = { code: 'CLOSED' };
  await expect(journal.commit(numbered(1), [])).rejects.toMatchObject(closed);
  await expect(journal.read(EVERYTHING, 1)).rejects.toMatchObject(closed);
  await expect(history.list({ limit: 1 })).rejects.toMatchObject(closed);
});
