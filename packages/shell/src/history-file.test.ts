import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '@chat/rig';
import { expect, jest, test } from '@jest/globals';
import { HistoryFile } from './history-file.js';

const logger = () => ({ error: jest.fn(), warn: jest.fn(), info: jest.fn(), debug: jest.fn() });

test('keeps the newest 1,000 lines of bounded length, for its owner only', () => {
  const path = join(tempDir(), 'history');
  writeFileSync(path, Array.from({ length: 1_500 }, (_, n) => `old ${n}\x1b[2J\n`).join(''), { mode: 0o644 });
  const file = new HistoryFile(path, logger(), () => 'store');
  for (const line of ['new', 'new', 'x'.repeat(5_000)]) file.add(line);
  const lines = readFileSync(path, 'utf8').trimEnd().split('\n');
  expect([lines.length, lines[0], ...lines.slice(-2)]).toEqual([1_000, 'old 501', 'old 1499', 'new']);
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test('warns once if it cannot be written', () => {
  const notAFolder = join(tempDir(), 'file');
  writeFileSync(notAFolder, '');
  const log = logger();
  const file = new HistoryFile(join(notAFolder, 'history'), log, () => 'store');
  file.add('one');
  file.add('two');
  expect(log.warn.mock.calls).toEqual([[expect.stringContaining('history is not saved')]]);
});
