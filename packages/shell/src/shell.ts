import type { Readable, Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  ChatError,
  type ChatMessage,
  type Command,
  describeError,
  maskedMessage,
  plainText,
} from '@chat/api';
import { type ShellCaller, splitLine } from './arguments.js';
import type { Hello } from './attach/frames.js';
import { inColour, noColour, type Paint } from './colour.js';
import { CommandTable } from './command-table.js';
import { basicCommands } from './commands/basic.js';
import { type Link, talkCommands } from './commands/talk.js';
import type { HistoryFile } from './history-file.js';
import { type Input, LINE_LIMIT, pipedInput } from './input.js';
import { continued, messageLine } from './layout.js';
import { editLines, PROMPT } from './line-editor.js';
import { MessageView, type ParentOf } from './message-view.js';
import { Output } from './output.js';
import { Session } from './session.js';

/** Where a shell reads and writes. It prompts if both `input` and `output` are terminals. */
export interface Streams {
  readonly input: Readable & { readonly isTTY?: boolean; ref?(): unknown; unref?(): unknown };
  readonly output: Writable & { readonly isTTY?: boolean };
  /** For errors and warnings while there is no prompt. Default: `output`. */
  readonly errors?: Writable | undefined;
}

/** What a shell gets from the program that runs it. */
export interface ShellHost extends Link {
  /** For a shell that is attached from another process, whose folder and terminal are not this one's. */
  readonly remote?: Hello | undefined;
  /** Every command that can be typed, given the shell's own. */
  readonly commands: (own: readonly Command[]) => readonly Command[];
  readonly parentOf?: ParentOf;
  readonly history?: HistoryFile;
  /** Takes secrets out of messages, and out of the error of a command. */
  readonly mask?: (text: string) => string;
  /** The status is 1 if a line has failed and no prompt showed that: a script has only the status to go by. */
  readonly onExit: (status: number) => void;
}

/** Neither the host nor a command can be made to wait, so past this much unwritten text their lines are left out. */
const MOST_UNWRITTEN = { host: 1024 * 1024, command: 16 * 1024 * 1024 };

/** Reads lines and runs them one after another. It has the commands that need no hub, and is a `Terminal`. */
export class Shell {
  readonly table: CommandTable;
  readonly commands: readonly Command[];
  readonly view: MessageView;
  readonly #session: Session;
  readonly #output: Output;
  readonly #errors: Output;
  readonly #paint: Paint;
  readonly #mode: 'editor' | 'dumb' | 'piped';
  #input: Input | undefined;
  #isClosed = false;

  constructor(
    private readonly streams: Streams,
    private readonly host: ShellHost,
  ) {
    const { id, remote, mask, parentOf } = host;
    const { input, output, errors } = streams;
    const { TERM, NO_COLOR } = remote?.terminal ?? process.env;
    this.#mode = !input.isTTY || !output.isTTY ? 'piped' : TERM === 'dumb' ? 'dumb' : 'editor';
    this.#session = Session.of(input, remote?.words.length ? [remote.words.join(' ')] : []);
    // The hub's own script is waited for. A person, or another process, may be gone for good.
    this.#output = new Output(output, this.#mode !== 'piped' || remote !== undefined);
    this.#errors = errors && this.#mode !== 'editor' ? new Output(errors) : this.#output;
    const paint = (this.#paint = this.#mode === 'editor' && !NO_COLOR ? inColour : noColour);
    const lineOf = (message: ChatMessage, parent?: ChatMessage): string | undefined =>
      messageLine(mask ? maskedMessage(message, mask) : message, this.#session.room, { paint, parent });
    this.view = new MessageView(id, this.#output, lineOf, parentOf);
    this.table = new CommandTable(() => host.commands(this.commands));
    this.commands = [
      ...talkCommands(this.#session, host),
      ...basicCommands(this.table, this.#exit, !!remote),
    ];
  }

  /** Runs until the input ends or the shell is closed. */
  async read(): Promise<void> {
    const session = this.#session;
    await session.running;
    // The pause lets sockets and timers have their turn between the lines of a long script.
    for (await nextTurn(); !this.#isClosed; await nextTurn()) {
      this.#input ??= this.#open();
      const line = session.lines.shift();
      if (line !== undefined) await (session.running = this.#run(line));
      else if (session.hasEnded) this.#exit();
      else {
        if (this.#mode === 'dumb') void this.#output.write(PROMPT);
        this.#input.want();
        await new Promise<void>((resolve) => (session.wake = resolve));
      }
    }
  }

  print(text: string, tone: 'info' | 'warn' | 'error'): void {
    if (tone === 'info') return this.#output.offer(continued(text), MOST_UNWRITTEN.host);
    this.#errors.offer(this.#paint(tone === 'warn' ? 'yellow' : 'red', continued(text)), MOST_UNWRITTEN.host);
  }

  /** It waits for no command, as that may be the one that closes it. */
  close(): Promise<void> {
    this.#stopReading();
    return this.view.close();
  }

  readonly #exit = (): void => {
    if (this.#isClosed) return;
    this.#stopReading();
    // A terminal can be read again after Ctrl-D.
    this.#session.hasEnded = false;
    this.host.onExit(this.#mode === 'piped' && this.#session.hasFailed ? 1 : 0);
  };

  #stopReading(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#input?.close();
    if (this.#input) this.streams.input.unref?.();
    this.#session.wake();
  }

  #open(): Input {
    const { input } = this.streams;
    input.ref?.();
    if (this.#mode !== 'editor') return pipedInput(input, this.#session);
    return editLines(input, this.#output, this.#session, {
      history: this.host.history,
      complete: (line) => this.table.complete(line, this.#caller()),
      interrupt: this.#exit,
      canSuspend: !this.host.remote,
    });
  }

  #caller(): ShellCaller {
    const { cwd = process.cwd(), words: [name = '', ...rest] = [] } = this.host.remote ?? {};
    // A whole line may also be given as one argument.
    const words = /^\S+$/.test(name) ? rest : undefined;
    return { room: this.#session.room, cwd, words, columns: this.#output.stream.columns };
  }

  async #run(line: string): Promise<void> {
    try {
      if (line.length > LINE_LIMIT)
        throw new ChatError('LINE_TOO_LONG', 'A line of more than 128 KiB was not run. Shorten it.');
      const [word, rest] = splitLine(line);
      // Bundles in plain JavaScript print numbers too.
      const print = (text: unknown = ''): void =>
        this.#output.offer(plainText(String(text)), MOST_UNWRITTEN.command);
      if (word) await this.table.find(word).run(rest, print, this.#caller());
    } catch (error) {
      this.#session.hasFailed = true;
      this.print(this.host.mask?.(describeError(error)) ?? describeError(error), 'error');
    }
    await Promise.all([this.#output.flushed, this.#errors.flushed]);
  }
}
