/** Our figure and its baseline, from the same run. */
export interface Pair {
  readonly ours: number;
  readonly baseline: number;
}

/** One row of the table. */
export interface Figure extends Pair {
  readonly work: string;
  readonly unit: '/s' | ' ms' | ' s' | ' MB';
  /** The same comparison with a tenth of the work. The ratio is then a range, all of which must meet the target. */
  readonly small?: Pair;
  /** A figure without one is there for orientation. */
  readonly target?: Target | undefined;
}

/** A bound on ours divided by the baseline, or with `atMostMore` on ours less the baseline. */
type Target = { readonly atLeast: number } | { readonly atMost: number } | { readonly atMostMore: number };

/** How much work to do: all of it for figures, and a hundredth to see only that a benchmark runs. */
export interface Scale {
  readonly rounds: number;
  readonly of: (count: number) => number;
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? NaN;
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

type Run = () => Promise<number>;

/** Runs the two in turns, so that a busy spell hits both alike, and gives each one's median. */
export async function inTurns(rounds: number, ours: Run, baseline: Run): Promise<Pair> {
  const pairs: Pair[] = [];
  while (pairs.length < rounds) pairs.push({ baseline: await baseline(), ours: await ours() });
  return { ours: median(pairs.map((one) => one.ours)), baseline: median(pairs.map((one) => one.baseline)) };
}

/** Gives the rate or the time of so much work. */
export type Sized = (count: number) => Promise<number>;

/** Beside a baseline, with `count` and with a tenth of it, after a round to warm up. */
export async function beside(
  { rounds, of }: Scale,
  count: number,
  ours: Sized,
  baseline: Sized,
): Promise<Pair & { small: Pair }> {
  const at = (size: number, times: number): Promise<Pair> =>
    inTurns(times, ours.bind(null, of(size)), baseline.bind(null, of(size)));
  await at(count, 1);
  return { small: await at(count / 10, rounds), ...(await at(count, rounds)) };
}

/** With `count` beside a tenth of it, after a round to warm up. */
export async function tenfold({ rounds, of }: Scale, count: number, run: Sized): Promise<Pair> {
  await run(of(count / 10));
  return inTurns(rounds, run.bind(null, of(count)), run.bind(null, of(count / 10)));
}

export async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function perSecond(count: number, work: () => unknown): Promise<number> {
  return (count * 1000) / (await milliseconds(work));
}

export function isMet(figure: Figure): boolean {
  const { ours, baseline, target } = figure;
  if (!target) return true;
  if ('atMostMore' in target) return ours - baseline <= target.atMostMore;
  return ratiosOf(figure).every((ratio) =>
    'atLeast' in target ? ratio >= target.atLeast : ratio <= target.atMost,
  );
}

export function cellsOf(figure: Figure): string[] {
  const { work, unit, ours, baseline, target } = figure;
  const number = (value: number, digits = 3): string =>
    value.toLocaleString('en', { maximumSignificantDigits: digits });
  const ratios = new Set(ratiosOf(figure).map((ratio) => number(ratio, ratio < 1 ? 2 : 3)));
  const verdict = target ? inWords(target, unit) + (isMet(figure) ? '' : ' **missed**') : '';
  return [work, number(ours) + unit, number(baseline) + unit, `${[...ratios].join('–')}×`, verdict];
}

/** A Markdown table, laid out as prettier does it. */
export function tableOf(rows: readonly (readonly string[])[]): string {
  const head = ['Work', 'Hub', 'Baseline', 'Ratio', 'Target'];
  const widths = head.map((_, column) => Math.max(...[head, ...rows].map((row) => row[column]?.length ?? 0)));
  return [head, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${widths.map((width, column) => (row[column] ?? '').padEnd(width)).join(' | ')} |`)
    .join('\n');
}

function ratiosOf(figure: Figure): number[] {
  return [figure, figure.small ?? figure].map(({ ours, baseline }) => ours / baseline).sort((a, b) => a - b);
}

function inWords(target: Target, unit: string): string {
  if ('atMostMore' in target) return `≤+${target.atMostMore}${unit}`;
  return 'atLeast' in target ? `≥${target.atLeast}×` : `≤${target.atMost}×`;
}
