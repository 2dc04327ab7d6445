import { existsSync, mkdirSync } from 'node:fs';
import { type BrokenBundle, describeError } from '@chat/api';
import { listBundleFolder } from './bundles/bundle-folder.js';
import type { BundleLoader, Package } from './bundles/bundle-loader.js';
import type { Candidates } from './bundles/candidates.js';
import { type Choice, resolveBundles } from './bundles/resolver.js';
import { Sources } from './config/sources.js';
import { DEFAULT_FLAGS, type Flags } from './flags.js';
import { print } from './print.js';
import type { Plan } from './run-definition.js';
import { RunningHub } from './running-hub.js';

/** How long a process that should have ended may linger. */
const LINGER_MS = 3_000;

/** An app whose bundles are loaded, but not yet chosen. */
export interface LoadedApp {
  readonly program: string;
  readonly plan: Plan;
  readonly loader: BundleLoader;
  readonly candidates: Candidates;
}

/** Reads the settings and resolves the bundles. Then it runs the hub, `check` or `resolve`, and gives the exit status. */
export async function runApp(app: LoadedApp, flags: Flags): Promise<number> {
  const { program, plan, loader, candidates } = app;
  if (flags.etc !== DEFAULT_FLAGS.etc && !existsSync(flags.etc))
    print('stderr', `warning: --etc ${flags.etc}: there is no such folder yet.`);
  const sources = await Sources.open(flags);
  const resolution = choose(app, flags, sources);
  const bundles = resolution.map(({ loaded }) => loaded);
  const [command] = flags.words;

  if (command === undefined) {
    if (sources.isEmpty || flags.sandbox) makeEtc(flags.etc);
    const headless = flags.headless || plan.headless;
    const hub = new RunningHub(
      { ...flags, headless },
      { program, bundles, broken: candidates.broken, sources, loader },
    );
    const status = await hub.run();
    setTimeout(exitAnyway, LINGER_MS).unref();
    return status;
  }

  const inFolder = await loadFolder(flags.etc, loader);
  const broken = [...candidates.broken, ...inFolder.broken];
  let status = broken.length > 0 ? 1 : 0;
  if (command === 'check') {
    status = await (await import('./check.js')).check(sources, [...bundles, ...inFolder.bundles], broken);
  } else {
    const { resolutionGraph, resolutionTable } = await import('./bundles/resolution-report.js');
    const all = [...resolution, ...inFolder.bundles.map((loaded) => ({ loaded, reason: undefined }))];
    print('stdout', flags.ownFlags.graph ? resolutionGraph(all) : resolutionTable(all, candidates.sandbox));
    for (const { problem } of broken) print('stderr', problem);
  }
  // A script in the folder may have set a timer as it was loaded. A pager may take its time.
  process.stdout.write('', () => setTimeout(exitAnyway, LINGER_MS).unref());
  return status;
}

/** A first run tells the user to write there. Settings hold secrets, so it is private. */
function makeEtc(etc: string): void {
  try {
    mkdirSync(etc, { mode: 0o700 });
  } catch {
    // It is there already, or the disk is read-only, and the hub runs either way.
  }
}

function choose({ program, candidates }: LoadedApp, flags: Flags, sources: Sources): Choice<Package>[] {
  const { bundles, wanted, sandbox, broken } = candidates;
  const withSandbox = sandbox !== undefined && (flags.sandbox ?? sources.isEmpty);
  if (flags.sandbox && !withSandbox) print('stderr', `${program} has no sandbox, so --sandbox does nothing.`);
  try {
    const offered = bundles.filter(({ name }) => withSandbox || name !== sandbox);
    return resolveBundles(withSandbox ? [...wanted, sandbox] : wanted, offered);
  } catch (error) {
    // A provider that did not load may be the cause.
    for (const { problem } of broken) print('stderr', problem);
    throw error;
  }
}

/** The bundles of `etc/bundles`, loaded to be looked at. A running hub installs them itself. */
async function loadFolder(
  etc: string,
  loader: BundleLoader,
): Promise<{ bundles: Package[]; broken: BrokenBundle[] }> {
  const bundles: Package[] = [];
  const broken: BrokenBundle[] = [];
  for (const path of listBundleFolder(etc)) {
    try {
      bundles.push(await loader.load(path, true));
    } catch (error) {
      broken.push({ name: loader.nameOf(path), problem: describeError(error) });
    }
  }
  return { bundles, broken };
}

function exitAnyway(): void {
  const cause =
    process.stdout.writableLength + process.stderr.writableLength > 0
      ? 'nobody reads the rest of the output'
      : `a bundle left something open: ${process.getActiveResourcesInfo().join(', ')}`;
  print('stderr', `Exiting, though ${cause}.`);
  process.exit();
}
