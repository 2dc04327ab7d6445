import { existsSync, mkdirSync } from 'node:fs';
import type { Candidates } from './bundles/candidates.js';
import { type Choice, resolveBundles } from './bundles/resolver.js';
import { Sources } from './config/sources.js';
import { DEFAULTS, type Flags } from './flags.js';
import { print } from './print.js';
import type { Plan } from './run-definition.js';
import { runHub } from './running-hub.js';

/** How long a process that should have ended may linger. */
const LINGER_MS = 3_000;

/** Reads the settings and resolves the bundles. Then it runs the hub, `check` or `resolve`, and gives the exit status. */
export async function runApp(plan: Plan, candidates: Candidates, flags: Flags): Promise<number> {
  if (flags.etc !== DEFAULTS.etc && !existsSync(flags.etc))
    print('stderr', `warning: --etc ${flags.etc}: there is no such folder yet.`);
  const sources = await Sources.open(flags);
  if (flags.sandbox && !candidates.sandbox)
    print('stderr', `${plan.program} has no sandbox, so --sandbox does nothing.`);
  const app = { ...candidates, plan, chosen: choose(candidates, flags.sandbox ?? sources.isEmpty) };
  const exitLater = (): void => void setTimeout(exitAnyway, LINGER_MS).unref();
  if (flags.words.length === 0) {
    if (sources.isEmpty || flags.sandbox) makeEtc(flags.etc);
    return runHub(app, sources, flags).finally(exitLater);
  }
  const status = await (await import('./inspection.js')).inspect(app, sources, flags);
  // A script in the folder may have set a timer as it was loaded. A pager may take its time.
  process.stdout.write('', exitLater);
  return status;
}

function choose({ bundles, broken, wanted, sandbox }: Candidates, withSandbox: boolean): Choice[] {
  try {
    const offered = bundles.filter(({ name }) => withSandbox || name !== sandbox);
    return resolveBundles(withSandbox && sandbox ? [...wanted, sandbox] : wanted, offered);
  } catch (error) {
    // A provider that did not load may be the cause.
    for (const { problem } of broken) print('stderr', problem);
    throw error;
  }
}

/** A first run tells the user to write there. Settings hold secrets, so it is private. */
function makeEtc(etc: string): void {
  try {
    mkdirSync(etc, { mode: 0o700 });
  } catch {
    // It is there already, or the disk is read-only, and the hub runs either way.
  }
}

function exitAnyway(): void {
  const cause =
    process.stdout.writableLength + process.stderr.writableLength > 0
      ? 'nobody reads the rest of the output'
      : `a bundle left something open: ${process.getActiveResourcesInfo().join(', ')}`;
  print('stderr', `Exiting, though ${cause}.`);
  process.exit();
}
