import type { MessageQueue, QueuedLine } from './message-queue.js';

const DROPPED = 'The server dropped it without a reason';

/**
 * Lines for one IRC channel that were written together, with a PING behind them. A server answers in order,
 * so by the PONG it has refused all that it will. One with `echo-message` also repeats each line that it accepts.
 */
export class Batch {
  /** For how many of the connection's ticks it has been under way. */
  ticks = 0;
  readonly #unanswered: QueuedLine[];
  readonly #refusals: string[] = [];
  /** How many lines were refused because the hub was no longer in the IRC channel. They stay in the queue. */
  #bounced = 0;

  constructor(
    readonly queue: MessageQueue,
    lines: readonly QueuedLine[],
    private readonly isEchoed: boolean,
  ) {
    this.#unanswered = [...lines];
  }

  /** An echo that matches no line is the next one's, which the server has altered. */
  echoed(text: string): void {
    if (!this.isEchoed || this.#bounced > 0) return;
    const passed = this.#unanswered.findIndex((line) => line.text.trimEnd().endsWith(` :${text.trimEnd()}`));
    for (const line of this.#unanswered.splice(0, Math.max(0, passed))) line.answer(DROPPED);
    this.#unanswered.shift()?.answer();
  }

  refused(reason: string): void {
    if (this.isEchoed) this.#unanswered.shift()?.answer(reason);
    else this.#refusals.push(reason);
  }

  bounced(): void {
    this.#bounced++;
  }

  /** The PONG has come. */
  finish(): void {
    // After a kick every line bounces, so those that did are the last ones.
    const lines = this.#unanswered.slice(0, Math.max(0, this.#unanswered.length - this.#bounced));
    const refusal = this.#verdict(lines.length);
    for (const line of lines) line.answer(refusal);
  }

  #verdict(lines: number): string | undefined {
    if (this.isEchoed) return DROPPED;
    const [reason] = this.#refusals;
    if (reason === undefined || this.#refusals.length >= lines) return reason;
    // A refusal does not say which line it is for, and none may count as delivered on a guess.
    return `${reason}, for ${this.#refusals.length} of ${lines} lines sent together; this one may have arrived`;
  }
}
