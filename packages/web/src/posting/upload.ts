import { randomUUID } from 'node:crypto';
import { type FileHandle, mkdir, open, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { describeError } from '@chat/api';
import type { Host } from '../host.js';
import { tooLarge } from './fields.js';

type Place = Pick<Host, 'files' | 'dataDir' | 'log'>;

/** A message has no more attachments than this. Further files are named in its text. */
const MOST_KEPT = 10;
export const MOST_FILES = 100;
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
    private readonly host: Place,
    private readonly maxBytes: number,
    /** Its sender is told this. */
    public problem: string | undefined,
  ) {}

  async write(bytes: Uint8Array): Promise<void> {
    this.size += bytes.length;
    if (this.size > this.maxBytes)
      this.problem ??= `the hub keeps files of up to ${Number((this.maxBytes / 2 ** 20).toPrecision(6))} MiB`;
    if (SpooledFile.#heldByAll + bytes.length > MOST_AT_ONCE * this.maxBytes)
      this.problem ??= 'too many uploads are under way';
    if (this.problem !== undefined) return;
    this.#held += bytes.length;
    SpooledFile.#heldByAll += bytes.length;
    try {
      await (await (this.#handle ??= openNameless(this.host.dataDir ?? ''))).appendFile(bytes);
    } catch (error) {
      this.fail(error);
    }
  }

  /** The error may name a path, so only the log gets it. */
  fail(error: unknown): void {
    this.problem = 'the hub could not store it';
    this.host.log?.warn(`An upload could not be stored: ${describeError(error)}`);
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

  private constructor(private readonly host: Place) {
    this.maxBytes = host.files()?.maxBytes ?? 0;
  }

  /** The files are gone when `task` has ended. */
  static async use<T>(host: Place, task: (spool: Spool) => Promise<T>): Promise<T> {
    const spool = new Spool(host);
    try {
      return await task(spool);
    } finally {
      spool.#hasEnded = true;
      await Promise.allSettled(spool.files.map((file) => file.close()));
    }
  }

  add(): SpooledFile {
    if (this.files.length >= MOST_FILES) throw tooLarge(MOST_FILES, 'files');
    const file = new SpooledFile(this.host, this.maxBytes, this.#obstacle());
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
