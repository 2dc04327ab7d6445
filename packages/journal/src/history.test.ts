import { expect, test } from '@jest/globals';
import { message, numbered, open, texts } from '../test/store.fixture.js';

test('lists the newest messages, oldest first, and pages both ways', async () => {
  const { journal, history } = open();
  const all = numbered(11_000);
  await journal.commit(all, []);
  const list = async (query) => texts(await history.list({ limit: 2, ...query }));
  expect(await list({})).toEqual(['m10999', 'm11000']);
  expect(await list({ before: all[5001].id })).toEqual(['m5000', 'm5001']);
  expect(await list({ after: all[0].id })).toEqual(['m2', 'm3']);
  expect(await list({ after: all[0].id, before: all[2].id })).toEqual(['m2']);
  expect(await list({ after: all[10_999].id })).toEqual([]);
  expect(await list({ limit: 0 })).toEqual([]);
});

test('lists by room, and names the rooms', async () => {
  const { journal, history } = open();
  expect(await history.rooms()).toEqual([]);
  await journal.commit(
    [message('z', { room: 'zoo' }), ...numbered(6_000), message('a', { room: 'art' })],
    [],
  );
  expect(texts(await history.list({ limit: 5, rooms: ['art', 'zoo'] }))).toEqual(['z', 'a']);
  expect(texts(await history.list({ limit: 5, rooms: ['main'], words: 'm777' }))).toEqual(['m777']);
  expect(await history.list({ limit: 5, rooms: ['zoo'], words: 'm7' })).toEqual([]);
  expect(await history.rooms()).toEqual(['art', 'main', 'zoo']);
});

const SAID = [
  'Deploy the CAFÉ app',
  "don't deploy\nto 10.0.0.1",
  'nul\0hidden',
  'this OR that',
  '今日は日本語です',
  'well :-) 👍',
  'say "hi"',
  '🥳party',
  'Καλημέρα, κόσμος',
  'Straße in ＴＯＫＹＯ, ısık',
  'npmを更新 안녕하세요 हिन्दी',
];

test.each([
  ['deploy', [0, 1]],
  ['  app   DEPLOY ', [0]],
  ['cafe', [0]],
  ['deplo', [0, 1]],
  ['d CAF', [0]],
  ['ploy', []],
  ['"deplo"', []],
  ["don't", [1]],
  ['to 10.0.0.1', [1]],
  ['hidden', [2]],
  ['OR', [3]],
  ['deploy OR that', []],
  ['message:deploy', []],
  ['d*y', []],
  ['NEAR(', []],
  ['日本', [4]],
  [':-)', [5]],
  ['well 👍', [5]],
  ['"hi', [6]],
  ['"', [6]],
  ['%', []],
  ['user3 that', [3]],
  ['party', [7]],
  ['🥳', [7]],
  ['"party"', [7]],
  ['ΚΑΛΗΜΕΡΑ', [8]],
  ['καλημερα ΚΟΣ', [8]],
  ['"ΚΟΣΜΟΣ"', [8]],
  ['strasse tokyo ISIK', [9]],
  ['npm 更新', [10]],
  ['npmを', [10]],
  ['안녕 हिन्दी', [10]],
  ['deploy?', [0, 1]],
])('a search for %j finds what was just said', async (words, expected) => {
  const { journal, history } = open();
  await journal.commit(
    SAID.map((text, index) => message(text, { sender: `user${index}` })),
    [],
  );
  expect(texts(await history.list({ limit: 10, words }))).toEqual(expected.map((index) => SAID[index]));
});

test('a search takes the newest matches, and also those stored after the last search', async () => {
  const { journal, history } = open();
  await journal.commit(numbered(5_001, ' common'), []);
  expect(texts(await history.list({ limit: 2, words: 'common' }))).toEqual(['m5000 common', 'm5001 common']);
  await journal.commit([message('late common')], []);
  expect(texts(await history.list({ limit: 1, words: 'common' }))).toEqual(['late common']);
});

test('refuses an unknown id, a bad limit and an endless search', async () => {
  const { history } = open();
  expect(await history.get('nope')).toBeUndefined();
  await expect(history.list({ limit: 1, before: 'nope' })).rejects.toMatchObject({ code: 'UNKNOWN_MESSAGE' });
  for (const query of [
    { limit: 1001 },
    { limit: -1 },
    { limit: NaN },
    { limit: 1, words: 'a '.repeat(501) },
    { limit: 1, words: texts(numbered(200)).join(' ') },
  ]) {
    await expect(history.list(query)).rejects.toMatchObject({ code: 'INVALID_QUERY' });
  }
});

test('lists around a hit', async () => {
  const { journal, history } = open();
  await journal.commit(
    [...numbered(3), message('aside', { room: 'dev' }), message('needle'), ...numbered(3)],
    [],
  );
  const [{ id, room }] = await history.list({ limit: 1, words: 'nee' });
  expect(texts(await history.list({ limit: 2, rooms: [room], before: id }))).toEqual(['m2', 'm3']);
  expect(texts(await history.list({ limit: 2, rooms: [room], after: id }))).toEqual(['m1', 'm2']);
});

test('names all of 3,000 rooms', async () => {
  const { journal, history } = open();
  const rooms = texts(numbered(3_000)).sort();
  await journal.commit(
    rooms.map((room) => message('hi', { room })),
    [],
  );
  expect(await history.rooms()).toEqual(rooms);
});
