import type { Writable } from 'node:stream';
import { createHealth, describeError } from '@chat/api';
import { wordWrapped } from './layout.js';

/** A reader that takes nothing for this long has stalled. */
const STALLED_MS = 1_000;

/** A stream that may stall or be closed at any time, as the far end of a pipe does. */
export class Output {
  readonly health = createHealth();
  /** Resolves once all that was written so far has left, or failed. */
  flushed: Promise<unknown> = Promise.resolve();
  /** What to write so that a text shows. A line editor puts its prompt around it. */
  around = (text: string): string => text;
  #isClosed = false;
  #stallTimer: NodeJS.Timeout | undefined;
  #leftOut = 0;

  /** With `reportsStalls`, the health is also down while nobody reads, so that nobody waits for this output. */
  constructor(
    readonly stream: Writable & { readonly columns?: number | undefined },
    readonly reportsStalls = false,
  ) {
    this.health.set('up');
    // The callback of `write` reports errors. This listener stays, as an EPIPE can come after the shell is gone.
    if (stream.listenerCount('error') === 0) stream.on('error', () => undefined);
  }

  /** Writes a line that is safe already. Resolves to whether the stream took it. */
  writeLine(line: string): Promise<boolean> {
    const { columns } = this.stream;
    return this.write(this.around(`${columns ? wordWrapped(line, columns) : line}\n`));
  }

  /** For a writer that cannot be made to wait: past `limit` of unwritten text, its line is left out. */
  offer(line: string, limit: number): void {
    if (this.stream.writableLength <= limit) void this.writeLine(line);
    else this.#leftOut++;
  }

  write(text: string): Promise<boolean> {
    if (this.#isClosed) return Promise.resolve(false);
    return (this.flushed = new Promise<boolean>((resolve) => {
      this.stream.write(text, (error) => {
        if (!this.#isClosed) this.#written(error);
        resolve(!error);
      });
      // Most writes are over at once, though the callback comes only on the next tick.
      if (this.stream.writable && this.stream.writableLength === 0) resolve(true);
      else this.#watchForStall();
    }));
  }

  #written(error: Error | null | undefined): void {
    clearTimeout(this.#stallTimer);
    this.#stallTimer = undefined;
    this.#isClosed = Boolean(error);
    if (error) return this.health.set('down', `its output is closed (${describeError(error)})`);
    this.health.set('up');
    if (this.stream.writableLength > 0) return this.#watchForStall();
    if (this.#leftOut === 0) return;
    void this.writeLine(`${this.#leftOut} lines were left out while nothing was read; see "log:tail".`);
    this.#leftOut = 0;
  }

  #watchForStall(): void {
    const stalled = (): void => this.health.set('down', 'nobody reads its output');
    if (this.reportsStalls) this.#stallTimer ??= setTimeout(stalled, STALLED_MS).unref();
  }
}
