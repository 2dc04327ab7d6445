import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { Child, codeBlocks, ROOT } from '@chat/rig';

test("the README's example prints what its comments say", async () => {
  const [script] = codeBlocks('packages/runtime/README.md', 'js');
  const cwd = join(ROOT, 'packages/launcher');
  const child = new Child(process.execPath, ['--input-type=module', '-e', script], { cwd });
  await child.exited;
  expect(child.output).toMatch(/^greeter waits for Greeting, which .*\nHello\nGoodbye\n$/);
});
