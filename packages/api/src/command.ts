import { defineService } from './service.js';

/** A shell command. It is typed `scope:name`, or `name` while that is unique. */
export interface Command {
  readonly scope: string;
  readonly name: string;
  /** Its arguments, for `help`: `PID KEY=VALUE…`. */
  readonly usage?: string;
  readonly summary: string;
  /** `rest` is the rest of the line as typed. What is printed stays text; an error is shown as one message. */
  run(rest: string, print: (text: string) => void): void | Promise<void>;
  /** Candidates for the word being typed, given the arguments before it. The shell filters them. */
  complete?(before: readonly string[]): readonly string[];
}

export const Command = defineService<Command>('Command');

/** Owns the terminal. While one is provided, the host shows its warnings and announcements through it. */
export interface Terminal {
  print(text: string, tone: 'info' | 'warn' | 'error'): void;
}

export const Terminal = defineService<Terminal>('Terminal');
