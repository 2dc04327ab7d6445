import Denque from 'denque';
import type { Entry } from './entry.js';

/** Listeners that answer each other for ever get this many messages before the event loop has its turn. */
const BURST = 10_000;

/** Gives every mailbox a message before any gets the next, also when a listener sends from inside `onMessage`. */
export class Dispatcher {
  readonly #queue = new Denque<Entry>();
  #busy = false;

  constructor(private readonly deliver: (entry: Entry) => void) {}

  get queued(): number {
    return this.#queue.length;
  }

  dispatch(entry: Entry): void {
    if (this.#busy) return void this.#queue.push(entry);
    this.#run(entry);
  }

  #run(first: Entry | undefined): void {
    this.#busy = true;
    for (let entry = first, left = BURST; entry; entry = this.#queue.shift()) {
      this.deliver(entry);
      if (--left === 0) return void setImmediate(() => this.#run(this.#queue.shift()));
    }
    this.#busy = false;
  }
}
