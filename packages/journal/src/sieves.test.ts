import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterEach, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { bytesIn, message, numbered, open, texts } from '../test/store.fixture.js';
import { Database } from './database.js';
import { SearchIndex } from './search-index.js';
import { cluesIn, cluesOfName, patternsOf, searchable } from './words.js';

/** No round of upkeep then runs but those that the test asks for. */
const stopTimers = () => jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] });
afterEach(() => void jest.useRealTimers());

/** A journal whose first message has this text, and whose sieves are filled. */
async function openWith(text) {
  const store = open();
  const first = message(text);
  await store.journal.commit([first, ...numbered(3_000)], []);
  const search = async (words, more = {}) => texts(await store.history.list({ words, limit: 5, ...more }));
  await search('absent');
  return { ...store, first, search };
}

test('a text has the clues of every pattern that it contains', () => {
  const text = fc.string({ unit: fc.constantFrom(...'abé日本語𠮷 -"'), maxLength: 30 });
  fc.assert(
    fc.property(text, fc.nat(30), fc.nat(30), (said, from, length) => {
      const stored = searchable('ann', said);
      const patterns = patternsOf([...said].slice(from, from + length).join(''));
      const clues = cluesIn(patterns.filter((pattern) => stored.includes(pattern)).join('\n'));
      expect([...cluesIn(stored)]).toEqual(expect.arrayContaining([...clues]));
    }),
    { seed: 1, numRuns: 1_000 },
  );
});

test.each(['quin', 'Quincunx', '"quincunx"', '日本語'])(
  'a search for %s scans only its own block, and the one that is not full yet',
  async (words) => {
    const { search } = await openWith('a quincunx 日本語です');
    const scans = jest.spyOn(SearchIndex.prototype, 'matches');
    expect(await search(words)).toEqual(['a quincunx 日本語です']);
    expect(scans.mock.calls.map(([{ after }]) => after)).toEqual([2_559, 0]);
    scans.mockRestore();
  },
);

test('finds the new words of an edit in the block of its first version', async () => {
  const { journal, first, search } = await openWith('before');
  await journal.commit([message('afterwards', { replaces: first.id })], []);
  expect(await search('afterwards', { current: true })).toEqual(['afterwards']);
});

test("the sieve that knew a deleted message's words is in no file afterwards", async () => {
  const { journal, first, search, dataDir, close } = await openWith('a quincunx');
  const database = new Database(join(dataDir, 'journal.db'), 'mode=ro');
  const sieve = Buffer.from(database.value('SELECT hex(bits) FROM sieves WHERE block = 0'), 'hex');
  database.close();
  const isOnDisk = () => bytesIn(dataDir).includes(sieve.toString('latin1'));
  expect(isOnDisk()).toBe(true);
  await journal.commit([message('', { deletes: first.id })], []);
  expect([await search('quincunx'), await search('"m17"')]).toEqual([[], ['m17']]);
  await close();
  expect(isOnDisk()).toBe(false);
});

test('no sieve knows the name or the id of somebody who was erased', async () => {
  const { journal, archive, history, dataDir, close } = open();
  const eve = { sender: 'Évita', origin: { protocol: 'irc', network: 'n', author: 'eve' } };
  await journal.commit([message('', { ...eve, reacts: { to: 'x', emoji: '👍' } }), ...numbered(600)], []);
  const blocksWith = async (name) => {
    await history.list({ limit: 1, words: 'absent' });
    return journal.tables.index.sieves.sift({ after: 0, upTo: 511 }, cluesOfName(name)).length;
  };
  expect([await blocksWith('évita'), await blocksWith('n:eve')]).toEqual([1, 1]);
  const sieve = Buffer.from(journal.database.value('SELECT hex(bits) FROM sieves WHERE block = 0'), 'hex');
  await archive.erase('n:eve', ['Évita', 'eve']);
  expect([await blocksWith('évita'), await blocksWith('n:eve')]).toEqual([0, 0]);
  close();
  expect(bytesIn(dataDir).includes(sieve.toString('latin1'))).toBe(false);
});

test('indexes short messages with long edits a few in a step', async () => {
  const { journal } = open();
  const originals = numbered(50);
  const edits = originals.map(({ id }) => message('long '.repeat(13_000), { replaces: id }));
  await journal.commit([...originals, ...edits], []);
  journal.tables.index.advance();
  expect(journal.database.number('SELECT count(*) FROM words')).toBe(3);
});

test('indexes once the hub is no longer busy, and a search before that only what it comes to', async () => {
  stopTimers();
  const { journal, history, upkeep } = open();
  const indexed = () => journal.database.number('SELECT count(*) FROM words');
  await journal.commit(numbered(3_000), []);
  await upkeep.run();
  expect(indexed()).toBe(0);
  expect(texts(await history.list({ limit: 1, words: 'm2999' }))).toEqual(['m2999']);
  expect(indexed()).toBe(441);
  await upkeep.run();
  expect(indexed()).toBe(3_000);
});

test('indexes in a busy hub too, once 100,000 messages lack it', async () => {
  stopTimers();
  const { journal, upkeep } = open();
  await journal.commit(numbered(102_000), []);
  await upkeep.run();
  const indexed = journal.database.number('SELECT count(*) FROM words');
  expect(indexed).toBeGreaterThan(0);
  expect(indexed).toBeLessThan(3_000);
});

test('finds an author and their namesakes without reading the blocks in which neither speaks', async () => {
  const { journal, archive, history } = open();
  const by = (author, sender) =>
    message(author, { sender, origin: { protocol: 'irc', network: 'n', author } });
  await journal.commit([by('old\0\ud83d', 'Éve'), ...numbered(5_200), by('new', 'éve')], []);
  await history.list({ limit: 1, words: 'absent' });
  const scans = jest.spyOn(journal.tables.messages, 'positions');
  expect(texts(await Readable.from(archive.saidBy('n:old\0\ud83d')).toArray())).toEqual(['old\0\ud83d']);
  expect(scans.mock.calls.map(([{ after, upTo }]) => upTo - after)).toEqual([511, 83]);
  expect(await archive.authorsNamed('ÉVE')).toEqual(['n:old\0\ud83d', 'n:new']);
});
