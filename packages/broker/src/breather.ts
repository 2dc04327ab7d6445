const SENDS_PER_TURN = 1_000;
const STORM = 20_000;

/**
 * Without a journal nothing on a message's way waits for I/O, so a loop of `await send()`, or two listeners that
 * answer each other, would go on in microtasks and starve every socket and timer. This gives the event loop its turns.
 */
export class Breather {
  #sends = 0;
  #turn: Promise<void> | undefined;

  /** Counts a send. If there is a result, its sender should wait for that. */
  count(): Promise<void> | undefined {
    if (++this.#sends === SENDS_PER_TURN) {
      this.#turn = new Promise(setImmediate).then(() => {
        this.#sends = 0;
        this.#turn = undefined;
      });
    }
    // Whoever is still sending by then does not wait for `send`, and would only pile up promises.
    return this.#sends < 2 * SENDS_PER_TURN ? this.#turn : undefined;
  }

  /** Set while senders ignore the pause. Listeners then wait for it before they get more. */
  get storm(): Promise<void> | undefined {
    return this.#sends > STORM ? this.#turn : undefined;
  }
}
