import type { Readable, Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ChatError, describeError, plainText, type Terminal } from '@chat/api';
import { splitLine } from './arguments.js';
import { inColour, noColour, type Paint } from './colour.js';
import type { CommandTable } from './command-table.js';
import { type Input, LINE_LIMIT, pipedInput, type Reader } from './input.js';
import { continued } from './layout.js';
import { LineEditor, type LineHistory, PROMPT } from './line-editor.js';
import { Output } from './output.js';
import { type Session, sessionOf } from './session.js';

/** Where a shell reads and writes. It prompts if both `input` and `output` are terminals. */
export interface Streams {
  readonly input: Readable & { readonly isTTY?: boolean; ref?(): unknown; unref?(): unknown };
  readonly output: Writable & { readonly isTTY?: boolean };
  /** For errors and warnings while there is no prompt. Default: `output`. */
  readonly errors?: Writable | undefined;
}

/** The host cannot be made to wait, so past this many unwritten bytes its lines are left out, and counted. */
const STALLED_BYTES = 1024 * 1024;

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
    private readonly onExit: () => void,
  ) {
    const { input, output, errors } = streams;
    const { TERM, NO_COLOR } = process.env;
    this.#mode = !input.isTTY || !output.isTTY ? 'piped' : TERM === 'dumb' ? 'dumb' : 'editor';
    this.session = sessionOf(input);
    this.output = new Output(output);
    this.#errors = errors && this.#mode !== 'editor' ? new Output(errors) : this.output;
    this.paint = this.#mode === 'editor' && !NO_COLOR ? inColour : noColour;
  }

  /** Runs until the input ends or the console is closed. */
  async read(openHistory?: () => LineHistory): Promise<void> {
    const { session } = this;
    await session.running;
    while (await this.#isOpenNextTurn()) {
      this.#input ??= this.#open(openHistory);
      const line = session.lines.shift();
      if (line !== undefined) {
        this.#input.hold();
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
    return output.write(this.#input?.around(`${line}\n`) ?? `${line}\n`);
  }

  print(text: string, tone: 'info' | 'warn' | 'error'): void {
    const output = tone === 'info' ? this.output : this.#errors;
    if (output.stream.writableLength > STALLED_BYTES) return void this.#leftOut++;
    if (this.#leftOut > 0) {
      void this.write(`${this.#leftOut} lines were left out while nothing was read; see "log:tail".`, output);
      this.#leftOut = 0;
    }
    const line = continued(text);
    void this.write(tone === 'info' ? line : this.paint(tone === 'warn' ? 'yellow' : 'red', line), output);
  }

  exit(): void {
    if (this.#isClosed) return;
    this.close();
    this.onExit();
  }

  /** Stops reading and restores the terminal. It waits for no command, as that may be the one that closes it. */
  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#input?.close();
    if (this.#input) this.streams.input.unref?.();
    this.#wake?.();
  }

  /** The pause lets sockets and timers have their turn between the lines of a long script. */
  async #isOpenNextTurn(): Promise<boolean> {
    await nextTurn();
    return !this.#isClosed;
  }

  #open(openHistory: (() => LineHistory) | undefined): Input {
    const { commands, output, session } = this;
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
    const interrupt = (): void => this.exit();
    return new LineEditor({ input, output, commands, history: openHistory?.(), interrupt }, reader);
  }

  async #run(line: string): Promise<void> {
    try {
      if (line.length > LINE_LIMIT) {
        throw new ChatError('LINE_TOO_LONG', 'A line of more than 128 KiB was not run. Shorten it.');
      }
      const [word, rest] = splitLine(line);
      // Bundles in plain JavaScript print numbers too.
      const print = (text: unknown = ''): void => void this.write(plainText(String(text)));
      if (word) await this.commands.find(word).run(rest, print);
    } catch (error) {
      this.print(describeError(error), 'error');
    }
    await Promise.all([this.output.flushed, this.#errors.flushed]);
  }
}
