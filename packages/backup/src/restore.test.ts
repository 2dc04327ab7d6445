import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from '@jest/globals';
import { ChatFiles, ChatHistory, ChatModeration } from '@chat/api';
import { writeFiles } from '@chat/rig';
import { until } from '@chat/testkit';
import { installation } from '../test/folder.fixture.js';

const GAP = 'Messages may be missing here: the hub was restored from a backup.';
const grant = (name, created = '2020-01-01T00:00:00.000Z') => ({ role: 'member', name, hash: name, created });
const access = (...grants) => ({ 'data/web-access.json': JSON.stringify(grants) });

/** A backup in which `secret` and `waiting` are stored, and the second has yet to be posted. Then the hub goes on. */
async function afterMoreTalk() {
  const place = installation();
  writeFiles(place.dir, { 'etc/a.cfg': 'old', ...access(grant('dave'), grant('erin')) });
  await place.run(({ say }) => say('secret hunter2'));
  await place.run(async ({ say }) => (await say('waiting'), place.command('backup')), { isUp: false });
  const { posted, result: newer } = await place.run(async ({ say, remove }) => {
    const newer = await say('newer');
    await remove('secret');
    return newer;
  });
  expect(posted).toEqual(['waiting', 'newer', 'delete secret']);
  return { ...place, newer };
}

describe('beside the folder that went on from the backup', () => {
  test('posts nothing again, and keeps deletions, revocations, newer messages and what was replaced', async () => {
    const { dir, etcDir, dataDir, command, run } = await afterMoreTalk();
    await run(({ say }) => say('unsent'), { isUp: false });
    writeFiles(dir, {
      'etc/a.cfg': 'new',
      ...access(grant('erin'), grant('finn', new Date().toISOString())),
    });

    const report = await command('restore');
    expect(report).toMatch(/stay revoked: dave\.[^]*undone: a\.cfg/);
    const members = JSON.parse(readFileSync(join(dataDir, 'web-access.json'), 'utf8'));
    expect(members.map(({ name }) => name)).toEqual(['erin', 'finn']);
    const [settings, replaced] = readdirSync(etcDir);
    expect(readFileSync(join(etcDir, settings), 'utf8')).toBe('old');
    expect(readFileSync(join(etcDir, replaced, 'a.cfg'), 'utf8')).toBe('new');
    expect(existsSync(join(dataDir, replaced, 'journal.db'))).toBe(true);
    expect(readFileSync(join(dataDir, 'journal.db'), 'latin1')).not.toContain('hunter2');
    expect(await run(({ history }) => history())).toEqual({
      posted: ['unsent'],
      result: ['waiting', 'newer', 'unsent'],
    });
  });

  test('keeps who is ignored and newer files, and the file of a deleted message does not open', async () => {
    const { command, run } = installation();
    const share = async ({ hub, say }, id) => {
      const content = (async function* () {
        yield Buffer.alloc(1_500_000, id);
      })();
      const file = await hub.get(ChatFiles).save({ name: 'a.txt', type: 'text/plain', content }, [id]);
      await say(id, { attachments: [file] });
      return file.id;
    };
    const { result: ids } = await run(async (running) => {
      const before = [await share(running, 'kept'), await share(running, 'deleted')];
      await command('backup');
      await running.remove('deleted');
      const newer = await share(running, 'newer');
      await running.hub.get(ChatModeration).ignore('ann');
      return [...before, newer];
    });
    await command('restore');
    await run(async ({ hub }) => {
      const sizes = await Promise.all(ids.map(async (id) => (await hub.get(ChatFiles).open(id))?.size));
      expect(sizes).toEqual([1_500_000, undefined, 1_500_000]);
      expect(await hub.get(ChatModeration).ignored()).toMatchObject([{ name: 'ann' }]);
    });
  });

  test('brings back, as history, what retention has removed since', async () => {
    const { command, run } = installation();
    const texts = Array.from({ length: 200 }, (_, index) => `m${index} ${'x'.repeat(10_000)}`);
    await run(async ({ say }) => (await Promise.all(texts.map((text) => say(text))), command('backup')));
    const config = { journal: { maxMegabytes: 1 } };
    await run(({ history }) => until(async () => (await history()).length < 200), { config });
    expect(await command('restore')).toMatch(/retention had removed are back: \d+/);
    const { posted } = await run(async ({ hub, history }) => {
      expect(await history()).toEqual(texts);
      expect(await hub.get(ChatHistory).list({ limit: 5, words: 'm0' })).toHaveLength(1);
    });
    expect(posted).toEqual([]);
  });

  test('lets nobody in from a replaced folder that is older than the backup', async () => {
    const { dir, dataDir, command } = installation();
    writeFiles(dir, access(grant('erin')));
    await command('backup');
    writeFiles(dir, access(grant('dave'), grant('erin')));
    await command('restore');
    expect(readFileSync(join(dataDir, 'web-access.json'), 'utf8')).not.toContain('dave');
  });
});

