import { randomUUID } from 'node:crypto';
import { type FileHandle, mkdir, open, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { type Attachment, describeError, fileSize } from '@chat/api';
import { lookup } from 'mrmime';
import type { Host } from '../host.js';

/** The problem of a file that a client has named and not sent. */
export const NO_DATA = 'it came without Data';
/** All requests together hold no more on disk than this many files of the largest size. */
const MOST_AT_ONCE = 20;
const UNKNOWN_TYPE = 'application/octet-stream';
let heldByAll = 0;

/** A file of a post, held on disk until its message may be sent. Once it has a `problem`, its bytes are only counted. */
export class Upload {
  size = 0;
  /** What the client says that it is. */
  described: { readonly name?: string | undefined; readonly type?: string } = {};
  #held = 0;
  #handle: Promise<FileHandle> | undefined;

  constructor(
    private readonly host: Host,
    private readonly maxBytes: number,
    /** Its sender is told this. */
    public problem?: string,
  ) {}

  /** Without folders or control characters. A long name keeps its end, which says what it is. */
  get name(): string {
    const last = this.described.name?.slice(-120).split(/[/\\]/).at(-1) ?? '';
    return last.replace(/\p{Cc}/gu, '').trim() || 'file';
  }

  /** How the text of its message names it, if it was not stored. */
  get mention(): string {
    return this.problem === NO_DATA ? `[${this.name}]` : `[${this.name}, ${fileSize(this.size)}]`;
  }

  /** What its sender is told, if it was not stored. */
  get warning(): string | undefined {
    return this.problem && `${this.name} was not sent, only its name: ${this.problem}.`;
  }

  async write(bytes: Uint8Array): Promise<void> {
    const { maxBytes } = this;
    if ((this.size += bytes.length) > maxBytes)
      this.problem ??= `the hub keeps files of up to ${Number((maxBytes / 2 ** 20).toPrecision(6))} MiB`;
    if (heldByAll + bytes.length > MOST_AT_ONCE * maxBytes) this.problem ??= 'too many uploads are under way';
    if (this.problem) return;
    this.#held += bytes.length;
    heldByAll += bytes.length;
    this.#handle ??= openNameless(this.host.hub?.dataDir ?? '');
    await this.#handle
      .then((handle) => handle.appendFile(bytes))
      .catch((error: unknown) => this.#fail(error));
  }

  async *content(): AsyncGenerator<Uint8Array> {
    if (this.#handle) yield* (await this.#handle).createReadStream({ start: 0, autoClose: false });
  }

  /** Stores it for a message that is about to be sent. It never fails, as the text must pass in any case. */
  async store(messageId: string, isHidden: boolean): Promise<Attachment | undefined> {
    if (this.problem) return undefined;
    const { name, described } = this;
    // Matterbridge's clients give no type, and other networks need one to show a picture as a picture.
    const said = /^[\w.+-]{1,100}\/[\w.+-]{1,100}$/.exec(described.type ?? '')?.[0] ?? UNKNOWN_TYPE;
    const type = said === UNKNOWN_TYPE ? (lookup(name) ?? said) : said;
    try {
      const saved = await this.host.files?.current?.save({ name, type, content: this.content() }, [
        messageId,
      ]);
      if (!saved) throw new Error('the bundle @chat/files has stopped');
      // The name is how senders that were written for Discord say it.
      return isHidden || name.startsWith('SPOILER_') ? { ...saved, spoiler: true } : saved;
    } catch (error) {
      return this.#fail(error);
    }
  }

  async close(): Promise<void> {
    this.problem ??= 'its request has ended';
    heldByAll -= this.#held;
    await (await this.#handle)?.close();
  }

  /** The error may name a path, so only the log gets it. */
  #fail(error: unknown): undefined {
    this.problem = 'the hub could not store it';
    this.host.log?.warn(`An upload could not be stored: ${describeError(error)}`);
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
