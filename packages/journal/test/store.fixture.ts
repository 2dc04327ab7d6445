import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { createMessage } from '@chat/api';
import { later, tempDir } from '@chat/rig';
import { retentionSchema } from '../src/config.js';
import { exportMessages } from '../src/export.js';
import { importMessages } from '../src/import.js';
import { openStore } from '../src/store.js';

export const EVERYTHING = { after: 0, upTo: Number.MAX_SAFE_INTEGER };

export function message(text, fields = {}) {
  return createMessage({ senderId: 'test', sender: 'tester', message: text, ...fields });
}

export function numbered(count, padding = '') {
  return Array.from({ length: count }, (_, index) => message(`m${index + 1}${padding}`));
}

export function texts(messages) {
  return messages.map((each) => each.message.message ?? each.message);
}

/** A journal that is closed after the test. */
export function open(dataDir = tempDir(), limits = {}) {
  const logged = [];
  const write = (text) => void logged.push(text);
  const log = { error: write, warn: write, info: write, debug: write };
  const store = openStore(dataDir, retentionSchema.parse(limits), log);
  later(() => store.close());
  return { ...store, dataDir, logged };
}

/** All that the files of a data folder hold. */
export function bytesIn(dataDir) {
  return readdirSync(dataDir)
    .map((name) => readFileSync(join(dataDir, name), 'latin1'))
    .join('\n');
}

/** The messages in an export of a data folder. */
export async function exported(dataDir, waiting = []) {
  const file = join(tempDir(), 'export.jsonl');
  await exportMessages(
    { dataDir, keptData: async () => [{ waitingDeletions: () => waiting }], progress() {} },
    file,
  );
  return readFileSync(file, 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** Imports messages, and gives the data folder. */
export async function imported(messages, dataDir = tempDir()) {
  const file = join(tempDir(), 'import.jsonl');
  writeFileSync(file, messages.map((each) => JSON.stringify(each)).join('\n'));
  const printing = jest.spyOn(console, 'log').mockImplementation(() => {});
  await importMessages(
    { dataDir, progress() {}, textOf: (input) => input.setEncoding('utf8') },
    file,
  ).finally(() => printing.mockRestore());
  return dataDir;
}
