import { createInterface, type Key } from 'node:readline';
import { type Readable, Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { HISTORY, type HistoryFile } from './history-file.js';
import type { Input } from './input.js';
import { oneLine, rowsOf } from './layout.js';
import type { Output } from './output.js';
import { repairPastes } from './paste-repair.js';
import type { Session } from './session.js';

export const PROMPT = 'g! ';
/** Past this many lines typed ahead of a running command, the keyboard waits. */
const TYPE_AHEAD = 1_000;
const CLEAR_SCREEN = '\x1b[H\x1b[2J';
/** This row and all below. From the second column, as tmux copies a screen erased from its corner to the scrollback. */
const ERASE = '\r\x1b[C\x1b[J\r\x1b[K';
// eslint-disable-next-line no-control-regex -- it is a control sequence that is looked for
const READLINES_ERASE = /^(?:\x1b\[\d+A)?\x1b\[1G\x1b\[0J/;

/** What the special keys do. */
interface Keys {
  /** The word at the end of a line, and what it could become. */
  readonly complete: (line: string) => { readonly word: string; readonly candidates: string[] };
  readonly history: HistoryFile | undefined;
  /** Called for Ctrl-C, which in raw mode is a key and not a signal. */
  readonly interrupt: () => void;
  /** Whether Ctrl-Z suspends this process. It must not if the keyboard is another one's. */
  readonly canSuspend: boolean;
}

/**
 * The prompt on a terminal. Node's readline edits the line, but it loses track of its row after a paste, and
 * knows nothing of what else is printed. So it draws into a sketch, and only whole drawings reach the terminal.
 */
export function editLines(input: Readable, output: Output, session: Session, keys: Keys): Input {
  let sketch = '';
  /** How far the cursor is below the prompt's first row, while a prompt shows. */
  let row: number | undefined;
  let state: 'prompting' | 'busy' | 'closed' = 'busy';
  let isRedrawDue = false;

  const write = (text: string, _: unknown, done: () => void): void => {
    sketch += text;
    done();
  };
  const sketchpad = new Writable({ decodeStrings: false, write });
  const readline = createInterface({
    input,
    output: Object.defineProperty(sketchpad, 'columns', { get: () => output.stream.columns }),
    terminal: true,
    prompt: PROMPT,
    history: keys.history?.update().toReversed() ?? [],
    historySize: HISTORY.lines,
    completer,
  });

  output.around = (text) => {
    const erase = row === undefined ? '' : (row > 0 ? `\x1b[${row}A` : '') + ERASE;
    [row, sketch] = [undefined, ''];
    if (state === 'closed' || (state === 'busy' && readline.line === '')) return erase + text;
    readline.prompt(true);
    row = readline.getCursorPos().rows;
    return erase + text + sketch.replace(READLINES_ERASE, ERASE);
  };

  function redraw(above = ''): void {
    isRedrawDue = false;
    void output.write(output.around(above));
  }

  /** Once for all the keys of a paste, and for all that are typed while nobody reads the output. */
  function redrawSoon(): void {
    if (!isRedrawDue) void Promise.all([output.flushed, nextTurn()]).then(() => isRedrawDue && redraw());
    isRedrawDue = true;
  }

  /** Readline adds what all candidates share. If that is nothing, they are listed. */
  function completer(line: string): [string[], string] {
    const { word, candidates } = keys.complete(line);
    if (candidates.length === 1)
      return [candidates.map((only) => (/[=/]$/.test(only) ? only : `${only} `)), word];
    if (new Set(candidates.map((each) => each[word.length])).size > 1)
      redraw(`${rowsOf(candidates.join('  '), output.stream.columns || Infinity).join('\n')}\n`);
    return [candidates, word];
  }

  function onKey(_: unknown, key: Key): void {
    if (key.ctrl && key.name === 'l') void output.write(CLEAR_SCREEN);
    sketch = '';
    redrawSoon();
  }

  function onResize(): void {
    // The terminal has wrapped the line anew.
    if (row) row = readline.getCursorPos().rows;
    redrawSoon();
  }

  function want(): void {
    state = 'prompting';
    readline.resume();
    redraw();
  }

  if (!keys.canSuspend) readline.on('SIGTSTP', () => undefined);
  repairPastes(readline, input);
  input.on('keypress', onKey);
  output.stream.on('resize', onResize);
  readline
    .on('history', (lines: string[]) => {
      if (lines[0] !== undefined && keys.history?.add(lines[0]) === false) lines.shift();
    })
    .on('line', (line) => {
      if (session.lines.push(line) >= TYPE_AHEAD) readline.pause();
      state = 'busy';
      redraw(`${PROMPT}${oneLine(line)}\n`);
      session.wake();
    })
    .on('SIGINT', keys.interrupt)
    .on('SIGCONT', () => {
      row = undefined;
      readline.resume();
      redraw();
    })
    .on('error', session.end)
    .on('close', () => {
      input.off('keypress', onKey);
      output.stream.off('resize', onResize);
      state = 'closed';
      redraw();
    })
    .on('close', session.end);
  // The session goes on if it is the shell that closes the editor.
  return { want, close: () => void (state === 'closed' || readline.off('close', session.end).close()) };
}
