import { randomUUID } from 'node:crypto';
import { type FileHandle, mkdir, open, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { ChatError, describeError, fileSize } from '@chat/api';
import type { Host } from '../host.js';

/** A message has no more attachments than this. Further files are named in its text. */
const MOST_KEPT = 10;
const MOST_FILES = 100;
/** All requests together hold no more on disk than this many files of the largest size. */
const MOST_AT_ONCE = 20;
const ENDED = 'its request has ended';

/** One file of a request. Once it has a `problem`, its bytes are only counted. */
export class SpooledFile {
  static #heldByAll = 0;
  size = 0;
  #held = 0;
  #handle: Promise<FileHandle> | undefined;

  constructor(
    private readonly folder: string,
    private readonly maxBytes: number,
    public problem: string | undefined,
  ) {}

  async write(bytes: Uint8Array): Promise<void> {
    this.size += bytes.length;
    if (this.size > this.maxBytes) this.problem ??= `it is larger than ${fileSize(this.maxBytes)}`;
    if (SpooledFile.#heldByAll + bytes.length > MOST_AT_ONCE * this.maxBytes)
      this.problem ??= 'too many uploads are under way';
    if (this.problem !== undefined) return;
    this.#held += bytes.length;
    SpooledFile.#heldByAll += bytes.length;
    try {
      await (await (this.#handle ??= openNameless(this.folder))).appendFile(bytes);
    } catch (error) {
      this.problem = describeError(error);
    }
  }

  async *content(): AsyncGenerator<Uint8Array> {
    if (this.#handle) yield* (await this.#handle).createReadStream({ start: 0, autoClose: false });
  }

  async close(): Promise<void> {
    this.problem ??= ENDED;
    SpooledFile.#heldByAll -= this.#held;
    await (await this.#handle)?.close();
  }
}

/** Holds the files of one request on disk, until it is known whether their message may be sent. */
export class Spool {
  readonly files: SpooledFile[] = [];
  readonly maxBytes: number;
  #hasEnded = false;

  private constructor(private readonly host: Pick<Host, 'files' | 'dataDir'>) {
    this.maxBytes = host.files()?.maxBytes ?? 0;
  }

  /** The files are gone when `task` has ended. */
  static async use<T>(host: Pick<Host, 'files' | 'dataDir'>, task: (spool: Spool) => Promise<T>): Promise<T> {
    const spool = new Spool(host);
    try {
      return await task(spool);
    } finally {
      spool.#hasEnded = true;
      await Promise.allSettled(spool.files.map((file) => file.close()));
    }
  }

  add(): SpooledFile {
    if (this.files.length >= MOST_FILES) {
      throw new ChatError(
        'MESSAGE_TOO_LARGE',
        `The post has over ${MOST_FILES} files. Send ${MOST_KEPT} at a time.`,
      );
    }
    const { dataDir = '' } = this.host;
    const file = new SpooledFile(dataDir, this.maxBytes, this.#obstacle());
    this.files.push(file);
    return file;
  }

  #obstacle(): string | undefined {
    if (this.#hasEnded) return ENDED;
    if (!this.host.files() || !this.host.dataDir) return 'the bundle @chat/files is not running';
    return this.files.length >= MOST_KEPT ? `a message has at most ${MOST_KEPT} files` : undefined;
  }
}

/** An open file needs no name, and without one it does not outlive a crash. */
async function openNameless(folder: string): Promise<FileHandle> {
  const path = join(folder, `web-upload-${randomUUID()}`);
  await mkdir(folder, { recursive: true });
  const handle = await open(path, 'w+', 0o600);
  await unlink(path);
  return handle;
}
