/** Runs tasks one at a time, in the order of the calls. Its callers bound how many wait. */
export class SerialQueue {
  #last: Promise<unknown> = Promise.resolve();
  #unfinished = 0;
  readonly #finish = (): void => void this.#unfinished--;

  /** How many tasks run or wait. */
  get size(): number {
    return this.#unfinished;
  }

  /** True while no task runs or waits. */
  get isIdle(): boolean {
    return this.#unfinished === 0;
  }

  /** Settles as the task does. A task that fails does not stop those behind it. */
  run<T>(task: () => T | PromiseLike<T>): Promise<T> {
    this.#unfinished++;
    const result = this.#last.then(task);
    this.#last = result.then(this.#finish, this.#finish);
    return result;
  }
}
