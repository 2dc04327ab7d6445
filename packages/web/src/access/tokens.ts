import { hash, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { describeError, type Logger } from '@chat/api';
import { readKept, writeKept } from '../kept-files.js';

export function newToken(): string {
  return randomBytes(24).toString('base64url');
}

/** Tokens are compared by their hashes, so the time that it takes tells nothing about the right one. */
export function hashOf(token: string): string {
  return hash('sha256', token);
}

/** The owner's generated token, kept in the data folder, so that links and scripts outlive a restart. */
export async function keptToken(dataDir: string, log: Logger): Promise<string> {
  const file = join(dataDir, 'web-token');
  const token = newToken();
  try {
    const kept = (await readKept(file))?.trim();
    if (kept && /^[\w-]{16,512}$/.test(kept)) return kept;
    if (kept !== undefined)
      log.warn(`${file} held no usable token, so it gets a new one. Open the new link.`);
    await writeKept(file, token);
  } catch (error) {
    log.warn(
      `Cannot keep the token in ${file}, so the link changes at each start: ${describeError(error)}. ` +
        'Make the folder writable, or set web.token.',
    );
  }
  return token;
}
