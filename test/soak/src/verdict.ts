/** How many numbers of each kind of failure are kept to show. */
const EXAMPLES = 10;

/** A count, and the first few of the messages. */
export interface Finding {
  count: number;
  readonly first: number[];
}

/** What arrived in one place, held against what was accepted. */
export interface Verdict {
  readonly arrived: number;
  readonly missingUnannounced: Finding;
  /** A line that announces a gap arrived just where these belong: after the message before, and ahead of the next. */
  readonly missingAnnounced: number;
  /** They first arrived after a higher number. */
  readonly outOfOrder: Finding;
  readonly duplicates: number;
  /** They arrived although the hub ended before it could say that it had accepted them. */
  readonly unconfirmed: number;
}

export function hasPassed({ missingUnannounced, outOfOrder }: Verdict): boolean {
  return missingUnannounced.count + outOfOrder.count === 0;
}

/** A set of whole numbers that takes a byte or two for each, so that a long run needs little memory. */
export class NumberSet {
  size = 0;
  highest = 0;
  #flags = new Uint8Array(1024);

  has(number: number): boolean {
    return this.#flags[number] === 1;
  }

  add(number: number): void {
    if (this.has(number)) return;
    if (number >= this.#flags.length) {
      const flags = new Uint8Array(2 * number);
      flags.set(this.#flags);
      this.#flags = flags;
    }
    this.#flags[number] = 1;
    this.size++;
    this.highest = Math.max(this.highest, number);
  }
}

/** Takes note of what arrives in one place. Messages are their numbers, which rise in the order of sending. */
export class Arrivals {
  readonly seen = new NumberSet();
  readonly #announced = new NumberSet();
  readonly #outOfOrder: Finding = { count: 0, first: [] };
  #duplicates = 0;
  #isGapAnnounced = false;

  announcement(): void {
    this.#isGapAnnounced = true;
  }

  message(number: number): void {
    const { seen } = this;
    if (seen.has(number)) return void this.#duplicates++;
    if (number < seen.highest) note(this.#outOfOrder, number);
    if (this.#isGapAnnounced) {
      for (let skipped = seen.highest + 1; skipped < number; skipped++) this.#announced.add(skipped);
    }
    this.#isGapAnnounced = false;
    seen.add(number);
  }

  judge(accepted: NumberSet): Verdict {
    const missingUnannounced: Finding = { count: 0, first: [] };
    let missingAnnounced = 0;
    for (let number = 1; number <= accepted.highest; number++) {
      if (!accepted.has(number) || this.seen.has(number)) continue;
      if (this.#announced.has(number)) missingAnnounced++;
      else note(missingUnannounced, number);
    }
    const arrived = accepted.size - missingAnnounced - missingUnannounced.count;
    return {
      arrived,
      missingUnannounced,
      missingAnnounced,
      outOfOrder: this.#outOfOrder,
      duplicates: this.#duplicates,
      unconfirmed: this.seen.size - arrived,
    };
  }
}

function note(finding: Finding, number: number): void {
  if (finding.count++ < EXAMPLES) finding.first.push(number);
}
