import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { ChatBroker, ChatHistory, ChatJournal } from '@chat/api';
import broker from '@chat/broker';
import { tempDir } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import journal from './index.js';
import { numbered, open, texts } from '../test/store.fixture.js';

const start = (dataDir) => startHub({ bundles: { broker, journal }, dataDir });
const stored = async (hub) => texts(await hub.get(ChatHistory).list({ limit: 10 }));

test('stores what is sent, with no configuration, in a folder that it makes', async () => {
  const dataDir = join(tempDir(), 'new folder?#%20', 'data');
  const first = await start(dataDir);
  await first.send('kept');
  await first.stop();
  const second = await start(dataDir);
  expect(await stored(second)).toEqual(['kept']);
  expect([...first.warnings(), ...second.warnings()]).toEqual([]);
});

test('takes new retention settings without a restart', async () => {
  const hub = await start();
  const service = hub.get(ChatJournal);
  await service.commit(numbered(40, 'x'.repeat(60_000)), []);
  await hub.configure('journal', { maxMegabytes: 1 });
  await until(async () => (await service.count({ after: 0, upTo: 40 })) < 18);
  expect(hub.get(ChatJournal)).toBe(service);
});

test('stops a second hub on the same folder, and leaves the first alone', async () => {
  const first = await start();
  const second = await start(first.dataDir);
  expect(second.announcements).toEqual([
    expect.stringContaining(`${first.dataDir} is in use by another hub`),
  ]);
  await second.stop();
  await first.send('still here');
  expect(await stored(first)).toEqual(['still here']);
});

test('keeps a running hub going if its folder was taken while its journal was stopped', async () => {
  const hub = await start();
  await hub.bundles.stop('journal');
  const other = open(hub.dataDir);
  await hub.bundles.start('journal');
  expect(hub.announcements).toEqual([]);
  expect(hub.components.diagnose('journal')).toContain('is in use');
  other.close();
  await until(() => hub.get(ChatBroker).status().journal.state === 'storing');
});

test('relays from memory beside a damaged file, says so, and leaves the file alone', async () => {
  const dataDir = tempDir();
  const file = join(dataDir, 'journal.db');
  writeFileSync(file, 'not a journal '.repeat(100));
  const hub = await start(dataDir);
  const inbox = hub.listen({ durable: true });
  await hub.send('hello');
  expect(texts(inbox)).toEqual(['hello']);
  expect(hub.warnings()).toEqual([expect.stringMatching(/not being stored.*journal\.db is damaged.*move/)]);
  expect(hub.get(ChatBroker).status().journal.state).not.toBe('storing');
  expect(readFileSync(file, 'utf8')).toBe('not a journal '.repeat(100));
});

test('begins to store once a folder that it could not write to is usable', async () => {
  const blocker = join(tempDir(), 'blocker');
  writeFileSync(blocker, '');
  const hub = await start(join(blocker, 'data'));
  await hub.send('from memory');
  expect(hub.warnings()).toEqual([expect.stringMatching(/not being stored.*writable.*--data/)]);
  rmSync(blocker);
  mkdirSync(blocker);
  await until(() => hub.get(ChatBroker).status().journal.state === 'storing');
  await hub.send('stored');
  expect(await stored(hub)).toEqual(['stored']);
});

test('says that nothing is stored once the file is deleted under it', async () => {
  const hub = await start();
  rmSync(hub.dataDir, { recursive: true });
  await until(async () => {
    await hub.send('anyone?');
    expect(hub.get(ChatBroker).status().journal).toMatchObject({
      state: 'failing',
      reason: expect.stringContaining('deleted'),
    });
  });
});
