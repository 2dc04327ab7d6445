import { createMask, type Mask } from '@chat/api';
import type { Catalogue, Declared } from './catalogue.js';
import { type Evaluation, evaluate } from './evaluation.js';
import { nearMissRooms } from './near-miss-rooms.js';
import type { Sources } from './sources.js';

/** The most warnings about one PID, and about rooms. */
const MOST_WARNINGS = 20;

/** What the sources mean to the installed bundles. `check` prints it, and a running hub acts on it. */
export interface Review {
  readonly byPid: ReadonlyMap<string, Evaluation & { readonly declared: Declared }>;
  /** About settings and files that no installed bundle reads. */
  readonly unread: readonly string[];
  readonly warnings: readonly string[];
}

export async function review(sources: Sources, catalogue: Catalogue): Promise<Review> {
  const gathered = sources.gather(catalogue);
  const byPid = new Map<string, Evaluation & { declared: Declared }>();
  for (const [pid, { declared, assignments }] of gathered.byPid)
    byPid.set(pid, { ...(await evaluate(declared, assignments)), declared });
  const evaluations = [...byPid.values()];
  const lists = [
    ...evaluations.map(({ warnings }) => warnings),
    nearMissRooms(evaluations.flatMap(({ used }) => used)).map(maskOf(evaluations)),
  ];
  return { byPid, unread: gathered.warnings, warnings: [...sources.warnings, ...lists.flatMap(firstOf)] };
}

/** The mask for all that some evaluations know to hide. */
export function maskOf(evaluations: readonly Evaluation[]): Mask {
  return createMask(
    evaluations.flatMap(({ secrets }) => secrets),
    evaluations.flatMap(({ placeholders }) => [...placeholders]),
  );
}

function firstOf(warnings: readonly string[]): string[] {
  const more = warnings.length - MOST_WARNINGS;
  return [
    ...warnings.slice(0, MOST_WARNINGS),
    ...(more > 0 ? [`${more} more warnings show once these are mended.`] : []),
  ];
}
