import type { LoadedBundle } from '@chat/runtime';
import { Catalogue } from './config/catalogue.js';
import { evaluate } from './config/evaluation.js';
import type { Sources } from './config/sources.js';
import { print } from './print.js';

/** Validates every setting, connecting to nothing. Prints those that are good, and returns the exit status. */
export async function check(
  sources: Sources,
  bundles: readonly LoadedBundle[],
  failures: readonly string[],
): Promise<number> {
  const { byPid, warnings } = sources.gather(new Catalogue(bundles));
  const errors = [...failures];
  for (const [pid, { declared, assignments }] of [...byPid].sort(([a], [b]) => a.localeCompare(b))) {
    const evaluation = await evaluate(declared, assignments, process.env);
    warnings.push(...evaluation.warnings);
    errors.push(...evaluation.problems);
    if (evaluation.problems.length > 0) continue;
    print('stdout', `${pid}: ok`);
    for (const { key, value } of evaluation.shown) print('stdout', `  ${key}=${value}`);
  }
  for (const warning of warnings) print('stderr', `warning: ${warning}`);
  for (const error of errors) print('stderr', `error: ${error}`);
  if (sources.isEmpty) print('stdout', 'Nothing is configured.');
  return errors.length > 0 ? 1 : 0;
}
