/** One line of the report: our figure beside its baseline from the same run. */
export interface Figure {
  readonly work: string;
  readonly unit: string;
  readonly ours: number;
  readonly baseline: { readonly name: string; readonly value: number };
  /** A figure without one is there for orientation. */
  readonly target?: Target;
}

/** A bound on ours divided by the baseline, or with `atMostMore` on ours less the baseline. */
type Target = { readonly atLeast: number } | { readonly atMost: number } | { readonly atMostMore: number };

/** How much work to do: 1 for figures, less to see only that the benchmark runs. */
export interface Scale {
  readonly rounds: number;
  readonly of: (count: number) => number;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** Runs the contestants in turns, so that a busy spell hits all alike, and gives each one's median. */
export async function medians<K extends string>(
  rounds: number,
  contestants: Record<K, () => Promise<number>>,
): Promise<Record<K, number>> {
  const runs = Object.entries<() => Promise<number>>(contestants).map(([name, run]) => ({
    name,
    run,
    results: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { run, results } of runs) {
      globalThis.gc?.();
      results.push(await run());
    }
  }
  return Object.fromEntries(runs.map(({ name, results }) => [name, median(results)])) as Record<K, number>;
}

export async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function perSecond(count: number, work: () => unknown): Promise<number> {
  return (count * 1000) / (await milliseconds(work));
}

export function isMet({ ours, baseline, target }: Figure): boolean {
  if (!target) return true;
  if ('atMostMore' in target) return ours - baseline.value <= target.atMostMore;
  const ratio = ours / baseline.value;
  return 'atLeast' in target ? ratio >= target.atLeast : ratio <= target.atMost;
}

/** A row of a Markdown table. */
export function row(figure: Figure): string {
  const { work, unit, ours, baseline, target } = figure;
  const number = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });
  const cells = [
    work,
    `${number(ours)} ${unit}`,
    `${baseline.name}: ${number(baseline.value)} ${unit}`,
    `${number(ours / baseline.value)}×`,
    target ? `${inWords(target, unit)}, ${isMet(figure) ? 'met' : '**missed**'}` : '',
  ];
  return `| ${cells.join(' | ')} |`;
}

function inWords(target: Target, unit: string): string {
  if ('atMostMore' in target) return `≤ ${target.atMostMore} ${unit} more`;
  return 'atLeast' in target ? `≥ ${target.atLeast}×` : `≤ ${target.atMost}×`;
}
