import { writeSync } from 'node:fs';
import { errorCode } from '@chat/api';

/** The most that may wait for the reader of one stream. What is written beyond it is skipped. */
const MOST_WAITING_BYTES = 1024 * 1024;
/** A terminal takes only a few kB at once, so one that has just taken some is asked again sooner. */
const RETRY_MS = { reading: 1, stalled: 10 };

type Output = typeof process.stdout | typeof process.stderr;
type Done = (error?: Error | null) => void;

/**
 * Keeps a terminal or a pipe that nobody reads from stopping the hub or filling its memory. It changes the stream
 * itself, as the shell, the log and any bundle's `console.log` all write there.
 */
export function unblock(stream: Output, skipped: (lines: number) => void): void {
  if (stream.isTTY) writeTerminalInPieces(stream);
  const write = stream.write.bind(stream) as (chunk: unknown, ...rest: unknown[]) => boolean;
  let skippedLines: number | undefined;
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
    if (skippedLines === undefined && stream.writableLength < MOST_WAITING_BYTES) {
      stopBlocking(stream);
      return write(chunk, ...rest);
    }
    // Skipping goes on until the reader has caught up, so that there is one gap and not many.
    if (skippedLines === undefined) {
      stream.once('drain', () => {
        const lines = skippedLines ?? 0;
        skippedLines = undefined;
        skipped(lines);
      });
    }
    skippedLines = (skippedLines ?? 0) + Buffer.from(chunk).toString().split('\n').length - 1;
    const done = rest.at(-1);
    if (typeof done === 'function') process.nextTick(done);
    return false;
  };
}

/**
 * Node makes a terminal blocking, and has no public way back. A child process or a login shell that shares a
 * terminal or a pipe may make it blocking again, so this is said before each write. A file has no handle.
 */
function stopBlocking(stream: Output): void {
  (stream as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(false);
}

/** Node's own writing would spin on a full terminal that belongs to another user, as it does after `su`. */
function writeTerminalInPieces(stream: Output): void {
  const send = (bytes: Buffer, done: Done): void => {
    let sent = 0;
    try {
      stopBlocking(stream);
      sent = writeSync(stream.fd, bytes);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') return done(error as Error);
    }
    if (sent === bytes.length) done();
    else setTimeout(send, sent > 0 ? RETRY_MS.reading : RETRY_MS.stalled, bytes.subarray(sent), done);
  };
  stream._write = (chunk: string, encoding, done) => send(Buffer.from(chunk, encoding), done);
  stream._writev = (chunks, done) =>
    send(Buffer.concat(chunks.map(({ chunk, encoding }) => Buffer.from(chunk as string, encoding))), done);
}
