import { mkdir, open, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { ChatError, describeError } from '@chat/api';
import type { OutputFile } from './cfg.js';

/** The names in the folder that are in the way. The hub reads `Web.cfg` as it does `web.cfg`. */
export async function existingOf(files: readonly OutputFile[], folder: string): Promise<string[]> {
  const wanted = new Set(files.map(({ name }) => name.toLowerCase()));
  // If the folder is there but cannot be read, the writing fails and says why.
  const present = await readdir(folder).catch(() => []);
  return present.filter((name) => wanted.has(name.toLowerCase()));
}

/** Creates all the files, for their owner only, or none. */
export async function writeAll(files: readonly OutputFile[], folder: string): Promise<void> {
  const created: string[] = [];
  try {
    await mkdir(folder, { recursive: true });
    for (const { name, text } of files) {
      const file = await open(join(folder, name), 'wx', 0o600);
      created.push(name);
      await file.writeFile(text).finally(() => file.close());
    }
  } catch (error) {
    await Promise.all(created.map((name) => rm(join(folder, name))));
    throw new ChatError(
      'MIGRATION_NOT_WRITTEN',
      `Nothing was written: ${describeError(error)}. Mend that, or choose another folder with --etc.`,
    );
  }
}
