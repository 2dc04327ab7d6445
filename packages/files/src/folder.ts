import { createReadStream, existsSync } from 'node:fs';
import { mkdir, open, readdir, readFile, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { ChatError, describeError, SerialQueue } from '@chat/api';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import { UNKNOWN_TYPE } from './safe-names.js';

const OWNER_ONLY = 0o600;
const PRIVATE_FOLDER = { recursive: true, mode: 0o700 };
const OWN_FILE = /^([\da-f]{32})(\.json)?$/;
const HALF_WRITTEN = /^[\da-f]{32}\.(new|json\.\d+)$/;

const ownerSchema = z.object({
  messageId: z.string(),
  /** Set for an edit, whose files go when its original is deleted. */
  replaces: z.string().optional(),
});

const recordSchema = z.object({
  /** Counts up, so that the oldest file is known whatever the clock did. */
  number: z.number(),
  savedAt: z.number(),
  name: z.string(),
  type: z.string(),
  size: z.number(),
  owners: z.array(ownerSchema),
  /** Known once its message has been heard. */
  room: z.string().optional(),
  /** The journal lacked its message when it was saved, and that has not been heard since. */
  isAwaited: z.literal(true).optional(),
});

/** A message that a file is kept for. */
export type Owner = z.output<typeof ownerSchema>;
export type FileRecord = z.output<typeof recordSchema>;

/**
 * The files on disk. `ID` has the bytes, and `ID.json` the record. Neither is removed for lack of the other. A change shows
 * in `records` at once, and reaches the disk in its turn.
 */
export class Folder {
  /** By id, oldest first. */
  records = new Map<string, FileRecord>();
  readonly #changes = new SerialQueue();
  #isLoaded = false;
  #lastNumber = 0;

  /** Until there is a file, the folder is not even made, and `loaded` is not called. */
  constructor(
    private readonly path: string,
    private readonly loaded: () => void,
  ) {}

  exists(): boolean {
    return existsSync(this.path);
  }

  /** Reads the records once, and removes what a hub that was killed left half written. Also waits for earlier changes. */
  load(): Promise<void> {
    return this.#change(async () => {
      if (this.#isLoaded) return;
      await mkdir(this.path, PRIVATE_FOLDER);
      const ids = new Set<string>();
      const names = new Set(await readdir(this.path));
      for (const name of names) {
        const id = OWN_FILE.exec(name)?.[1];
        if (id ? names.has(`${id}.new`) : HALF_WRITTEN.test(name)) await rm(join(this.path, name));
        else if (id) ids.add(id);
      }
      const records: [string, FileRecord][] = [];
      for (const id of ids) records.push([id, await this.#readRecord(id)]);
      this.records = new Map(records.sort(([, a], [, b]) => a.number - b.number));
      this.#lastNumber = records.at(-1)?.[1].number ?? 0;
      this.#isLoaded = true;
      this.loaded();
    });
  }

  /** Resolves once no change is under way. */
  settled(): Promise<void> {
    return this.#changes.run(() => undefined);
  }

  /** The bytes are a draft until `add`. What `content` throws is passed on as it is. */
  async writeBytes(id: string, content: AsyncIterable<Uint8Array>): Promise<void> {
    await this.#explain(mkdir(this.path, PRIVATE_FOLDER));
    const file = await this.#explain(open(join(this.path, `${id}.new`), 'wx', OWNER_ONLY));
    try {
      for await (const chunk of content) await this.#explain(file.appendFile(chunk));
      await this.#explain(file.datasync());
    } finally {
      await file.close();
    }
  }

  add(id: string, record: Omit<FileRecord, 'number'>): Promise<void> {
    const keepBytes = (): Promise<void> => rename(join(this.path, `${id}.new`), join(this.path, id));
    return this.set(id, { ...record, number: ++this.#lastNumber }, keepBytes);
  }

  set(id: string, record: FileRecord, then?: () => Promise<void>): Promise<void> {
    this.records.set(id, record);
    const path = join(this.path, `${id}.json`);
    return this.#change(() => writeFileAtomic(path, JSON.stringify(record), { mode: OWNER_ONLY }).then(then));
  }

  /** Undefined if the bytes are not there. */
  async sizeOf(id: string): Promise<number | undefined> {
    return (await stat(join(this.path, id)).catch(() => undefined))?.size;
  }

  /** Opens the file each time that it is read, and not before. */
  bytes(id: string): AsyncIterable<Uint8Array> {
    return { [Symbol.asyncIterator]: () => createReadStream(join(this.path, id))[Symbol.asyncIterator]() };
  }

  remove(id: string): Promise<void> {
    this.records.delete(id);
    return this.#change(async () => {
      for (const name of [id, `${id}.new`, `${id}.json`]) await rm(join(this.path, name), { force: true });
    });
  }

  /** Bytes whose record is lost still open, and still count towards the limit. */
  async #readRecord(id: string): Promise<FileRecord> {
    try {
      return recordSchema.parse(JSON.parse(await readFile(join(this.path, `${id}.json`), 'utf8')));
    } catch {
      const size = (await this.sizeOf(id)) ?? 0;
      return { number: 0, savedAt: 0, name: 'file', type: UNKNOWN_TYPE, size, owners: [] };
    }
  }

  #change(work: () => Promise<void>): Promise<void> {
    return this.#explain(this.#changes.run(work));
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
