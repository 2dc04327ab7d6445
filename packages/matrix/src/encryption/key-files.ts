import { mkdir, open, readdir, readFile, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { errorCode } from '@chat/api';
import { derivedId } from '@chat/api/channel';
import writeFileAtomic from 'write-file-atomic';
import type { Account } from '../login.js';

/** The identity is the account's. It is kept apart, so that it can sign another device when one is lost. */
export interface KeyFiles {
  readonly device: string;
  readonly identity: string;
}

export function keyFilesOf(dataDir: string, { userId, deviceId }: Account): KeyFiles {
  const folder = join(dataDir, 'matrix', derivedId(userId));
  return {
    device: join(folder, `${encodeURIComponent(deviceId)}.keys`),
    identity: join(folder, 'identity.json'),
  };
}

/** Undefined if there is no such file. It also removes the halves of it that a crash has left. */
export async function readPrivate(path: string): Promise<Buffer | undefined> {
  try {
    const halves = (await readdir(dirname(path))).filter((name) => name.startsWith(`${basename(path)}.`));
    for (const name of halves) if (/\.\d+$/.test(name)) await rm(join(dirname(path), name), { force: true });
    return await readFile(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** Replaces a file that only its owner may read, in one step that also survives a power cut. */
export async function writePrivate(path: string, content: Buffer | string): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeFileAtomic(path, content, { mode: 0o600 });
  if (process.platform === 'win32') return;
  const folder = await open(dirname(path));
  await folder.sync().finally(() => folder.close());
}
