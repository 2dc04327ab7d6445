import type { Readable } from 'node:stream';

// Updated code shares no module with the old. It does share the stream, and symbols by name.
const SESSION = Symbol.for('@chat/shell/session');

/** What outlasts a restart of the shell, so that `update @chat/shell` loses no line and changes no room. */
export class Session {
  nick = 'shell';
  room = 'main';
  /** The start of the line that is being read. */
  partial = '';
  /** The latest command. The next one waits for it, also if an earlier shell began it. */
  running = Promise.resolve();
  /** Whether any line has failed. */
  hasFailed = false;
  hasEnded = false;
  /** Tells the shell that there are new lines. */
  wake = (): void => undefined;

  /** `lines` were read and have not run yet. */
  private constructor(readonly lines: string[]) {}

  /** The session of whoever types into `input`. A new one begins with `lines`. */
  static of(input: Readable & { [SESSION]?: Session }, lines: string[]): Session {
    return (input[SESSION] ??= new Session(lines));
  }

  readonly end = (): void => {
    this.hasEnded = true;
    this.wake();
  };
}
