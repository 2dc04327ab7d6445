import type { StreamState } from '@nats-io/jetstream';
import type { Mark } from './format.js';

/**
 * Adds a newer mark to a trail, and thins it: two marks are no further apart than they are from the end. So a billion
 * entries take about 60 marks, and a stream that loses n entries is read again from at most n before the loss.
 */
export function extendTrail(trail: Mark[], mark: Mark): void {
  if (mark.sequence <= (trail.at(-1)?.sequence ?? -1)) return;
  trail.push(mark);
  for (let index = trail.length - 2; index > 0; index--) {
    const [before = mark, after = mark] = [trail[index - 1], trail[index + 1]];
    if (after.sequence - before.sequence <= mark.sequence - after.sequence) trail.splice(index, 1);
  }
}

/** The mark of a stream's newest entry. */
export function endOf({ last_seq, last_ts }: StreamState): Mark {
  // An empty stream names the year 1.
  return { sequence: last_seq, time: Math.max(0, Date.parse(last_ts)) };
}
