import { until } from '@chat/testkit';

/** Generous, so that a busy machine fails no run. */
export const PATIENCE_MS = 120_000;

/** Waits for a condition. If it never holds, the error has what `explain` says by then. */
export async function eventually(
  holds: () => boolean | Promise<boolean>,
  explain: () => string,
): Promise<void> {
  try {
    await until(holds, PATIENCE_MS);
  } catch (cause) {
    throw new Error(explain(), { cause });
  }
}
