import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { codeBlocks, ROOT } from '@chat/rig';

test("runs the README's example", () => {
  const [input] = codeBlocks('packages/broker/README.md', 'js');
  // Of the workspace's packages, this one has both the broker and the testkit.
  const options = { input, cwd: join(ROOT, 'bench'), encoding: 'utf8' } as const;
  expect(execFileSync(process.execPath, ['--input-type=module'], options)).toBe('ping pong\n');
});
