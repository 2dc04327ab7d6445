import { symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { tempDir, writeFiles } from '@chat/rig';
import { listBundleFolder } from './bundle-folder.js';
import { loadBundle } from './bundle-loader.js';

test('passes over no script in silence, whatever an editor made of its ending', async () => {
  const etc = tempDir();
  const names = ['A.JS', 'b.js.txt', 'c.cjs', 'c.d.ts', 'README.md', 'notes.txt', 'd.js~', 'd.js.bak'];
  writeFiles(etc, Object.fromEntries(names.map((name) => [`bundles/${name}`, ''])));
  const paths = listBundleFolder(etc);
  expect(paths.map((path) => basename(path))).toEqual(['A.JS', 'b.js.txt', 'c.cjs']);
  for (const path of paths)
    await expect(loadBundle(path, [], true)).rejects.toThrow('must end in .js, .mjs, .ts or .mts');
});

test('says where a link leads whose target is missing', async () => {
  const link = join(tempDir(), 'bot');
  symlinkSync('my/bot', link);
  await expect(loadBundle(link, [], true)).rejects.toThrow('is a link to my/bot, which is not there');
});
