import type { Readable } from 'node:stream';

/** Twice the longest message, so that the limit which people meet is the message's. */
export const LINE_LIMIT = 131_072;

/** What outlasts a restart of the shell, so that `update @chat/shell` loses no line and changes no room. */
export interface Session {
  nick: string;
  room: string;
  /** Lines that were read and have not run yet, and the start of the next one. */
  readonly lines: string[];
  partial: string;
  /** The latest command. The next one waits for it, also if an earlier shell began it. */
  running: Promise<void>;
  /** Whether any line has failed. */
  hasFailed?: boolean;
}

// Updated code shares no module with the old. It does share the stream, and symbols by name.
const SESSION = Symbol.for('@chat/shell/session');

/** The session of whoever types into `input`. A new one begins with `lines`. */
export function sessionOf(input: Readable & { [SESSION]?: Session }, lines: string[]): Session {
  return (input[SESSION] ??= {
    nick: 'shell',
    room: 'main',
    lines,
    partial: '',
    running: Promise.resolve(),
  });
}

/** A source of lines. It adds them to the session's, and tells its reader. */
export interface Input {
  /** Asks for more lines. */
  want(): void;
  /** What to write so that `text` shows without harm to the line being typed. */
  around(text: string): string;
  close(): void;
}

/** Whom an `Input` tells. */
export interface Reader {
  readonly session: Session;
  arrived(): void;
  ended(): void;
}

/** Reads a pipe or a file, one chunk each time that it is asked, so that a fast writer has to wait. */
export function pipedInput(stream: Readable, reader: Reader, prompt?: () => void): Input {
  const { session } = reader;
  const take = (chunk: string): void => {
    stream.pause();
    const lines = (session.partial + chunk).split('\n');
    // Enough of an endless line is kept for it to be refused as too long.
    session.partial = lines.pop()?.slice(0, LINE_LIMIT + 2) ?? '';
    for (const line of lines) session.lines.push(line.replace(/\r$/, ''));
    reader.arrived();
  };
  const end = (): void => {
    if (session.partial) take('\n');
    reader.ended();
  };
  stream.pause().setEncoding('utf8').on('data', take).on('end', end).on('error', end);
  if (!stream.readable) end();
  return {
    want() {
      prompt?.();
      stream.resume();
    },
    around: (text) => text,
    close: () => void stream.pause().off('data', take).off('end', end).off('error', end),
  };
}
