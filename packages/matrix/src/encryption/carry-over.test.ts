import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { expect, test } from '@jest/globals';
import { tempDir, writeFiles } from '@chat/rig';
import matrix from '../bundle.js';

const keys = (version) => serialize({ version, tables: [] });
const [DEVICE, IDENTITY] = ['matrix/a/HUB.keys', 'matrix/a/identity.json'];

async function restoreOver(files) {
  const [restored, replaced] = [tempDir(), tempDir()];
  writeFiles(restored, { [DEVICE]: keys(1), [IDENTITY]: '["old"]' });
  writeFiles(replaced, files);
  const keep = async (name) => cpSync(join(replaced, name), join(restored, name), { recursive: true });
  const report = await matrix.data.carryOver({ restored, replaced, keep, madeAt: 0, deletions: [] });
  const read = (name) => readFileSync(join(restored, name));
  return { report, device: read(DEVICE), identity: read(IDENTITY).toString() };
}

test('a restore keeps the newer keys', async () => {
  const restored = await restoreOver({ [DEVICE]: keys(2), [IDENTITY]: '["new"]' });
  expect(restored).toEqual({ report: [], device: keys(2), identity: '["new"]' });
});

test("a restore takes the backup's keys in place of damaged ones, and says so", async () => {
  const told = expect.stringContaining("cannot be read, so the backup's is used");
  const restored = await restoreOver({ [DEVICE]: keys(2).subarray(0, -3), [IDENTITY]: '' });
  expect(restored).toEqual({ report: [told, told], device: keys(1), identity: '["old"]' });
});
