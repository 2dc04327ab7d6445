import { milliseconds } from './figure.js';
import { marksIn, Talk } from './talk.js';

/** A run fails if nothing arrives for this long. */
const STALLED_MS = 30_000;

/** Lines that are sent at one end and heard at the other. Each must arrive once and in order. */
export class Traffic {
  readonly #talk = new Talk();
  #onArrival: (mark: string) => void = () => undefined;

  constructor(private readonly send: (text: string) => unknown) {}

  readonly arrived = (text: string): void => {
    for (const mark of marksIn(text)) this.#onArrival(mark);
  };

  /** Messages a second, with a fixed number under way. */
  async rate(count: number, underWay = 200, lines = this.#talk.lines(count)): Promise<number> {
    let sent = 0;
    const sendNext = (): unknown => sent < count && this.send(lines[sent++] ?? '');
    const arrived = this.#expect(lines, sendNext);
    const time = await milliseconds(() => {
      for (let first = 0; first < underWay; first++) sendNext();
      return arrived;
    });
    return (count * 1000) / time;
  }

  /** Sends by the clock, so that a pause delays every message that falls into it. Gives each one's milliseconds. */
  async delays(count: number, everyMs: number): Promise<number[]> {
    const lines = this.#talk.lines(count);
    const sentAt: number[] = [];
    const delays: number[] = [];
    const timer = setInterval(() => {
      if (sentAt.length < count) this.send(lines[sentAt.push(performance.now()) - 1] ?? '');
    }, everyMs);
    try {
      await this.#expect(lines, () => delays.push(performance.now() - (sentAt[delays.length] ?? NaN)));
      return delays;
    } finally {
      clearInterval(timer);
    }
  }

  #expect(lines: readonly string[], onEach: () => void): Promise<void> {
    let due = 0;
    return new Promise((resolve, reject) => {
      const stalled = setTimeout(() => reject(new Error(`This never arrived: ${lines[due]}`)), STALLED_MS);
      this.#onArrival = (mark) => {
        if (!lines[due]?.endsWith(mark)) throw new Error(`${mark} arrived in place of: ${lines[due]}`);
        if (++due % 20 === 0) stalled.refresh();
        onEach();
        if (due < lines.length) return;
        clearTimeout(stalled);
        resolve();
      };
    });
  }
}
