import { randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ChatError, describeError } from '@chat/api';
import { z } from 'zod';

const OWNER_ONLY = 0o600;
const OWN_FILE = /^([\da-f]{32})(\.json|\.new)?$/;

const ownerSchema = z.object({
  messageId: z.string(),
  /** Set for an edit, whose files go when its original is deleted. */
  replaces: z.string().optional(),
  /** The history has had it, so if it is missing there now, it is gone and not still to come. */
  wasStored: z.boolean().optional(),
});

const recordSchema = z.object({
  /** Counts up, so that the oldest file is known whatever the clock did. */
  number: z.number(),
  savedAt: z.number(),
  name: z.string(),
  type: z.string(),
  size: z.number(),
  owners: z.array(ownerSchema),
});

/** A message that a file is kept for. */
export type Owner = z.output<typeof ownerSchema>;
export type FileRecord = z.output<typeof recordSchema>;

export function newId(): string {
  return randomBytes(16).toString('hex');
}

/** The files on disk. `ID` has the bytes, and `ID.json`, which is written last and removed first, has the record. */
export class Folder {
  constructor(private readonly path: string) {}

  /** The whole files, oldest first. Removes what a hub that was killed left half done. */
  async load(): Promise<Map<string, FileRecord>> {
    await this.#explain(mkdir(this.path, { recursive: true, mode: 0o700 }));
    const names = new Set(await this.#explain(readdir(this.path)));
    const whole: [string, FileRecord][] = [];
    for (const id of new Set([...names].flatMap((name) => OWN_FILE.exec(name)?.[1] ?? []))) {
      const record = names.has(id) && names.has(`${id}.json`) ? await this.#readRecord(id) : undefined;
      if (record) whole.push([id, record]);
      else await this.remove(id);
    }
    return new Map(whole.sort(([, a], [, b]) => a.number - b.number));
  }

  /** What `content` throws is passed on as it is. */
  async writeBytes(id: string, content: AsyncIterable<Uint8Array>): Promise<void> {
    await this.#explain(mkdir(this.path, { recursive: true, mode: 0o700 }));
    const file = await this.#explain(open(join(this.path, id), 'wx', OWNER_ONLY));
    try {
      for await (const chunk of content) await this.#explain(file.appendFile(chunk));
      await this.#explain(file.datasync());
    } finally {
      await file.close();
    }
  }

  async writeRecord(id: string, record: FileRecord): Promise<void> {
    const draft = join(this.path, `${id}.new`);
    await this.#explain(writeFile(draft, JSON.stringify(record), { mode: OWNER_ONLY, flush: true }));
    await this.#explain(rename(draft, join(this.path, `${id}.json`)));
  }

  /** Opens the file each time that it is read, and not before. */
  bytes(id: string): AsyncIterable<Uint8Array> {
    return { [Symbol.asyncIterator]: () => createReadStream(join(this.path, id))[Symbol.asyncIterator]() };
  }

  async remove(id: string): Promise<void> {
    for (const name of [`${id}.json`, `${id}.new`, id])
      await this.#explain(rm(join(this.path, name), { force: true }));
  }

  async #readRecord(id: string): Promise<FileRecord | undefined> {
    const json = await this.#explain(readFile(join(this.path, `${id}.json`), 'utf8'));
    try {
      return recordSchema.parse(JSON.parse(json));
    } catch {
      return undefined;
    }
  }

  #explain<T>(work: Promise<T>): Promise<T> {
    return work.catch((error: unknown) => {
      // A file's id is its password, and Node's message has the path.
      const reason = describeError(error).replace(/, \w+ '.*/s, '');
      throw new ChatError(
        'FILES_UNAVAILABLE',
        `${this.path} cannot be used (${reason}). Check that its disk has space and that the folder is writable.`,
      );
    });
  }
}
