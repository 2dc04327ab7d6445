import { execFileSync } from 'node:child_process';
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { writeFiles } from '@chat/rig';
import { pack } from 'tar-stream';
import { installation } from '../test/folder.fixture.js';

async function archiveOf(...entries) {
  const tar = pack();
  for (const name of ['etc', 'data']) tar.entry({ name, type: 'directory' });
  for (const { content = '', ...header } of entries) tar.entry(header, content);
  tar.finalize();
  return gzipSync(await buffer(tar));
}
const link = (name) => ({ name, type: 'symlink', linkname: '../..' });
const sound = () => archiveOf({ name: 'etc/a.cfg', content: 'x'.repeat(5000) });

test.each([
  ['a path that leaves', () => archiveOf({ name: 'data/../../out' }), 'not within etc/ or data/'],
  ['an absolute path', () => archiveOf({ name: '/etc/out' }), 'not within etc/ or data/'],
  ['a file below a link', () => archiveOf(link('etc/up'), { name: 'etc/up/out' }), 'EEXIST'],
  ['a link in data', () => archiveOf(link('data/files')), 'neither a plain file'],
  [
    'a hard link',
    () => archiveOf({ name: 'etc/b', type: 'link', linkname: 'etc/a' }),
    'neither a plain file',
  ],
  [
    'a damaged journal',
    () => archiveOf({ name: 'data/journal.db', content: 'garbled' }),
    'journal is damaged',
  ],
  ['its end missing', async () => (await sound()).subarray(0, -4), 'damaged, cut short'],
  ['its half missing', async () => (await sound()).subarray(0, 100), 'damaged, cut short'],
  [
    'a wrong checksum',
    async () => ((bytes) => bytes.fill(1, bytes.length - 8, bytes.length - 4))(await sound()),
    'damaged',
  ],
  ['only text', () => 'hello', 'no .tar.gz'],
  ['zipped text', () => gzipSync('hello\n'.repeat(500)), 'no .tar.gz'],
  ['nothing', () => '', 'no .tar.gz'],
])('an archive with %s is refused, and nothing is changed', async (_, make, cause) => {
  const { dir, archive, command } = installation();
  writeFiles(dir, { 'etc/mine.cfg': '', 'data/journal.lock': '' });
  writeFileSync(archive, await make());
  const before = readdirSync(dir, { recursive: true });
  await expect(command('restore')).rejects.toThrow(cause);
  expect(readdirSync(dir, { recursive: true })).toEqual(before);
});

test('tar reads a backup, and what tar has made is restored, with links and long names', async () => {
  const { dir, etcDir, archive, command, run } = installation();
  const long = `bundles/${'ü'.repeat(100)}.js`;
  writeFiles(etcDir, { [long]: 'code' });
  symlinkSync('../../bot', join(etcDir, 'bundles/bot'));
  await run(({ say }) => say('hello'));
  await command('backup');

  const copy = join(dir, 'copy');
  mkdirSync(copy);
  execFileSync('tar', ['-xzf', archive], { cwd: copy });
  execFileSync('tar', ['-czf', archive, './etc', './data'], { cwd: copy });
  for (const name of ['etc', 'data']) rmSync(join(dir, name), { recursive: true });
  await command('restore');
  expect(readFileSync(join(etcDir, long), 'utf8')).toBe('code');
  expect(readlinkSync(join(etcDir, 'bundles/bot'))).toBe('../../bot');
  expect((await run(({ history }) => history())).result).toContain('hello');
});
