import type { Readable, Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ChatError, describeError, plainText, type Terminal } from '@chat/api';
import { type ShellCaller, splitLine } from './arguments.js';
import type { Hello } from './attach/frames.js';
import { inColour, noColour, type Paint } from './colour.js';
import type { CommandTable } from './command-table.js';
import { type Input, LINE_LIMIT, pipedInput, type Reader, type Session, sessionOf } from './input.js';
import { continued, wordWrapped } from './layout.js';
import { LineEditor, type LineHistory, PROMPT } from './line-editor.js';
import { Output } from './output.js';

/** Where a shell reads and writes. It prompts if both `input` and `output` are terminals. */
export interface Streams {
  readonly input: Readable & { readonly isTTY?: boolean; ref?(): unknown; unref?(): unknown };
  readonly output: Writable & { readonly isTTY?: boolean };
  /** For errors and warnings while there is no prompt. Default: `output`. */
  readonly errors?: Writable | undefined;
}

/** What a console gets from the program that runs it. */
export interface ConsoleHost {
  /** For a shell that is attached from another process, whose folder and terminal are not this one's. */
  readonly remote?: Hello | undefined;
  /** Takes secrets out of messages, and out of the error of a command. */
  readonly mask?: (text: string) => string;
  /** The status is 1 if a line has failed and no prompt showed that: a script has only the status to go by. */
  readonly onExit: (status: number) => void;
}

/** Neither the host nor a command can be made to wait, so past this much unwritten text their lines are left out. */
const MOST_UNWRITTEN = { host: 1024 * 1024, command: 16 * 1024 * 1024 };

/** Reads lines, runs them one after another, and is the only one who writes to the terminal. */
export class Console implements Terminal {
  readonly session: Session;
  readonly output: Output;
  readonly paint: Paint;
  readonly #errors: Output;
  readonly #mode: 'editor' | 'dumb' | 'piped';
  #input: Input | undefined;
  #wake: (() => void) | undefined;
  #hasEnded = false;
  #isClosed = false;
  #leftOut = 0;

  constructor(
    private readonly streams: Streams,
    private readonly commands: CommandTable,
    private readonly host: ConsoleHost,
  ) {
    const { remote } = host;
    const { input, output, errors } = streams;
    const { TERM, NO_COLOR } = remote?.terminal ?? process.env;
    this.#mode = !input.isTTY || !output.isTTY ? 'piped' : TERM === 'dumb' ? 'dumb' : 'editor';
    this.session = sessionOf(input, remote?.words.length ? [remote.words.join(' ')] : []);
    // The hub's own script is waited for. A person, or another process, may be gone for good.
    this.output = new Output(output, this.#mode !== 'piped' || remote !== undefined);
    this.#errors = errors && this.#mode !== 'editor' ? new Output(errors) : this.output;
    this.paint = this.#mode === 'editor' && !NO_COLOR ? inColour : noColour;
  }

  /** Runs until the input ends or the console is closed. */
  async read(openHistory?: () => LineHistory): Promise<void> {
    const { session } = this;
    await session.running;
    // The pause lets sockets and timers have their turn between the lines of a long script.
    for (await nextTurn(); !this.#isClosed; await nextTurn()) {
      this.#input ??= this.#open(openHistory);
      const line = session.lines.shift();
      if (line !== undefined) {
        await (session.running = this.#run(line));
      } else if (this.#hasEnded) {
        this.exit();
      } else {
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
          this.#input?.want();
        });
      }
    }
  }

  /** Writes a line that is safe already. Resolves to whether the output took it. */
  write(line: string, output = this.output): Promise<boolean> {
    const text = `${output.columns ? wordWrapped(line, output.columns) : line}\n`;
    return output.write(this.#input?.around(text) ?? text);
  }

  print(text: string, tone: 'info' | 'warn' | 'error'): void {
    const output = tone === 'info' ? this.output : this.#errors;
    const line = continued(text);
    const painted = tone === 'info' ? line : this.paint(tone === 'warn' ? 'yellow' : 'red', line);
    this.#writeWithin(MOST_UNWRITTEN.host, painted, output);
  }

  exit(): void {
    if (this.#isClosed) return;
    this.close();
    this.host.onExit(this.#mode === 'piped' && this.session.hasFailed ? 1 : 0);
  }

  /** Stops reading and restores the terminal. It waits for no command, as that may be the one that closes it. */
  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#input?.close();
    if (this.#input) this.streams.input.unref?.();
    this.#wake?.();
  }

  #open(openHistory: (() => LineHistory) | undefined): Input {
    const { commands, output, session, host } = this;
    const { input } = this.streams;
    const reader: Reader = {
      session,
      arrived: () => this.#wake?.(),
      ended: () => {
        this.#hasEnded = true;
        this.#wake?.();
      },
    };
    input.ref?.();
    if (this.#mode === 'piped') return pipedInput(input, reader);
    if (this.#mode === 'dumb') return pipedInput(input, reader, () => void output.write(PROMPT));
    return new LineEditor({
      ...reader,
      input,
      output,
      history: openHistory?.(),
      complete: (line) => commands.complete(line, this.#caller()),
      interrupt: () => this.exit(),
      canSuspend: !host.remote,
    });
  }

  #caller(): ShellCaller {
    const [name = '', ...words] = this.host.remote?.words ?? [];
    return {
      room: this.session.room,
      cwd: this.host.remote?.cwd ?? process.cwd(),
      // A whole line may also be given as one argument.
      words: /^\S+$/.test(name) ? words : undefined,
      columns: this.output.columns,
    };
  }

  #writeWithin(limit: number, line: string, output: Output): void {
    if (output.stream.writableLength <= limit) {
      this.#tellLeftOut(output);
      void this.write(line, output);
    } else if (this.#leftOut++ === 0) {
      void output.flushed.then(() => this.#tellLeftOut(output));
    }
  }

  #tellLeftOut(output: Output): void {
    if (this.#leftOut === 0) return;
    void this.write(`${this.#leftOut} lines were left out while nothing was read; see "log:tail".`, output);
    this.#leftOut = 0;
  }

  async #run(line: string): Promise<void> {
    try {
      if (line.length > LINE_LIMIT) {
        throw new ChatError('LINE_TOO_LONG', 'A line of more than 128 KiB was not run. Shorten it.');
      }
      const [word, rest] = splitLine(line);
      // Bundles in plain JavaScript print numbers too.
      const print = (text: unknown = ''): void =>
        this.#writeWithin(MOST_UNWRITTEN.command, plainText(String(text)), this.output);
      if (word) await this.commands.find(word).run(rest, print, this.#caller());
    } catch (error) {
      this.session.hasFailed = true;
      const text = describeError(error);
      this.print(this.host.mask?.(text) ?? text, 'error');
    }
    await Promise.all([this.output.flushed, this.#errors.flushed]);
  }
}
