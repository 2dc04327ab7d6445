import { createMask, describeError, type Mask } from '@chat/api';
import type { Assignment } from './assignment.js';
import type { Catalogue } from './catalogue.js';
import { misnamed, nearMissRooms } from './doubts.js';
import { type Evaluation, evaluate } from './evaluation.js';
import type { Sources } from './sources.js';

/** The most warnings about one PID, and about rooms. */
const MOST_WARNINGS = 20;

/** What the sources mean to the installed bundles. `check` prints it, and a running hub acts on it. */
export interface Review {
  readonly byPid: ReadonlyMap<string, Evaluation>;
  /** About settings and files that no installed bundle reads. */
  readonly unread: readonly string[];
  readonly warnings: readonly string[];
}

/** Sorts all that the sources say by PID, weakest first, and evaluates it. `files` stands in for etc/, to try an edit out. */
export async function review(sources: Sources, catalogue: Catalogue, files = sources.files): Promise<Review> {
  const all = [
    ...sources.configFile.map((qualified) => catalogue.split(qualified)),
    ...files.flatMap(({ pid, assignments }) => assignments.map((assignment) => [pid, assignment] as const)),
    ...(sources.options.set ?? []).map((qualified) => catalogue.split(qualified)),
  ];
  const gathered = new Map<string, Assignment[]>();
  const unknown = new Map<string, string>();
  for (const [written, assignment] of all) {
    try {
      const { pid } = catalogue.lookUp(written);
      if (!gathered.get(pid)?.push(assignment)) gathered.set(pid, [assignment]);
    } catch (error) {
      if (!unknown.has(written)) unknown.set(written, `${assignment.source}: ${describeError(error)}`);
    }
  }
  const byPid = new Map<string, Evaluation>();
  for (const [pid, said] of gathered) byPid.set(pid, await evaluate(catalogue.lookUp(pid).declared, said));
  const evaluations = [...byPid.values()];
  const lists = [
    ...evaluations.map(({ warnings }) => warnings),
    nearMissRooms(evaluations.flatMap(({ used }) => used)).map(maskOf(evaluations)),
  ];
  const unread = [
    ...sources.others.flatMap((path) => misnamed(path, catalogue.pids) ?? []),
    ...unknown.values(),
  ];
  return { byPid, unread, warnings: [...sources.warnings, ...lists.flatMap(firstOf)] };
}

/** The mask for all that some evaluations know to hide. */
export function maskOf(evaluations: readonly Evaluation[]): Mask {
  return createMask(
    evaluations.flatMap(({ secrets }) => secrets),
    evaluations.flatMap(({ placeholders }) => [...placeholders]),
  );
}

function firstOf(warnings: readonly string[]): readonly string[] {
  const more = warnings.length - MOST_WARNINGS;
  if (more <= 0) return warnings;
  return [...warnings.slice(0, MOST_WARNINGS), `${more} more warnings show once these are mended.`];
}
