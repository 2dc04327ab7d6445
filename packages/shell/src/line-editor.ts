import { createInterface, type Interface, type Key } from 'node:readline';
import { type Readable, Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { HISTORY } from './history-file.js';
import type { Input, Reader } from './input.js';
import { oneLine, rowsOf } from './layout.js';
import type { Output } from './output.js';
import { repairPastes } from './paste-repair.js';

export const PROMPT = 'g! ';
/** Past this many lines typed ahead of a running command, the keyboard waits. */
const TYPE_AHEAD = 1_000;
const CLEAR_SCREEN = '\x1b[H\x1b[2J';
/** This row and all below. From the second column, as tmux copies a screen erased from its corner to the scrollback. */
const ERASE = '\r\x1b[C\x1b[J\r\x1b[K';
// eslint-disable-next-line no-control-regex -- it is a control sequence that is looked for
const READLINES_ERASE = /^(?:\x1b\[\d+A)?\x1b\[1G\x1b\[0J/;

/** What the arrow keys offer. */
export interface LineHistory {
  /** Oldest first. */
  readonly lines: readonly string[];
  /** Returns false for a line that must not be offered again. */
  add(line: string): boolean;
}

/** What a line editor works with. */
export interface EditorOptions extends Reader {
  readonly input: Readable;
  readonly output: Output;
  /** The word at the end of a line, and what it could become. */
  readonly complete: (line: string) => { readonly word: string; readonly candidates: string[] };
  readonly history: LineHistory | undefined;
  /** Called for Ctrl-C, which in raw mode is a key and not a signal. */
  readonly interrupt: () => void;
  /** Whether Ctrl-Z suspends this process. It must not if the keyboard is another one's. */
  readonly canSuspend: boolean;
}

/**
 * The prompt on a terminal. Node's readline edits the line, but it loses track of its row after a paste, and
 * knows nothing of what else is printed. So it draws into a sketch, and only whole drawings reach the terminal.
 */
export class LineEditor implements Input {
  readonly #readline: Interface;
  readonly #output: Output;
  #sketch = '';
  /** How far the cursor is below the prompt's first row, while a prompt shows. */
  #row: number | undefined;
  #state: 'prompting' | 'busy' | 'closed' = 'busy';
  #isRedrawDue = false;

  constructor({ input, output, complete, history, interrupt, canSuspend, ...reader }: EditorOptions) {
    this.#output = output;
    const readline = (this.#readline = createInterface({
      input,
      output: this.#sketchpad(),
      terminal: true,
      prompt: PROMPT,
      history: history?.lines.toReversed() ?? [],
      historySize: HISTORY.lines,
      completer: (line: string) => this.#complete(complete(line)),
    }));
    const onKey = (_: unknown, key: Key): void => {
      if (key.ctrl && key.name === 'l') void output.write(CLEAR_SCREEN);
      this.#sketch = '';
      void this.#redrawSoon();
    };
    const onResize = (): void => {
      // The terminal has wrapped the line anew.
      if (this.#row) this.#row = readline.getCursorPos().rows;
      void this.#redrawSoon();
    };
    if (!canSuspend) readline.on('SIGTSTP', () => undefined);
    const endRepairs = repairPastes(readline, input);
    input.on('keypress', onKey);
    output.stream.on('resize', onResize);
    readline
      .on('history', (lines: string[]) => {
        if (lines[0] !== undefined && history?.add(lines[0]) === false) lines.shift();
      })
      .on('line', (line) => {
        if (reader.session.lines.push(line) >= TYPE_AHEAD) readline.pause();
        this.#state = 'busy';
        this.#print(`${PROMPT}${oneLine(line)}\n`);
        reader.arrived();
      })
      .on('SIGINT', interrupt)
      .on('SIGCONT', () => {
        this.#row = undefined;
        readline.resume();
        this.#print('');
      })
      .on('error', () => reader.ended())
      .on('close', () => {
        endRepairs();
        input.off('keypress', onKey);
        output.stream.off('resize', onResize);
        this.#state = 'closed';
        this.#print('');
        reader.ended();
      });
  }

  want(): void {
    if (this.#state === 'closed') return;
    this.#state = 'prompting';
    this.#readline.resume();
    this.#print('');
  }

  around(text: string): string {
    const erase = this.#row === undefined ? '' : (this.#row > 0 ? `\x1b[${this.#row}A` : '') + ERASE;
    this.#row = undefined;
    const isTyping = this.#state === 'busy' && this.#readline.line !== '';
    if (this.#state !== 'prompting' && !isTyping) return erase + text;
    this.#sketch = '';
    this.#readline.prompt(true);
    this.#row = this.#readline.getCursorPos().rows;
    return erase + text + this.#sketch.replace(READLINES_ERASE, ERASE);
  }

  close(): void {
    if (this.#state !== 'closed') this.#readline.close();
  }

  #print(text: string): void {
    this.#isRedrawDue = false;
    void this.#output.write(this.around(text));
  }

  /** Once for all the keys of a paste, and for all that are typed while nobody reads the output. */
  async #redrawSoon(): Promise<void> {
    if (this.#isRedrawDue) return;
    this.#isRedrawDue = true;
    await Promise.all([this.#output.flushed, nextTurn()]);
    if (this.#isRedrawDue as boolean) this.#print('');
  }

  #sketchpad(): Writable {
    const write = (text: string, _: unknown, done: () => void): void => {
      this.#sketch += text;
      done();
    };
    return Object.defineProperty(new Writable({ decodeStrings: false, write }), 'columns', {
      get: () => this.#output.columns,
    });
  }

  /** Readline adds what all candidates share. If that is nothing, they are listed. */
  #complete({ word, candidates }: ReturnType<EditorOptions['complete']>): [string[], string] {
    const [first = ''] = candidates;
    if (candidates.length === 1) return [[/[=/]$/.test(first) ? first : `${first} `], word];
    if (new Set(candidates.map((each) => each[word.length])).size > 1) {
      this.#print(`${rowsOf(candidates.join('  '), this.#output.columns ?? Infinity).join('\n')}\n`);
    }
    return [candidates, word];
  }
}
