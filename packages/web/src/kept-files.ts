import { mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { errorCode } from '@chat/api';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';

/** A file of the data folder. Undefined if there is no such file. */
export async function readKept(path: string): Promise<string | undefined> {
  try {
    return new TextDecoder().decode(await readFile(path));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

/** Reads a list in JSON. `what` names its items in the error. */
export async function readList<T>(path: string, item: z.ZodType<T>, what: string): Promise<T[] | undefined> {
  const json = await readKept(path);
  const { success, data } = z.optional(z.array(item)).safeParse(json && JSON.parse(json));
  if (success) return data;
  throw new Error(`it is not a list of ${what}`);
}

/** Writes a text or a list that only its owner can read. After a crash it is the old file or the new one, whole. */
export async function writeKept(path: string, content: string | readonly object[]): Promise<void> {
  const text = typeof content === 'string' ? content : JSON.stringify(content, undefined, 2);
  await mkdir(dirname(path), { recursive: true });
  await writeFileAtomic(path, `${text}\n`, { mode: 0o600 });
}
