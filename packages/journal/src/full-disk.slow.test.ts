import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { later, tempDir } from '@chat/rig';
import { until } from '@chat/testkit';
import { message, open, texts } from '../test/store.fixture.js';

const MIB = 1024 * 1024;

function mountDisk(dir, megabytes) {
  const { status } = spawnSync('mount', ['-t', 'tmpfs', '-o', `size=${megabytes}m`, 'tmpfs', dir]);
  return status === 0;
}

// Only root may mount, and not in every container. test/e2e has a disk that is full by `prlimit`.
const probe = tempDir();
const canMount = mountDisk(probe, 1) && spawnSync('umount', [probe]).status === 0;

function freeBytes(dir) {
  const { bavail, bsize } = statfsSync(dir);
  return bavail * bsize;
}

function disk(megabytes) {
  const dir = tempDir();
  expect(mountDisk(dir, megabytes)).toBe(true);
  later(() => execFileSync('umount', ['--lazy', dir]));
  return dir;
}

const said = (count, bytes) =>
  Array.from({ length: count }, () =>
    message(
      randomBytes(bytes / 2)
        .toString('hex')
        .replace(/.{7}/g, '$& '),
    ),
  );

/** Stores until nothing fits, and then takes the last bytes as a log file would. */
async function fill({ journal, upkeep, dataDir }, count, bytes) {
  await expect(async () => {
    for (let batch = 1; ; batch++) {
      await journal.commit(said(count, bytes), []);
      if (batch % 50 === 0) await upkeep.run();
    }
  }).rejects.toThrow(/disk has space/);
  expect(() => writeFileSync(join(dataDir, 'filler'), Buffer.alloc(8 * MIB))).toThrow('ENOSPC');
}

(canMount ? describe : describe.skip)('a disk that the journal has filled', () => {
  test.each([
    [16, 1, 50_000],
    [8, 100, 100],
    [6, 20, 1_000],
    [3, 1, 100],
  ])('of %d MiB, by commits of %d × %d bytes, is freed by a lower limit', async (megabytes, count, bytes) => {
    const store = open(disk(megabytes));
    await fill(store, count, bytes);
    store.upkeep.setLimits({ maxDays: 90, maxMegabytes: 1 });
    await until(() => freeBytes(store.dataDir) > (megabytes * MIB) / 2, 30_000);
    for (let batch = 0; batch < 300; batch++) await store.journal.commit([message('stored again')], []);
    expect(texts(await store.history.list({ limit: 1, words: 'again' }))).toEqual(['stored again']);
  });
});
