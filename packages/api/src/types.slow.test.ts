import { createRequire } from 'node:module';
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';

test('the compiler infers what ../test/types.fixture.ts expects, and refuses each line that it marks', () => {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const options =
    '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node';
  const cwd = fileURLToPath(new URL('.', import.meta.url));
  const { stdout, status } = spawnSync(
    process.execPath,
    [tsc, ...options.split(' '), '../test/types.fixture.ts'],
    {
      cwd,
      encoding: 'utf8',
    },
  );
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
}, 180_000);
