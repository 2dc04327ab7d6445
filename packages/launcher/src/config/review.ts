import { createMask, describeError, type Mask } from '@chat/api';
import type { Assignment } from './assignment.js';
import type { Catalogue } from './catalogue.js';
import { misnamed, nearMissRooms } from './doubts.js';
import { Evaluation } from './evaluation.js';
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
  const gathered = new Map<string, Assignment[]>();
  const unknown = new Map<string, string>();
  for (const said of [sources.configFile, ...files.values(), sources.options.set ?? []].flat()) {
    const written = said.pid ?? said.key.slice(0, catalogue.endOfPid(said));
    const assignment = said.pid === undefined ? { ...said, key: said.key.slice(written.length + 1) } : said;
    try {
      const { pid } = catalogue.lookUp(written);
      if (!gathered.get(pid)?.push(assignment)) gathered.set(pid, [assignment]);
    } catch (error) {
      if (!unknown.has(written)) unknown.set(written, `${said.source}: ${describeError(error)}`);
    }
  }
  const byPid = new Map<string, Evaluation>();
  for (const [pid, said] of gathered)
    byPid.set(pid, await Evaluation.of(catalogue.lookUp(pid).declared, said));
  const evaluations = [...byPid.values()];
  const rooms = nearMissRooms(evaluations.flatMap(({ used }) => used)).map(maskOf(evaluations));
  const warnings = [...evaluations.map((each) => each.warnings), rooms].flatMap(firstOf);
  const strays = sources.others.flatMap((path) => misnamed(path, catalogue.pids) ?? []);
  return { byPid, unread: [...strays, ...unknown.values()], warnings: [...sources.warnings, ...warnings] };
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
