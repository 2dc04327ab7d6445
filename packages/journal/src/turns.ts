import { setImmediate as nextTurn } from 'node:timers/promises';
import { SerialQueue } from '@chat/api';

/**
 * libsql is synchronous, so long work is done in short steps. Each waits here for a turn of the event loop of its
 * own: with a plain `setImmediate`, the steps of 1,000 readers would all run in the same one.
 */
export class Turns {
  readonly #queue = new SerialQueue();

  next(): Promise<void> {
    return this.#queue.run(() => nextTurn());
  }
}
