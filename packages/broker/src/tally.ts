import type { Logger } from '@chat/api';

const WARN_EVERY_MS = 60_000;

/** One listener's counts. Every loss is counted; the console hears of each kind once a minute. */
export class Tally {
  accepted = 0;
  delivered = 0;
  refused = 0;
  skipped = 0;
  lastRefusal: string | undefined;
  readonly #warnedAt = new Map<string, number>();

  constructor(
    private readonly id: string,
    private readonly log: Logger,
  ) {}

  refuse(reason: string): void {
    this.refused++;
    this.lastRefusal = reason;
    this.log[this.#isDue('refusal') ? 'warn' : 'info'](`${this.id} refused a message: ${reason}`);
  }

  skip(count: number, why: string): void {
    this.skipped += count;
    this.warn(why, `Skipping messages for ${this.id}: ${why}. "status" has the count.`);
  }

  warn(topic: string, text: string): void {
    if (this.#isDue(topic)) this.log.warn(text);
  }

  #isDue(topic: string): boolean {
    const now = Date.now();
    if (now - (this.#warnedAt.get(topic) ?? -Infinity) < WARN_EVERY_MS) return false;
    this.#warnedAt.set(topic, now);
    return true;
  }
}
