/** A run fails if nothing arrives for this long. */
const STALLED_MS = 30_000;

/** Numbered messages of an ordinary length. Each must arrive once and in order. */
export class Traffic {
  #next = 0;
  #onArrival: (text: string) => void = () => undefined;

  constructor(private readonly send: (text: string) => void) {}

  arrived(text: string): void {
    this.#onArrival(text);
  }

  /** Keeps a fixed number under way, and resolves once `count` more messages have arrived. */
  run(count: number, underWay: number): Promise<void> {
    const end = this.#next + count;
    const arrived = this.#expect(count, () => this.#sendBefore(end));
    for (let sent = 0; sent < underWay; sent++) this.#sendBefore(end);
    return arrived;
  }

  /** Sends by the clock, so that a pause delays every message that falls into it. Gives each one's milliseconds. */
  async delays(count: number, everyMs: number): Promise<number[]> {
    const end = this.#next + count;
    const sentAt: number[] = [];
    const delays: number[] = [];
    const timer = setInterval(() => {
      sentAt.push(performance.now());
      this.#sendBefore(end);
    }, everyMs);
    try {
      await this.#expect(count, () => delays.push(performance.now() - (sentAt[delays.length] ?? NaN)));
      return delays;
    } finally {
      clearInterval(timer);
    }
  }

  #sendBefore(end: number): void {
    if (this.#next >= end) return;
    // Lines vary in length, as real ones do. Linux takes packets that are all of one size for full ones, and waits up to
    // 40 ms to acknowledge them, while ngircd holds back the rest. That wait would be measured in place of the relay.
    const dots = '.'.repeat(this.#next % 37);
    this.send(`message ${this.#next++} is about as long as a line of chat${dots}`);
  }

  #expect(count: number, onEach: () => void): Promise<void> {
    let due = this.#next;
    const end = due + count;
    return new Promise((resolve, reject) => {
      const stalled = setTimeout(() => reject(new Error(`Message ${due} never arrived.`)), STALLED_MS);
      this.#onArrival = (text) => {
        if (!text.includes(`message ${due} is`)) {
          clearTimeout(stalled);
          return reject(new Error(`Expected message ${due}, got: ${text}`));
        }
        if (++due % 100 === 0) stalled.refresh();
        onEach();
        if (due < end) return;
        clearTimeout(stalled);
        resolve();
      };
    });
  }
}
