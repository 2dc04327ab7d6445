import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import Libsql from 'libsql';
import broker from '@chat/broker';
import { tempDir } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import { Database, MIB } from './database.js';
import { exportMessages } from './export.js';
import { migrate, MIGRATIONS, versionOf } from './format.js';
import journal from './index.js';
import { journalPath, openToWrite } from './journal-file.js';
import { snapshot } from './snapshot.js';
import { EVERYTHING, exported, message, numbered, open, texts } from '../test/store.fixture.js';

/** A data folder with a journal that a release wrote. Never make those files again: they stand for users' files. */
function versionOne(name = 'version-1.db') {
  const dataDir = tempDir();
  copyFileSync(new URL(`../test/${name}`, import.meta.url), journalPath(dataDir));
  return dataDir;
}

function execute(path, sql) {
  const connection = new Libsql(path);
  connection.exec(sql);
  connection.close();
}

const change = (path, edit) => writeFileSync(path, edit(readFileSync(path)));

test('opens a version 1 journal, with its history, index and backlog', async () => {
  const dataDir = versionOne();
  const { history, close } = open(dataDir, { maxDays: 0 });
  expect(texts(await history.list({ limit: 5, words: 'indexed' }))).toEqual([
    'delivered and indexed',
    'waves, and is not indexed',
  ]);
  expect(await history.get('v1-3')).toEqual({
    id: 'v1-3',
    time: 1_700_000_000_003,
    senderId: 'web',
    sender: 'alice',
    message: 'waves, and is not indexed',
    room: 'dev',
    kind: 'action',
  });
  close();

  const hub = await startHub({ bundles: { broker, journal }, dataDir, config: { journal: { maxDays: 0 } } });
  const inbox = hub.listen({ id: 'irc', durable: true });
  await until(() =>
    expect(texts(inbox)).toEqual([
      'waiting: nul \0, half a pair \ud83d, 日本語',
      'waves, and is not indexed',
    ]),
  );
});

test('migrates by all later steps, or by none', () => {
  const database = openToWrite(versionOne());
  const next = [...MIGRATIONS, 'ALTER TABLE messages ADD COLUMN later DEFAULT 7'];
  try {
    expect(() => migrate(database, [...next, 'NO SQL'])).toThrow('syntax error');
    expect(versionOf(database)).toBe(MIGRATIONS.length);
    migrate(database, next);
    migrate(database, next);
    expect(versionOf(database, next)).toBe(next.length);
    expect(database.number('SELECT sum(later) FROM messages')).toBe(21);
  } finally {
    database.close();
  }
});

test.each([
  ['a newer file', (path) => execute(path, 'PRAGMA user_version = 99'), /version 99.*newer release/],
  ["another program's database", (path) => execute(path, 'PRAGMA application_id = 0'), /another program/],
  ['a file of text', (path) => writeFileSync(path, 'my notes\n'.repeat(500)), /damaged.*move/],
  ['a file of one byte', (path) => writeFileSync(path, 'x'), /damaged.*move/],
  ['a file that was cut off', (path) => change(path, (bytes) => bytes.subarray(0, 20_000)), /damaged.*move/],
  ['a file with a hole', (path) => change(path, (bytes) => bytes.fill(0xaa, 8192, 12_288)), /damaged.*move/],
])('refuses %s with advice, and leaves it as it is', (_, spoil, advice) => {
  const dataDir = versionOne();
  const path = journalPath(dataDir);
  spoil(path);
  const before = readFileSync(path);
  // Twice, because the first refusal must also have let go of the lock.
  expect(() => open(dataDir)).toThrow(advice);
  expect(() => open(dataDir)).toThrow(advice);
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(readdirSync(dataDir).sort()).toEqual(['journal.db', 'journal.lock']);
});

test('writes no more to a large file once a read has found it damaged, even after a restart, and exports the rest', async () => {
  const first = open();
  await first.journal.commit(numbered(6_000, 'x'.repeat(900)), []);
  first.close();
  const path = journalPath(first.dataDir);
  change(path, (bytes) => bytes.fill(0xaa, 1_024_000, 1_433_600));
  const before = readFileSync(path);

  const { journal, close } = open(first.dataDir);
  await expect(journal.count(EVERYTHING)).rejects.toMatchObject({ code: 'JOURNAL_DAMAGED' });
  await expect(journal.commit(numbered(1), [])).rejects.toMatchObject({ code: 'JOURNAL_DAMAGED' });
  close();
  expect(() => open(first.dataDir)).toThrow(/damaged.*earlier run.*move/);
  const file = join(tempDir(), 'saved.jsonl');
  const failure = await exportMessages(
    { dataDir: first.dataDir, keptData: async () => [], progress() {} },
    file,
  ).catch((error) => error);
  const lost = Number(/up to (\d+) messages/.exec(failure.message)[1]);
  const saved = readFileSync(file, 'utf8').trimEnd().split('\n');
  expect(lost).toBeLessThan(1_000);
  expect(new Set(saved).size + lost).toBe(6_000);
  expect(saved.at(-1)).toContain('m6000x');
  expect(readFileSync(path).equals(before)).toBe(true);

  rmSync(path);
  await open(first.dataDir).journal.commit(numbered(1), []);
  expect(readdirSync(first.dataDir)).not.toContain('journal.db-damaged');
});

