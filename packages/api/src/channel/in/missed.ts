import { patiently } from '../contract/failures.js';
import type { History } from '../contract/incoming.js';

const MOST_HELD = 10_000;

/** The items of a history, oldest first. `gap` is told why some are left out. */
export async function* readMissed<Item>(
  history: History<Item>,
  signal: AbortSignal,
  gap: (reason: string) => Promise<void>,
): AsyncGenerator<Item> {
  const held: Item[] = [];
  for (let cursor = history.from; ;) {
    const { items, next } = await patiently(signal, () => history.page(cursor));
    if (history.isNewestFirst) held.push(...items);
    else yield* items;
    if (next === undefined) break;
    if (next === cursor || held.length >= MOST_HELD) {
      await gap(
        next === cursor
          ? 'its history does not page on'
          : 'the hub reads only the newest 10,000 that it missed',
      );
      break;
    }
    cursor = next;
  }
  yield* held.reverse();
}
