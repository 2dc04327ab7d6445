import type { Writable } from 'node:stream';
import { createHealth, describeError } from '@chat/api';

/** A reader that takes nothing for this long has stalled. */
const STALLED_MS = 1_000;

/** A stream that may stall or be closed at any time, as the far end of a pipe does. */
export class Output {
  readonly health = createHealth();
  /** Resolves once all that was written so far has left, or failed. */
  flushed: Promise<unknown> = Promise.resolve();
  #isClosed = false;
  #stallTimer: NodeJS.Timeout | undefined;

  /** With `reportsStalls`, the health is also down while nobody reads, so that nobody waits for this output. */
  constructor(
    readonly stream: Writable,
    readonly reportsStalls = false,
  ) {
    this.health.set('up');
    // The callback of `write` reports errors. This listener stays, as an EPIPE can come after the shell is gone.
    if (stream.listenerCount('error') === 0) stream.on('error', () => undefined);
  }

  /** The width of the terminal, if it is one. */
  get columns(): number | undefined {
    return (this.stream as { columns?: number }).columns || undefined;
  }

  /** Resolves to whether the stream took the text. */
  write(text: string): Promise<boolean> {
    if (this.#isClosed) return Promise.resolve(false);
    const written = new Promise<boolean>((resolve) => {
      this.stream.write(text, (error) => {
        this.#written(error);
        resolve(!error);
      });
      // Most writes are over at once, though the callback comes only on the next tick.
      if (this.stream.writable && this.stream.writableLength === 0) resolve(true);
      else this.#watchForStall();
    });
    return (this.flushed = written);
  }

  #written(error: Error | null | undefined): void {
    clearTimeout(this.#stallTimer);
    this.#stallTimer = undefined;
    if (this.#isClosed) return;
    this.#isClosed = Boolean(error);
    if (error) return this.health.set('down', `its output is closed (${describeError(error)})`);
    this.health.set('up');
    if (this.stream.writableLength > 0) this.#watchForStall();
  }

  #watchForStall(): void {
    if (!this.reportsStalls) return;
    const stalled = (): void => this.health.set('down', 'nobody reads its output');
    this.#stallTimer ??= setTimeout(stalled, STALLED_MS).unref();
  }
}
