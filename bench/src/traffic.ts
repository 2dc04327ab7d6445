/** A run fails if nothing arrives for this long. */
const STALLED_MS = 30_000;

/** Numbered messages of an ordinary length, with a fixed number under way. Each must arrive once and in order. */
export class Traffic {
  #next = 0;
  #onArrival: (text: string) => void = () => undefined;

  constructor(private readonly send: (text: string) => void) {}

  arrived(text: string): void {
    this.#onArrival(text);
  }

  /** Resolves once `count` more messages have arrived. */
  run(count: number, underWay: number): Promise<void> {
    let due = this.#next;
    const end = due + count;
    const sendNext = (): void => {
      if (this.#next < end) this.send(`message ${this.#next++} is about as long as a line of chat`);
    };
    return new Promise((resolve, reject) => {
      const stalled = setTimeout(() => reject(new Error(`Message ${due} never arrived.`)), STALLED_MS);
      this.#onArrival = (text) => {
        if (!text.includes(`message ${due} is`)) {
          clearTimeout(stalled);
          return reject(new Error(`Expected message ${due}, got: ${text}`));
        }
        if (++due % 100 === 0) stalled.refresh();
        if (due < end) return sendNext();
        clearTimeout(stalled);
        resolve();
      };
      for (let sent = 0; sent < underWay; sent++) sendNext();
    });
  }
}
