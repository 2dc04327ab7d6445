/** InspIRCd lets ten lines pass at once. Two are kept for a PONG and the QUIT, which never wait. */
const BURST = 8;

/** Allows a burst of lines, and then one per delay on average: the way that servers count. */
export class FloodPacer {
  /** When the server will have forgotten all that was sent. */
  #forgottenAt = 0;

  constructor(private readonly delayMs: number) {}

  /** Takes the allowance for so many lines and returns 0, or returns the milliseconds until it is there. */
  take(lines: number): number {
    const now = performance.now();
    const forgottenAt = Math.max(now, this.#forgottenAt) + lines * this.delayMs;
    const wait = Math.round(forgottenAt - now - BURST * this.delayMs);
    if (wait > 0) return wait;
    this.#forgottenAt = forgottenAt;
    return 0;
  }
}
