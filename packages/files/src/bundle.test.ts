import { cpSync, existsSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { afterEach, expect, jest, test } from '@jest/globals';
import { ChatBroker, ChatFiles, ChatFilter, ChatHistory, FileHost } from '@chat/api';
import broker from '@chat/broker';
import journal from '@chat/journal';
import { tempDir } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import files from './index.js';

const KIB = 1024;

afterEach(() => void jest.restoreAllMocks());

async function start({ bundles = { broker, journal, files }, dataDir = tempDir(), limits = {} } = {}) {
  const hub = await startHub({ bundles, dataDir, config: { files: limits } });
  const folder = join(dataDir, 'files');
  const save = (content, ids = ['m']) =>
    hub.get(ChatFiles).save({ name: 'dir/cat.png', type: 'image/PNG', content }, ids);
  return Object.assign(hub, {
    save,
    folder,
    has: async ({ id }) => (await hub.get(ChatFiles).open(id)) !== undefined,
    onDisk: () => readdirSync(folder).sort(),
    /** Sends a message with a file. */
    async post(id, fields = {}, kib = 1) {
      const file = await save(chunks(kib), [id]);
      await hub.send('', { id, attachments: [file], ...fields });
      await until(() =>
        hub
          .get(ChatBroker)
          .status()
          .endpoints.every(({ waiting }) => waiting === 0),
      );
      return file;
    },
  });
}

async function* chunks(count, then = () => {}) {
  for (let index = 0; index < count; index++) yield Buffer.alloc(KIB, index);
  await then();
}

test('makes no folder and hears no message until it is used', async () => {
  const hub = await start();
  expect(hub.get(ChatFiles).maxBytes).toBe(25 * KIB * KIB);
  expect(await hub.has({ id: 'x' })).toBe(false);
  expect(existsSync(hub.folder)).toBe(false);
  expect(hub.get(ChatBroker).status().endpoints).toEqual([]);
});

test('gives a file back after a restart, to whoever knows its id', async () => {
  const first = await start();
  const file = await first.save(chunks(200));
  expect(file).toEqual({
    id: expect.stringMatching(/^[\da-f]{32}$/),
    name: 'cat.png',
    type: 'image/png',
    size: 200 * KIB,
  });
  await first.stop();
  const hub = await start({ dataDir: first.dataDir });
  const { content, ...described } = await hub.get(ChatFiles).open(file.id);
  expect({ ...described, id: file.id }).toEqual(file);
  expect((await buffer(content)).equals(await buffer(chunks(200)))).toBe(true);
  for (const id of ['', '../journal.db', `${file.id}.json`]) expect(await hub.has({ id })).toBe(false);
  expect(hub.onDisk().map((name) => statSync(join(hub.folder, name)).mode & 0o777)).toEqual([0o600, 0o600]);
});

test('adds an address while there is a host', async () => {
  const hub = await start();
  hub.provide(FileHost, { urlOf: ({ id, name }) => `https://chat.test/${id}/${name}` });
  await until(async () => {
    const { id, url } = await hub.save(chunks(1));
    expect(url).toBe(`https://chat.test/${id}/cat.png`);
  });
});

test('stops reading a file that is too large, and keeps nothing of one that fails', async () => {
  const hub = await start({ limits: { maxFileMegabytes: 0.125 } });
  await expect(hub.save(chunks(Infinity))).rejects.toMatchObject({
    code: 'FILE_TOO_LARGE',
    message: expect.stringContaining('0.125 MiB'),
  });
  const failure = new Error('the connection broke');
  await expect(hub.save(chunks(9, () => Promise.reject(failure)))).rejects.toBe(failure);
  await expect(hub.save(chunks(9, () => hub.bundles.stop('files')))).rejects.toMatchObject({
    code: 'CLOSED',
  });
  expect(hub.onDisk()).toEqual([]);
  await hub.bundles.start('files');
  expect(await hub.save(chunks(128))).toMatchObject({ size: 128 * KIB });
});

test('clears away a save that was killed, and nothing else', async () => {
  const first = await start();
  const { id } = await first.save(chunks(1));
  writeFileSync(join(first.folder, 'notes.txt'), '');
  const dataDir = tempDir();
  await first.save(chunks(9, () => cpSync(first.folder, join(dataDir, 'files'), { recursive: true })));
  expect(readdirSync(join(dataDir, 'files'))).toHaveLength(4);
  const hub = await start({ dataDir });
  await until(() => expect(hub.onDisk()).toEqual([id, `${id}.json`, 'notes.txt']));
});

test('clears away the record of a save that was killed at its last step', async () => {
  const first = await start();
  const { id } = await first.save(chunks(1));
  await first.stop();
  renameSync(join(first.folder, id), join(first.folder, `${id}.new`));
  const hub = await start({ dataDir: first.dataDir });
  await until(() => expect(hub.onDisk()).toEqual([]));
});

test('removes a file whose message an earlier run never stored, and keeps those that it did', async () => {
  const first = await start();
  const clock = jest.spyOn(Date, 'now').mockReturnValue(Math.floor(performance.timeOrigin) - 1);
  await first.save(chunks(1), ['never sent']);
  const unheard = await first.save(chunks(1), ['unheard']);
  await first.bundles.stop('journal');
  const unknown = await first.save(chunks(1), ['without a journal']);
  clock.mockRestore();
  await first.bundles.stop('files');
  await first.bundles.start('journal');
  await first.send('', { id: 'unheard', attachments: [unheard] });
  await first.bundles.start('files');
  const kept = [unheard, unknown].flatMap(({ id }) => [id, `${id}.json`]).sort();
  await until(() => expect(first.onDisk()).toEqual(kept));
});

test('removes the oldest files to stay within the total, also when it is lowered, and says so', async () => {
  const hub = await start({ limits: { maxMegabytes: 2 } });
  const saved = [];
  for (let count = 0; count < 5; count++) saved.push(await hub.save([Buffer.alloc(500 * KIB)]));
  const kept = () => Promise.all(saved.map(hub.has));
  expect(await kept()).toEqual([false, true, true, true, true]);
  expect(hub.log.map(({ text }) => text)).toContain('Removed the oldest files to stay within 2 MiB: 1.');
  await hub.configure('files', { maxMegabytes: 1 });
  await until(() => hub.onDisk().length === 4);
  expect(await kept()).toEqual([false, false, false, true, true]);
  expect(hub.get(ChatFiles).maxBytes).toBe(KIB * KIB);
});

test('takes no more at once than the total', async () => {
  const hub = await start({ limits: { maxMegabytes: 1 } });
  const second = () => expect(hub.save([Buffer.alloc(1000 * KIB)])).rejects.toThrow('arriving at once');
  expect(await hub.has(await hub.save(chunks(100, second)))).toBe(true);
});

test.each([
  ['with', { broker, journal, files }],
  ['without', { broker, files }],
])('removes the files of a deleted message and of its edits, %s a journal', async (_, bundles) => {
  const hub = await start({ bundles });
  await hub.post('a');
  await hub.post('edit', { replaces: 'a' });
  const shared = await hub.save(chunks(1), ['a', 'copy in another room']);
  await hub.send('', { deletes: 'a' });
  await until(() => expect(hub.onDisk()).toEqual([shared.id, `${shared.id}.json`]));
  await hub.send('', { deletes: 'copy in another room' });
  await until(() => expect(hub.onDisk()).toEqual([]));
});

test('removes a file at once while the journal is stopped, also one that was still arriving', async () => {
  const hub = await start();
  const file = await hub.post('a');
  await hub.bundles.stop('journal');
  await hub.save(
    chunks(9, () => hub.send('', { deletes: 'a' })),
    ['a'],
  );
  expect(await hub.has(file)).toBe(false);
  await until(() => expect(hub.onDisk()).toEqual([]));
});

test.each([
  ['with', { broker, journal, files }],
  ['without', { broker, files }],
])('removes the files that an edit no longer lists, %s a journal', async (_, bundles) => {
  const hub = await start({ bundles });
  const swapped = await hub.post('a');
  const paste = await hub.save(chunks(1), ['a']);
  const kept = await hub.post('edit', { replaces: 'a' });
  await hub.send('the same file', { replaces: 'a', attachments: [kept] });
  await hub.post('other');
  expect(await Promise.all([swapped, paste, kept].map(hub.has))).toEqual([false, true, true]);
  await hub.send('no file', { replaces: 'a', attachments: [] });
  await until(() => expect(hub.onDisk()).toHaveLength(4));
  expect(hub.onDisk()).not.toContain(kept.id);
});

test('removes a file that an edit took away while the bundle was stopped', async () => {
  const hub = await start();
  await hub.post('a');
  const added = await hub.save(chunks(1), ['a']);
  await hub.bundles.stop('files');
  await hub.send('another file', { replaces: 'a', attachments: [added] });
  await hub.send('no file', { replaces: 'a', attachments: [] });
  await hub.bundles.start('files');
  await until(() => expect(hub.onDisk()).toEqual([]));
});

test('removes the file of an edit that a filter drops, and not that of its original', async () => {
  const hub = await start();
  const kept = await hub.post('a');
  hub.provide(ChatFilter, { apply: () => ({ drop: 'it is spam' }) });
  const added = await hub.save(chunks(1), ['edit']);
  await hub.send('', { id: 'edit', replaces: 'a', attachments: [kept, added] });
  await until(() => expect(hub.onDisk()).toEqual([kept.id, `${kept.id}.json`]));
});

test('removes the file of a message that was deleted while the bundle was stopped', async () => {
  const hub = await start();
  const kept = [await hub.post('kept'), await hub.save(chunks(1), ['still to come'])];
  const file = await hub.save(chunks(1), ['a']);
  await hub.bundles.stop('files');
  await hub.send('', { id: 'a', attachments: [file] });
  await hub.send('', { deletes: 'a' });
  await hub.bundles.start('files');
  await until(() => hub.onDisk().length === 4);
  expect(await Promise.all([...kept, file].map(hub.has))).toEqual([true, true, false]);
});

test('removes the file of a message that retention took', async () => {
  const hub = await start();
  const old = await hub.post('old');
  for (let count = 0; count < 20; count++) await hub.send('x'.repeat(60_000));
  const fresh = await hub.post('fresh');
  await hub.configure('journal', { maxMegabytes: 1 });
  await until(async () => (await hub.get(ChatHistory).get('old')) === undefined);
  await hub.stop();
  const next = await start({ dataDir: hub.dataDir });
  await until(async () => !(await next.has(old)));
  expect(await next.has(fresh)).toBe(true);
});

test('keeps the files through a start with an empty journal, however long ago they came', async () => {
  const first = await start();
  const file = await first.post('sent');
  const deleted = await first.post('deleted');
  await first.stop();
  rmSync(join(first.dataDir, 'journal.db'));
  for (const clock of [Date, performance]) {
    const now = clock.now.bind(clock);
    jest.spyOn(clock, 'now').mockImplementation(() => now() + 200 * 86_400_000);
  }
  const hub = await start({ dataDir: first.dataDir });
  await hub.bundles.stop('files');
  await hub.send('', { deletes: 'deleted' });
  await hub.bundles.start('files');
  // The sweep has then passed the older file.
  await until(async () => !(await hub.has(deleted)));
  expect(await hub.has(file)).toBe(true);
});

test('opens a file whose record is lost or garbled, and none whose bytes are gone', async () => {
  const first = await start();
  const saved = [await first.post('lost'), await first.post('garbled'), await first.post('gone')];
  const [lost, garbled, gone] = saved.map(({ id }) => join(first.folder, id));
  rmSync(`${lost}.json`);
  writeFileSync(`${garbled}.json`, '{');
  rmSync(gone);
  expect(await first.has(saved[2])).toBe(false);
  await first.stop();
  const hub = await start({ dataDir: first.dataDir });
  expect(await Promise.all(saved.map(hub.has))).toEqual([true, true, false]);
});

test('takes space from the room that has most', async () => {
  const hub = await start({ limits: { maxMegabytes: 1 } });
  const quiet = await hub.post('quiet', { room: 'quiet' });
  const busy = [];
  for (let count = 0; count < 5; count++) busy.push(await hub.post(`busy ${count}`, {}, 300));
  expect(await Promise.all([quiet, ...busy].map(hub.has))).toEqual([true, false, false, true, true, true]);
});

test('says why it cannot use its folder, and uses it once it can', async () => {
  const hub = await start();
  writeFileSync(hub.folder, '');
  await expect(hub.save(chunks(1))).rejects.toThrow(/files cannot be used.*writable/);
  expect(hub.warnings()).toEqual([expect.stringMatching(/A file was not kept.*writable/)]);
  rmSync(hub.folder);
  expect(await hub.has(await hub.save(chunks(1)))).toBe(true);
});
