import type { Writable } from 'node:stream';
import { createHealth, describeError } from '@chat/api';

/** A stream that may stall or be closed at any time, as the far end of a pipe does. */
export class Output {
  readonly health = createHealth();
  /** Resolves once all that was written so far has left, or failed. */
  flushed: Promise<unknown> = Promise.resolve();

  constructor(readonly stream: Writable) {
    this.health.set('up');
    // The callback of `write` reports errors. This listener stays, as an EPIPE can come after the shell is gone.
    if (stream.listenerCount('error') === 0) stream.on('error', () => undefined);
  }

  /** Resolves to whether the stream took the text. */
  write(text: string): Promise<boolean> {
    if (this.health.current.state === 'down') return Promise.resolve(false);
    const written = new Promise<boolean>((resolve) => {
      this.stream.write(text, (error) => {
        if (error) this.health.set('down', `its output is closed (${describeError(error)})`);
        resolve(!error);
      });
      // Most writes are over at once, though the callback comes only on the next tick.
      if (this.stream.writable && this.stream.writableLength === 0) resolve(true);
    });
    return (this.flushed = written);
  }
}