describe.each([
  ['is lost', (dataDir) => rmSync(dataDir, { recursive: true })],
  [
    'is garbled',
    (dataDir) =>
      ['journal.db', 'web-access.json'].map((name) => writeFileSync(join(dataDir, name), 'garbled')),
  ],
])('where the data folder %s', (_, lose) => {
  test('lists who has access, announces the gap, and keeps what a network gives again as history only', async () => {
    const { dataDir, command, run, newer } = await afterMoreTalk();
    lose(dataDir);
    expect(await command('restore')).toMatch(/gap[^]*access to the web again: dave, erin\./);
    const { posted, result } = await run(async ({ say, remove, history }) => {
      await say('newer', { time: newer.time });
      await remove('secret');
      await say('live');
      return history();
    });
    expect(posted).toEqual([GAP, 'delete secret', 'live']);
    expect(result).toEqual(['waiting', GAP, 'newer', 'live']);
  });
});

test('saves the newer messages and deletions of a journal that is damaged in part', async () => {
  const { dataDir, command, run } = await afterMoreTalk();
  const path = join(dataDir, 'journal.db');
  const bytes = readFileSync(path);
  const page = Math.floor(bytes.indexOf('"unannounced"') / 4096) * 4096;
  writeFileSync(path, bytes.fill(0xff, page, page + 4096));
  expect(await command('restore')).toContain('could be read are kept: 2.');
  expect(await run(({ history }) => history())).toEqual({ posted: [GAP], result: ['waiting', 'newer', GAP] });
});

test('a deletion that waits for the journal holds in a backup, in an export and in a restore', async () => {
  const { dir, archive, command, run } = installation();
  await run(async ({ say }) => {
    await say('secret hunter2');
    await say('reply', { replyTo: 'secret', quote: { sender: 'ann', text: 'hunter2' } });
    await command('backup', join(dir, 'earlier.tar.gz'));
  });
  await run(({ remove }) => remove('secret'), { without: 'journal', isUp: false });
  await command('export', join(dir, 'export'));
  expect(readFileSync(join(dir, 'export'), 'utf8')).toMatch(
    /^(?![^]*hunter2).*"reply".*\n.*"deletes":"secret".*\n$/,
  );
  await command('backup');
  expect(statSync(archive).mode & 0o777).toBe(0o600);
  expect(gunzipSync(readFileSync(archive)).includes('hunter2')).toBe(false);
  await command('restore', join(dir, 'earlier.tar.gz'));
  expect(await run(({ history }) => history())).toEqual({ posted: ['delete secret'], result: ['reply'] });
});

test('says that an archive has no journal, and keeps the messages that are there', async () => {
  const { dir, command, run } = installation();
  writeFiles(dir, { 'etc/a.cfg': '', ...access() });
  await command('backup');
  await run(({ say }) => say('later'));
  expect(await command('restore')).toContain('The archive has no journal');
  expect((await run(({ history }) => history())).result).toEqual(['later']);
});

test('refuses to restore while a hub runs, and to back up over a file', async () => {
  const { command, run } = installation();
  await run(async () => {
    await command('backup');
    await expect(command('backup')).rejects.toThrow('it exists already');
    await expect(command('restore')).rejects.toThrow(/in use by another hub.*Nothing was replaced/);
  });
});

test.each(['etc', 'data'])('refuses to back up into %s, which later backups would copy', async (folder) => {
  const { dir, command } = installation();
  writeFiles(dir, { 'etc/old/a': '', 'data/old/a': '' });
  await expect(command('backup', join(dir, folder, 'old/b.tar.gz'))).rejects.toThrow('Name a file outside');
  expect(readdirSync(join(dir, folder, 'old'))).toEqual(['a']);
});
