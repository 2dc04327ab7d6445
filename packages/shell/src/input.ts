import type { Readable } from 'node:stream';
import type { Session } from './session.js';

/** Twice the longest message, so that the limit which people meet is the message's. */
export const LINE_LIMIT = 131_072;

/** A source of lines, which it adds to a session. */
export interface Input {
  /** Asks for more lines. */
  want(): void;
  close(): void;
}

/** Reads a pipe or a file, one chunk each time that it is asked, so that a fast writer has to wait. */
export function pipedInput(stream: Readable, session: Session): Input {
  const take = (chunk: string): void => {
    stream.pause();
    const lines = (session.partial + chunk).split('\n');
    // Enough of an endless line is kept for it to be refused as too long.
    session.partial = lines.pop()?.slice(0, LINE_LIMIT + 2) ?? '';
    for (const line of lines) session.lines.push(line.replace(/\r$/, ''));
    session.wake();
  };
  const end = (): void => {
    if (session.partial) take('\n');
    session.end();
  };
  stream.pause().setEncoding('utf8').on('data', take).on('end', end).on('error', end);
  if (!stream.readable) end();
  return {
    want: () => void stream.resume(),
    close: () => void stream.pause().off('data', take).off('end', end).off('error', end),
  };
}
