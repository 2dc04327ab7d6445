import type { IncomingMessage } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { ChatError, describeError, errorCode } from '@chat/api';
import { Busboy } from '@fastify/busboy';
import { type Form, formOf, tooLarge } from './fields.js';
import type { Spool, SpooledFile } from './spool.js';

/** The most bytes of a body besides its files: room for 64 KiB of text with every character escaped. */
export const BODY_LIMIT = 512 * 1024;
/** A file that is too large to keep is still read, for the sake of the text with it, but not without end. */
const UPLOAD_LIMIT = 512 * 1024 * 1024;
const MOST_PARTS = 1_000;
/** While the bodies under way hold this much together, only short ones are taken. */
const HELD = { most: 64 * 1024 * 1024, short: 16 * 1024 };
let heldByAll = 0;

/** A file that came with a post. */
export interface Upload {
  readonly name: string | undefined;
  /** What the client says that it is. */
  readonly type?: string;
  /** Undefined if the client named a file and did not send it. */
  readonly file: SpooledFile | undefined;
}

/** A request's body. If reading stops early, the rest is thrown away, and the client still gets its answer. */
export async function* chunksOf(request: IncomingMessage, { maxBytes }: Spool): AsyncGenerator<Buffer> {
  const limit = Math.max(UPLOAD_LIMIT, 2 * maxBytes);
  const mebibytes = limit / 2 ** 20;
  let bytes = 0;
  try {
    if (Number(request.headers['content-length']) > limit) throw tooLarge(mebibytes, 'MiB');
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((bytes += chunk.length) > limit) throw tooLarge(mebibytes, 'MiB');
      yield chunk;
    }
  } catch (error) {
    throw request.destroyed ? new ChatError('CLOSED', 'The client has gone.') : error;
  } finally {
    request.resume();
  }
}

export async function readText(
  chunks: AsyncIterable<Buffer>,
  contentType: string,
  limit = BODY_LIMIT,
): Promise<string> {
  // Not a list of the chunks: each takes far more memory than its bytes, and a client may send one byte at a time.
  let body = Buffer.alloc(0);
  let bytes = 0;
  try {
    for await (const chunk of chunks) {
      heldByAll += chunk.length;
      if ((bytes += chunk.length) > limit) throw tooMuchText(limit);
      if (bytes > HELD.short && heldByAll > HELD.most)
        throw new ChatError('BUSY', 'Too many long bodies are under way. Try again in a moment.');
      if (bytes > body.length) body = Buffer.concat([body], Math.min(2 * bytes, limit));
      chunk.copy(body, bytes - chunk.length);
    }
  } finally {
    heldByAll -= bytes;
  }
  const [, charset = 'UTF-8'] = /;\s*charset="?([\w-]+)/i.exec(contentType) ?? [];
  try {
    return new TextDecoder(charset, { fatal: true }).decode(body.subarray(0, bytes));
  } catch {
    throw new ChatError('INVALID_REQUEST', `The body is not text in ${charset}. Send uncompressed UTF-8.`);
  }
}

export function isMultipart(contentType: string): boolean {
  return /^multipart\/form-data/i.test(contentType);
}

/** Reads what a browser's form or `curl -F` sends. */
export async function readMultipart(
  chunks: AsyncIterable<Buffer>,
  contentType: string,
  spool: Spool,
): Promise<{ fields: Form; uploads: Upload[] }> {
  const fields: [name: string, value: string][] = [];
  const uploads: Upload[] = [];
  let characters = 0;
  let writing = Promise.resolve();
  try {
    const parser = new Busboy({
      headers: { 'content-type': contentType },
      limits: { fieldSize: BODY_LIMIT, parts: MOST_PARTS },
    });
    parser.on('partsLimit', () => parser.destroy(tooLarge(MOST_PARTS, 'fields')));
    parser.on('field', (name, value) => {
      if ((characters += name.length + value.length + 1) > BODY_LIMIT)
        parser.destroy(tooMuchText(BODY_LIMIT));
      else fields.push([name, value]);
    });
    parser.on('file', (_, stream, name, _encoding, type) => {
      // The parser reports a broken body itself.
      stream.on('error', () => undefined);
      writing = writing
        .then(async () => {
          const file = spool.add();
          uploads.push({ name, type, file });
          for await (const chunk of stream as AsyncIterable<Buffer>) await file.write(chunk);
        })
        .catch((error: unknown) => void parser.destroy(error as Error));
    });
    await pipeline(chunks, parser);
    await writing;
  } catch (error) {
    if (['MESSAGE_TOO_LARGE', 'CLOSED'].includes(errorCode(error) ?? '')) throw error;
    throw new ChatError('INVALID_REQUEST', `The body is not a multipart form: ${describeError(error)}.`);
  }
  return { fields: formOf(fields), uploads };
}

function tooMuchText(limit: number): ChatError {
  return tooLarge(limit / 1024, 'KiB besides its files');
}
