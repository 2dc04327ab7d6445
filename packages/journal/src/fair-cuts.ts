/**
 * How much to take from each room so that `excess` is taken in all, largest room first. The largest rooms are cut to
 * one size, and those below it lose nothing.
 */
export function fairCuts(sizes: ReadonlyMap<string, number>, excess: number): [room: string, cut: number][] {
  const largestFirst = [...sizes].sort(([, a], [, b]) => b - a);
  let [count, sum, level] = [0, 0, 0];
  for (const [, size] of largestFirst) {
    if (count > 0 && size <= level) break;
    sum += size;
    level = (sum - excess) / ++count;
  }
  return largestFirst.slice(0, count).map(([room, size]) => [room, size - level]);
}
