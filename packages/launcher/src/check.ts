import type { BrokenBundle } from '@chat/api';
import type { LoadedBundle } from '@chat/runtime';
import { Catalogue } from './config/catalogue.js';
import { review } from './config/review.js';
import type { Sources } from './config/sources.js';
import { print } from './print.js';

/** Validates every setting, connecting to nothing. Prints those that are good, and returns the exit status. */
export async function check(
  sources: Sources,
  bundles: readonly LoadedBundle[],
  broken: readonly BrokenBundle[],
): Promise<number> {
  const { byPid, unread, warnings } = await review(sources, new Catalogue(bundles));
  const errors = broken.map(({ problem }) => problem);
  for (const [pid, { problems, shown }] of [...byPid].sort(([a], [b]) => a.localeCompare(b))) {
    errors.push(...problems);
    if (problems.length > 0) continue;
    print('stdout', `${pid}: ok`);
    for (const { key, value } of shown) print('stdout', `  ${key}=${value}`);
  }
  for (const warning of [...unread, ...warnings]) print('stderr', `warning: ${warning}`);
  for (const error of errors) print('stderr', `error: ${error}`);
  if (sources.isEmpty) print('stdout', 'Nothing is configured.');
  return errors.length > 0 ? 1 : 0;
}