test('reads a message with a byte that is no UTF-8, and lives', async () => {
  const first = open();
  await first.journal.commit([message('one bad byte')], []);
  first.close();
  change(journalPath(first.dataDir), (bytes) =>
    bytes.fill(0xff, bytes.indexOf('bad'), bytes.indexOf('ad byte')),
  );
  const { history } = open(first.dataDir);
  expect(texts(await history.list({ limit: 1, words: 'byte' }))).toEqual(['one \ufffdad byte']);
});

test('keeps its files to their owner, also one that was copied in', async () => {
  const fresh = join(tempDir(), 'data');
  const copied = versionOne();
  chmodSync(journalPath(copied), 0o666);
  for (const dataDir of [fresh, copied]) {
    await open(dataDir).journal.commit(numbered(1), []);
    const modes = readdirSync(dataDir).map((name) => statSync(join(dataDir, name)).mode & 0o777);
    expect(modes).toEqual([0o600, 0o600, 0o600, 0o600]);
  }
  expect(statSync(fresh).mode & 0o777).toBe(0o700);
});

test('leaves no file open', async () => {
  const dataDir = tempDir();
  const openFiles = () => readdirSync('/dev/fd').length;
  open(dataDir).close();
  const before = openFiles();
  for (let round = 0; round < 20; round++) {
    const { journal, close } = open(dataDir);
    await journal.commit(numbered(1), []);
    close();
  }
  expect(openFiles()).toBeLessThan(before + 5);
});

test('rejects commits while the disk is full, and takes them again when there is space', async () => {
  const { journal, history } = open();
  journal.database.exec('PRAGMA journal.max_page_count = 30');
  await expect(journal.commit(numbered(1_000, ' filler'.repeat(20)), [])).rejects.toThrow(
    /disk is full.*has space/,
  );
  journal.database.exec('PRAGMA journal.max_page_count = 100000');
  await journal.commit(numbered(2), []);
  expect(texts(await history.list({ limit: 9 }))).toEqual(numbered(2).map(({ message }) => message));
});

test('exports a version 1 journal without changing it', async () => {
  const dataDir = versionOne();
  const before = readFileSync(journalPath(dataDir));
  expect((await exported(dataDir)).map(({ id }) => id)).toEqual(['v1-1', 'v1-2', 'v1-3']);
  expect(readFileSync(journalPath(dataDir)).equals(before)).toBe(true);
});

test.each(['version-1.db', 'version-1-extended.db'])(
  'backs up %s before any hub has migrated it',
  async (name) => {
    const [dataDir, copy] = [versionOne(name), tempDir()];
    expect(snapshot(dataDir, copy, [])).toBe(true);
    expect(await exported(copy)).toEqual(await exported(dataDir));
  },
);

/** A version 1 journal of just under 2 MiB, whose index takes no space. */
function fullVersionOne() {
  const dataDir = versionOne();
  execute(
    journalPath(dataDir),
    `WITH RECURSIVE numbers (n) AS (SELECT 4 UNION ALL SELECT n + 1 FROM numbers WHERE n < 2500)
    INSERT INTO messages SELECT n, 1, 0, json_quote('old' || n), 1, '"main"', 'text', '"irc"', '"ann"',
      json_quote(replace(hex(zeroblob(n % 250)), '00', 'word ')) FROM numbers`,
  );
  expect(statSync(journalPath(dataDir)).size / MIB).toBeCloseTo(1.92, 1);
  return dataDir;
}

test('keeps all of a version 1 journal that is at its size limit, and is back within that as new messages come', async () => {
  const { journal, history, upkeep } = open(fullVersionOne(), { maxDays: 0, maxMegabytes: 2 });
  await history.list({ limit: 1, words: 'absent' });
  await upkeep.run();
  expect(journal.database.usedBytes()).toBeGreaterThan(3 * MIB);
  expect(await journal.count(EVERYTHING)).toBe(2_500);

  await journal.commit(numbered(2_500), []);
  await upkeep.run();
  expect(journal.database.usedBytes()).toBeLessThan(2 * MIB);
});

