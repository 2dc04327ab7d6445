import { defineService } from './service.js';

/** Who typed a command. Several shells can be attached to one hub, each from a folder of its own. */
export interface Caller {
  /** The room that they send to. */
  readonly room: string;
  /** The folder that their relative paths start from. */
  readonly cwd: string;
  /** The arguments, if the system's shell has split them already, as in `chat-all shell install "my bot"`. */
  readonly words?: readonly string[] | undefined;
}

/** A shell command. It is typed `scope:name`, or `name` while that is unique. */
export interface Command {
  readonly scope: string;
  readonly name: string;
  /** Its arguments, for `help`: `PID KEY=VALUE…`. */
  readonly usage?: string;
  readonly summary: string;
  /** `rest` is the rest of the line as typed. What is printed stays text; an error is shown as one message. */
  run(rest: string, print: (text: string) => void, caller: Caller): void | Promise<void>;
  /** Candidates for the word being typed, given the arguments before it. The shell filters them. */
  complete?(before: readonly string[], word: string, caller: Caller): readonly string[];
}

export const Command = defineService<Command>('Command');

/** A shell that somebody reads. The host shows its warnings and announcements through each one that is provided. */
export interface Terminal {
  print(text: string, tone: 'info' | 'warn' | 'error'): void;
}

export const Terminal = defineService<Terminal>('Terminal');
