import type { Readable } from 'node:stream';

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
