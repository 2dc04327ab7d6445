import { createMessage } from '@chat/api';
import { later, tempDir } from '@chat/rig';
import { retentionSchema } from './config.js';
import { openStore } from './store.js';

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
