import { describeError } from '../../error.js';
import type { Host } from '../host.js';
import type { Positions } from '../stored/positions.js';

const MOST_WAITING = 1_000;

/** Deletions that came while the journal was away. Only that knows the earlier posts, so they are tried again when it is back. */
export class PostponedDeletions {
  readonly #retries: (() => Promise<void>)[] = [];
  #givenUp = 0;
  #hadJournal = false;
  /** Set while the positions wait. */
  #release: (() => void) | undefined;

  constructor(
    private readonly address: string,
    private readonly host: Pick<Host, 'store' | 'log'>,
    private readonly positions: Positions,
  ) {}

  get isJournalAway(): boolean {
    return this.#hadJournal && !this.host.store?.current;
  }

  /** Takes a deletion whose post was not found. False if that is final: the journal is there, or never was. */
  add(retry: () => Promise<void>): boolean {
    if (!this.isJournalAway) return false;
    if (!this.#release) {
      // After a crash the network gives them again, unless a position has passed them.
      this.positions.holdFor(new Promise((resolve) => (this.#release = resolve)));
      this.host.log?.warn(
        `${this.address}: deletions of earlier posts wait for the journal, which is not running. Start it to apply them.`,
      );
    }
    if (this.#retries.length < MOST_WAITING) this.#retries.push(retry);
    else this.#givenUp++;
    return true;
  }

  /** The journal is there, or back. */
  async resume(): Promise<void> {
    this.#hadJournal = true;
    const applied = this.#retries
      .splice(0)
      .map((retry) =>
        retry().catch((error: unknown) =>
          this.host.log?.warn(`${this.address}: a deletion was not applied: ${describeError(error)}`),
        ),
      );
    this.#tellOfLosses();
    await Promise.all(applied);
    if (this.#retries.length > 0) return;
    this.#release?.();
    this.#release = undefined;
  }

  close(): void {
    this.#givenUp += this.#retries.splice(0).length;
    this.#tellOfLosses();
  }

  #tellOfLosses(): void {
    if (this.#givenUp === 0) return;
    this.host.log?.warn(
      `${this.address}: of the deletions that waited for the journal, the hub gave up ${this.#givenUp}. Their posts may still show.`,
    );
    this.#givenUp = 0;
  }
}
