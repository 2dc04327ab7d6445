import { expect, test } from '@jest/globals';
import { codeBlocks, ROOT, tempDir, writeFiles } from '@chat/rig';
import { sh } from './shell-lines.fixture.js';

// Both checks see what is committed, not the work tree.

test('npm installs the repository as one self-contained application', async () => {
  const recipe = codeBlocks('docs/embedding.md', 'sh').find((block) => block.includes('git+file://'));
  const output = await sh(recipe.replace('$HOME/chat-hub', ROOT), tempDir(), 'send Hi there\nsim:lcd\n');
  expect(output).toMatch(/shell: Hi there[^]*│Hi there +│/);
}, 480_000);

test.each([
  ['@chat/irc', 'packages/irc/package.json'],
  ['@chat/api', 'packages/api/package.json'],
])('a minor changeset for %s bumps that package alone', async (name, manifest) => {
  const dir = tempDir();
  await sh(`git clone -q ${ROOT} . && rm -f .changeset/*.md && ln -s ${ROOT}/node_modules .`, dir);
  writeFiles(dir, { '.changeset/check.md': `---\n'${name}': minor\n---\n\nA change.\n` });
  await sh('node_modules/.bin/changeset version', dir);
  expect((await sh(`git diff --name-only -- '*package.json'`, dir)).trim()).toBe(manifest);
});