test('gives up the space of a migrated journal when its limit is lowered', async () => {
  const { journal, history, upkeep } = open(fullVersionOne(), { maxDays: 0, maxMegabytes: 1 });
  await history.list({ limit: 1, words: 'absent' });
  await upkeep.run();
  expect(journal.database.usedBytes()).toBeLessThan(2 * MIB);
});

test('says how much space a migration needs, and leaves the journal whole without it', async () => {
  const dataDir = fullVersionOne();
  const before = await exported(dataDir);
  const database = new Database(journalPath(dataDir), 'mode=rw');
  database.exec('PRAGMA journal.max_page_count = 1');
  expect(() => migrate(database)).toThrow(/new format.*disk is full.*as it was.*4 MiB/);
  database.close();
  expect(await exported(dataDir)).toEqual(before);
});

test('refuses a journal with the tables of a build between two releases, and exports it', async () => {
  const dataDir = versionOne('version-1-extended.db');
  const messages = await exported(dataDir);
  execute(journalPath(dataDir), 'PRAGMA user_version = 2');
  expect(() => open(dataDir)).toThrow(/unreleased build.*left as it is.*"export".*"import"/);
  expect(await exported(dataDir)).toEqual(messages);
});

test('migrates a version 1 journal that has details, links, values and deletions, and finds its words', async () => {
  const dataDir = versionOne('version-1-extended.db');
  const before = await exported(dataDir);
  expect(before.map(({ id }) => id)).toEqual(['party', 'greek', 'edit', 'deletion']);
  // Its search index had yet to forget a deleted message.
  expect(readFileSync(journalPath(dataDir)).includes('zebra')).toBe(true);

  const { journal, history, endpoints } = open(dataDir, { maxDays: 0 });
  expect(versionOf(journal.database)).toBe(2);
  expect(readFileSync(journalPath(dataDir)).includes('zebra')).toBe(false);
  expect(await history.list({ limit: 9 })).toEqual(before);
  expect(texts(await history.list({ limit: 9, words: 'party' }))).toEqual(['🥳party', '🥳party at eight']);
  expect(texts(await history.list({ limit: 9, words: 'ΚΑΛΗΜΕΡΑ' }))).toEqual(['Καλημέρα']);
  expect((await journal.load()).cursors).toMatchObject([{ id: 'irc', after: 1, waiting: 2 }]);
  expect(await endpoints.get('xmpp', 'position')).toBe('7');
  expect(await endpoints.links('xmpp', { remoteId: 'p' })).toEqual([
    { messageId: 'party', remoteId: 'p', note: 'n', detail: 'd' },
  ]);
  expect(await journal.commit([message('zebra', { id: 'secret' })], [])).toEqual([undefined]);
  await journal.commit([message('', { deletes: 'party' })], []);
  expect(await history.list({ limit: 9, words: 'party' })).toEqual([]);
});

test("takes the quoted words out of a version 1 journal's links, and files each reply under what it quotes", async () => {
  const dataDir = versionOne('version-1-extended.db');
  const note = (quotation) => JSON.stringify({ role: 'text', around: [quotation, '[ä.png]'] });
  const old = new Libsql(journalPath(dataDir));
  old.prepare('UPDATE links SET note = ?').run([JSON.stringify(note('(re ann: "hunter2")'))]);
  old.exec(`INSERT OR REPLACE INTO details (position, fields)
    SELECT position, '{"replyTo":"parent"}' FROM messages WHERE id = '"party"'`);
  old.close();

  const { endpoints } = open(dataDir, { maxDays: 0 });
  expect(await endpoints.links('xmpp', { remoteId: 'p' })).toMatchObject([{ note: note('re') }]);
  expect(await endpoints.links('xmpp notes', { messageId: 'quoted parent' })).toEqual([
    { messageId: 'quoted parent', remoteId: 'party', detail: '' },
  ]);
  expect(readFileSync(journalPath(dataDir)).includes('hunter2')).toBe(false);
});

test.each(['version-1.db', 'version-1-extended.db'])('gives %s the tables of a new journal', (name) => {
  const schemaOf = (dataDir) =>
    open(dataDir).journal.database.list('SELECT json_array(type, name) FROM journal.sqlite_schema').sort();
  expect(schemaOf(versionOne(name))).toEqual(schemaOf(tempDir()));
});
