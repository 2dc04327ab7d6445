/** What arrived, held against what was accepted. Messages are their numbers, which rise in the order of sending. */
export interface Verdict {
  readonly accepted: number;
  readonly missing: readonly number[];
  /** Those that first arrived after a higher one. */
  readonly outOfOrder: readonly number[];
  readonly duplicates: number;
  /** They arrived although the hub ended before it could say that it had accepted them. */
  readonly unconfirmed: number;
}

export function judge(accepted: readonly number[], heard: readonly number[]): Verdict {
  const arrived = new Set(heard);
  const missing = accepted.filter((number) => !arrived.has(number));
  let highest = 0;
  return {
    accepted: accepted.length,
    missing,
    outOfOrder: [...arrived].filter((number) => number < (highest = Math.max(highest, number))),
    duplicates: heard.length - arrived.size,
    unconfirmed: arrived.size - (accepted.length - missing.length),
  };
}
