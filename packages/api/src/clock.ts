/** The wall clock was set forward `by` so many milliseconds. Times up to `from` were read before that. */
export interface ClockStep {
  readonly from: number;
  readonly by: number;
}

/** Less than this is a correction that no age limit notices. */
const SMALLEST_STEP_MS = 10_000;
/** The two clocks are never read at the same instant, so a step is dated this much later. */
const MARGIN_MS = 1_000;
const MOST_STEPS = 100;

let steps: readonly ClockStep[] = [];
let lastLead = lead();

/**
 * How many milliseconds ago the wall clock showed `time`. Unlike `Date.now() - time`, it leaves out the steps by which
 * the clock has since been set forward, as it is when a board without a battery finds the network.
 */
export function ageOf(time: number): number {
  const stepped = clockSteps().reduce((sum, { from, by }) => (time <= from ? sum + by : sum), 0);
  return Math.max(0, Date.now() - time - stepped);
}

/** The latest 100 steps that `ageOf` knows, oldest first. The list is replaced when it changes. */
export function clockSteps(): readonly ClockStep[] {
  const by = lead() - lastLead;
  lastLead += by;
  if (by >= SMALLEST_STEP_MS) addClockSteps([{ from: Date.now() - by + MARGIN_MS, by }]);
  return steps;
}

/** Tells `ageOf` of steps that an earlier run saw and saved. Those that it knows already are ignored. */
export function addClockSteps(added: readonly ClockStep[]): void {
  const byStart = new Map([...added, ...steps].map((step) => [step.from, step]));
  steps = [...byStart.values()].sort((a, b) => a.from - b.from).slice(-MOST_STEPS);
}

/** How far the wall clock is ahead of the monotonic one, which nobody can set. */
function lead(): number {
  return Math.round(Date.now() - performance.timeOrigin - performance.now());
}
