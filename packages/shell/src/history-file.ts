import { mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeError, errorCode, type Logger } from '@chat/api';
import writeFileAtomic from 'write-file-atomic';
import { oneLine } from './layout.js';

/** The most lines in the history, and the longest one that is stored. */
export const HISTORY = { lines: 1_000, lineLength: 4_096 };

/** The lines typed at the prompt, in a file that only its owner can read. */
export class HistoryFile {
  /** Oldest first. */
  lines: readonly string[] = [];
  #hasFailed = false;

  constructor(
    private readonly path: string,
    private readonly log: Logger,
  ) {
    this.#read();
  }

  add(line: string): void {
    // Another shell may have added to it.
    if (!this.#hasFailed) this.#read();
    if (line === this.lines.at(-1) || this.#hasFailed) return;
    this.lines = bounded([...this.lines, line]);
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      // The hub waits for this write, and a line lost in a power cut is no harm.
      writeFileAtomic.sync(this.path, `${this.lines.join('\n')}\n`, { mode: 0o600, fsync: false });
    } catch (error) {
      this.#fail(error);
    }
  }

  #read(): void {
    try {
      this.lines = bounded(readFileSync(this.path, 'utf8').split('\n').map(oneLine));
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    this.#hasFailed = true;
    this.log.warn(`The shell's history is not saved: ${describeError(error)}`);
  }
}

function bounded(lines: readonly string[]): string[] {
  return lines.filter((line) => line && line.length <= HISTORY.lineLength).slice(-HISTORY.lines);
}
