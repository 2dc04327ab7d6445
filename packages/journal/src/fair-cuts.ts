/**
 * How much to take from each room so that a share of the whole is taken, largest room first. The largest rooms are cut to
 * one size, and those below it lose nothing.
 */
export function fairCuts(sizes: ReadonlyMap<string, number>, share: number): [room: string, cut: number][] {
  const largestFirst = [...sizes].sort(([, a], [, b]) => b - a);
  const excess = share * largestFirst.reduce((total, [, size]) => total + size, 0);
  let [count, sum, level] = [0, 0, 0];
  for (const [, size] of largestFirst) {
    if (count > 0 && size <= level) break;
    sum += size;
    level = (sum - excess) / ++count;
  }
  return largestFirst.slice(0, count).map(([room, size]) => [room, size - level]);
}
