import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeError, type Logger } from '@chat/api';
import writeFileAtomic from 'write-file-atomic';
import { oneLine } from './layout.js';
import type { Keeping } from './secrets.js';

/** The most lines in the history, and the longest one that is stored. */
export const HISTORY = { lines: 1_000, lineLength: 4_096 };

/** The lines typed at the prompt, in a file that only its owner can read. After one failure it is left alone. */
export class HistoryFile {
  #hasFailed = false;

  constructor(
    private readonly path: string,
    private readonly log: Logger,
    private readonly keepingOf: (line: string) => Keeping,
  ) {}

  /** Returns false for a line that must not be offered again. */
  add(line: string): boolean {
    const keeping = this.keepingOf(line);
    if (keeping === 'store') this.update(line);
    return keeping !== 'drop';
  }

  /** Adds a line, if one is given, and gives all of them, oldest first. It reads anew, as other shells add theirs. */
  update(line?: string): string[] {
    if (this.#hasFailed) return [];
    try {
      const stored = existsSync(this.path) ? readFileSync(this.path, 'utf8') : '';
      const before = bounded(stored.split('\n').map(oneLine));
      if (line === undefined || line === before.at(-1)) return before;
      const lines = bounded([...before, line]);
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      // The hub waits for this write, and a line lost in a power cut is no harm.
      writeFileAtomic.sync(this.path, `${lines.join('\n')}\n`, { mode: 0o600, fsync: false });
      return lines;
    } catch (error) {
      this.#hasFailed = true;
      this.log.warn(`The shell's history is not saved: ${describeError(error)}`);
      return [];
    }
  }
}

function bounded(lines: readonly string[]): string[] {
  return lines.filter((line) => line && line.length <= HISTORY.lineLength).slice(-HISTORY.lines);
}
