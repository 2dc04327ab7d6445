import { createHash, randomBytes } from 'node:crypto';
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describeError, errorCode, type Logger } from '@chat/api';
import writeFileAtomic from 'write-file-atomic';

export function newToken(): string {
  return randomBytes(24).toString('base64url');
}

/** Tokens are compared by their hashes, so the time that it takes tells nothing about the right one. */
export function hashOf(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

/** The owner's generated token, kept in the data folder, so that links and scripts outlive a restart. */
export async function keptToken(dataDir: string, log: Logger): Promise<string> {
  const file = join(dataDir, 'web-token');
  const token = newToken();
  try {
    const kept = await readFile(file, 'utf8').catch((error: unknown) => {
      if (errorCode(error) !== 'ENOENT') throw error;
    });
    if (kept !== undefined) {
      if (/^[\w-]{16,512}$/.test(kept.trim())) return kept.trim();
      log.warn(`${file} held no usable token, so it gets a new one. Open the new link.`);
    }
    await mkdir(dataDir, { recursive: true });
    await writeFileAtomic(file, `${token}\n`, { mode: 0o600 });
  } catch (error) {
    log.warn(
      `Cannot keep the token in ${file}, so the link changes at each start: ${describeError(error)}. ` +
        'Make the folder writable, or set web.token.',
    );
  }
  return token;
}
