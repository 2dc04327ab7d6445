import { appendFileSync, closeSync, fdatasyncSync, openSync, readFileSync, writeSync } from 'node:fs';
import {
  createMessage,
  type Deletion,
  describeError,
  errorCode,
  type Logger,
  type MessageDraft,
} from '@chat/api';

export const LEDGER_FILE = 'deletions';
/** Room for about 3,000 deletions. */
const SIZE = 512 * 1024;

/**
 * A file for the deletions that the journal could not take: a line of ids for each, and then spaces. It has its full size
 * from the start, so that writing to it needs no room on a disk that has filled up.
 */
export class Ledger {
  #size = 0;
  #used = 0;

  constructor(
    private readonly path: string,
    private readonly log: Logger,
  ) {}

  /** There is one wherever a journal has run. */
  get exists(): boolean {
    return this.#size > 0;
  }

  read(): Deletion[] {
    try {
      const content = readFileSync(this.path);
      const text = content.toString().trimEnd();
      this.#size = content.length;
      this.#used = Buffer.byteLength(text);
      return text.split('\n').flatMap((line) => (line === '' ? [] : this.#parse(line)));
    } catch (error) {
      if (!['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? ''))
        this.log.warn(`Cannot read ${this.path}: ${describeError(error)}`);
      return [];
    }
  }

  reserve(): void {
    if (this.#size >= SIZE) return;
    try {
      appendFileSync(this.path, ' '.repeat(SIZE - this.#size), { mode: 0o600 });
      this.#size = SIZE;
    } catch (error) {
      this.log.debug(`Cannot reserve ${this.path} yet: ${describeError(error)}`);
    }
  }

  /** Throws unless all of them are on disk. */
  append(deletions: readonly Deletion[]): void {
    // The line break comes first, so that a line which a power cut tore spoils no other.
    const lines = deletions.map(
      ({ id, time, senderId, room, deletes, copyOf }) =>
        `\n${JSON.stringify({ id, time, senderId, room, deletes, copyOf })}`,
    );
    const bytes = Buffer.from(lines.join(''));
    const fitting = bytes.subarray(0, bytes.lastIndexOf('\n', SIZE - this.#used));
    const written = this.#used + bytes.length <= SIZE ? bytes : fitting;
    this.#write(written, this.#used);
    this.#used += written.length;
    if (written !== bytes) throw new Error(`${this.path} is full`);
  }

  clear(): void {
    if (this.#used === 0) return;
    try {
      this.#write(Buffer.alloc(this.#used, ' '), 0);
      this.#used = 0;
    } catch (error) {
      // No harm is done: the next start carries these deletions out once more.
      this.log.info(`Cannot clear ${this.path}: ${describeError(error)}`);
    }
  }

  #parse(line: string): Deletion[] {
    try {
      const message = createMessage({
        ...(JSON.parse(line) as MessageDraft),
        sender: 'somebody',
        message: '',
      });
      return [message as Deletion];
    } catch {
      this.log.warn(`A line of ${this.path} is damaged, so one deletion may not be carried out.`);
      return [];
    }
  }

  #write(bytes: Buffer, position: number): void {
    const file = openSync(this.path, 'r+');
    try {
      writeSync(file, bytes, 0, bytes.length, position);
      fdatasyncSync(file);
    } finally {
      closeSync(file);
    }
  }
}
