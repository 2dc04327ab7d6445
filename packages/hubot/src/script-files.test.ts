import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, jest, test } from '@jest/globals';
import { watchScripts } from './script-files.js';

const folder = mkdtempSync(join(tmpdir(), 'scripts-'));
afterAll(() => rmSync(folder, { recursive: true }));
jest.useFakeTimers();

function write(path, text) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

test.each([
  ['a new script', 1, () => write('a.js', 'one')],
  ['a new file for scripts to import', 1, () => write('lib/deep/b.mjs', 'one')],
  ['an edit', 1, () => write('lib/deep/b.mjs', 'another')],
  ['a removal', 1, () => rmSync(join(folder, 'a.js'))],
  ['an installed package', 1, () => write('node_modules/.package-lock.json', '{}')],
  ["a script's data", 0, () => write('data/scores.json', '{}')],
  ["an editor's files", 0, () => ['.#a.js', 'a.js~'].forEach((name) => write(name, ''))],
])('%s causes %i reloads, once the files rest', async (_, reloads, change) => {
  const changed = jest.fn();
  const stop = watchScripts(folder, [], changed);
  change();
  await jest.advanceTimersToNextTimerAsync();
  expect(changed).not.toHaveBeenCalled();
  await jest.advanceTimersToNextTimerAsync(5);
  stop();
  expect(changed).toHaveBeenCalledTimes(reloads);
});
