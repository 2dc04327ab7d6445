import type { IncomingMessage } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { ChatError, describeError, errorCode } from '@chat/api';
import { Busboy } from '@fastify/busboy';
import type { Host } from '../host.js';
import { badRequest, tooLarge } from '../http/refusal.js';
import { type Form, formOf } from './fields.js';
import { Upload } from './upload.js';

/** The most KiB of a body besides its files: room for 64 KiB of text with every character escaped. */
const TEXT_KIB = 512;
/** A file that is too large to keep is still read, for the sake of the text with it, but not without end. */
const UPLOAD_MIB = 512;
const MOST_PARTS = 1_000;
/** A message has no more attachments than this. Further files are named in its text. */
const MOST_KEPT = 10;
export const MOST_FILES = 100;
/** While the bodies under way hold this much together, only short ones are taken. */
const HELD = { most: 64 * 1024 * 1024, short: 16 * 1024 };
let heldByAll = 0;

export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** The body of a request, or a WebSocket's frame, and the files that have been read from it. */
export class Body {
  readonly uploads: Upload[] = [];
  #hasEnded = false;

  constructor(
    readonly host: Host,
    readonly chunks: Chunks,
    readonly type = '',
  ) {}

  static of(request: IncomingMessage, host: Host): Body {
    const mostMiB = Math.max(UPLOAD_MIB, (2 * (host.files?.current?.maxBytes ?? 0)) / 2 ** 20);
    return new Body(host, chunksOf(request, mostMiB), request.headers['content-type']);
  }

  get isMultipart(): boolean {
    return /^multipart\/form-data/i.test(this.type);
  }

  /** Its files are gone when `task` has ended. */
  async use<T>(task: (body: Body) => Promise<T>): Promise<T> {
    try {
      return await task(this);
    } finally {
      this.#hasEnded = true;
      for (const upload of this.uploads) await upload.close().catch(() => undefined);
    }
  }

  addUpload(): Upload {
    if (this.#hasEnded || this.uploads.length >= MOST_FILES) throw tooLarge(MOST_FILES, 'files');
    const files = this.host.files?.current;
    const upload = new Upload(this.host, files?.maxBytes ?? 0);
    if (!files) upload.problem = 'the bundle @chat/files is not running';
    if (this.uploads.push(upload) > MOST_KEPT) upload.problem ??= `a message has at most ${MOST_KEPT} files`;
    return upload;
  }

  /** Reads it as text, or what `chunks` leave of it. */
  async text(chunks = this.chunks, mostKiB = TEXT_KIB): Promise<string> {
    // Not a list of the chunks: each takes far more memory than its bytes, and a client may send one byte at a time.
    let whole = Buffer.alloc(0);
    let bytes = 0;
    try {
      for await (const chunk of chunks) {
        heldByAll += chunk.length;
        if ((bytes += chunk.length) > mostKiB * 1024) throw tooMuchText(mostKiB);
        if (bytes > HELD.short && heldByAll > HELD.most)
          throw new ChatError('BUSY', 'Too many long bodies are under way. Try again in a moment.');
        if (bytes > whole.length) whole = Buffer.concat([whole], Math.min(2 * bytes, mostKiB * 1024));
        chunk.copy(whole, bytes - chunk.length);
      }
    } finally {
      heldByAll -= bytes;
    }
    const [, charset = 'UTF-8'] = /;\s*charset="?([\w-]+)/i.exec(this.type) ?? [];
    try {
      return new TextDecoder(charset, { fatal: true }).decode(whole.subarray(0, bytes));
    } catch {
      throw badRequest(`The body is not text in ${charset}. Send uncompressed UTF-8.`);
    }
  }

  /** Reads what a browser's form or `curl -F` sends. */
  async multipart(): Promise<Form> {
    const fields: [name: string, value: string][] = [];
    let characters = 0;
    let writing = Promise.resolve();
    try {
      const limits = { fieldSize: TEXT_KIB * 1024, parts: MOST_PARTS };
      const parser = new Busboy({ headers: { 'content-type': this.type }, limits });
      parser.on('partsLimit', () => parser.destroy(tooLarge(MOST_PARTS, 'fields')));
      parser.on('field', (name, value) => {
        characters += name.length + value.length + 1;
        if (characters > limits.fieldSize) parser.destroy(tooMuchText(TEXT_KIB));
        else fields.push([name, value]);
      });
      parser.on('file', (_, stream, name, _encoding, type) => {
        // The parser reports a broken body itself.
        stream.on('error', () => undefined);
        const write = async (): Promise<void> => {
          const upload = this.addUpload();
          upload.described = { name, type };
          for await (const chunk of stream as AsyncIterable<Buffer>) await upload.write(chunk);
        };
        writing = writing.then(write).catch((error: unknown) => void parser.destroy(error as Error));
      });
      await pipeline(this.chunks, parser);
      await writing;
    } catch (error) {
      if (['MESSAGE_TOO_LARGE', 'CLOSED'].includes(errorCode(error) ?? '')) throw error;
      throw badRequest(`The body is not a multipart form: ${describeError(error)}.`);
    }
    return formOf(fields);
  }
}

/** If reading stops early, the rest is thrown away, and the client still gets its answer. */
async function* chunksOf(request: IncomingMessage, mostMiB: number): AsyncGenerator<Buffer> {
  let bytes = 0;
  try {
    if (Number(request.headers['content-length']) > mostMiB * 2 ** 20) throw tooLarge(mostMiB, 'MiB');
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((bytes += chunk.length) > mostMiB * 2 ** 20) throw tooLarge(mostMiB, 'MiB');
      yield chunk;
    }
  } catch (error) {
    throw request.destroyed ? new ChatError('CLOSED', 'The client has gone.') : error;
  } finally {
    request.resume();
  }
}

function tooMuchText(mostKiB: number): ChatError {
  return tooLarge(mostKiB, 'KiB besides its files');
}
