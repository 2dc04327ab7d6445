import type { ChatMessage } from '../../message.js';
import { isDelay, Refused } from '../contract/failures.js';

/** So many failures without a reason make a message suspect, whatever time they took. */
const SEVERAL = 3;

/** A message in an outbox, and what its attempts have shown so far. */
export class Letter {
  /** The keys of its posts that the network has confirmed. */
  readonly made = new Set<string>();
  /** An attempt has lost its answer. */
  mayRepeat = false;
  /** It shares no post with others, as one that did has failed for good. */
  goesAlone = false;
  /** Set once the network has taken a line in its place. It takes that line back. */
  removeStandIn: (() => Promise<unknown>) | undefined;
  #failures = 0;
  /** When its failures will have lasted too long, and whether the latest came after that. */
  #deadline: number | undefined;
  #isSuspect = false;
  #settle: ((error?: Error) => void) | undefined;

  /** One that `isFresh` cannot have been posted by an earlier run. `firstCopy` is its copy that this channel got before. */
  constructor(
    readonly message: ChatMessage,
    settle: (error?: Error) => void,
    readonly isFresh: boolean,
    readonly firstCopy?: string,
  ) {
    this.#settle = settle;
  }

  readonly isWanted = (): boolean => this.#settle !== undefined;

  /** Whether it is this message, or an edit of it. */
  isOf(id: string): boolean {
    return this.message.id === id || this.message.replaces === id;
  }

  /** Only the first outcome counts. */
  settle(error?: Error): void {
    this.#settle?.(error);
    this.#settle = undefined;
  }

  /** Several attempts have failed, and the driver did not explain why. */
  get keepsFailing(): boolean {
    return this.#failures >= SEVERAL;
  }

  /** No pause reaches past the time when the engine tries whether the fault is the message's own. */
  get longestPauseMs(): number {
    if (this.#isSuspect) return 0;
    return this.keepsFailing && this.#deadline
      ? Math.max(0, this.#deadline - performance.now()) + 1
      : Infinity;
  }

  /** Whether it is time for that try. If that fails too, it is an outage, and the next comes after the same time again. */
  takeSuspicion(): boolean {
    const wasSuspect = this.#isSuspect;
    if (wasSuspect) this.#deadline = undefined;
    this.#isSuspect = false;
    return wasSuspect;
  }

  failed(error: unknown, patienceMs: number): void {
    this.goesAlone ||= error instanceof Refused;
    if (isDelay(error)) this.#deadline = undefined;
    if (error instanceof Refused || isDelay(error)) return;
    const now = performance.now();
    this.mayRepeat = true;
    this.#failures++;
    this.#deadline ??= now + patienceMs;
    // Each line of a joined post then has half the time to show that it is not the one at fault.
    this.goesAlone ||= this.keepsFailing && now >= this.#deadline - patienceMs / 2;
    this.#isSuspect = this.keepsFailing && now >= this.#deadline;
    if (this.removeStandIn) {
      const reason = error instanceof Error ? error.message : 'no reason given';
      this.settle(new Refused(`The network takes other lines, and keeps failing on this one: ${reason}`));
    }
  }
}
