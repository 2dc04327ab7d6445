import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { describeError, errorCode } from '@chat/api';
import { BundleLoader } from './bundles/bundle-loader.js';
import { loadCandidates } from './bundles/candidates.js';
import { findUp, readManifest } from './bundles/manifest.js';
import { resolveBundles } from './bundles/resolver.js';
import { Sources } from './config/sources.js';
import { DEFAULT_FLAGS, type Flags } from './flags.js';
import { print } from './print.js';
import { planOf, type RunDefinition } from './run-definition.js';
import { RunningHub } from './running-hub.js';

const BUILT_IN = [
  { name: 'check', summary: 'Validate all settings, without connecting' },
  { name: 'resolve', summary: 'Show each bundle and why it is there' },
];
/** How long a process that should have ended may linger. */
const LINGER_MS = 3_000;

/**
 * An app's whole `main`: reads the command line, then runs the hub or a subcommand.
 * Sets the exit status: 0 clean, 1 failure, 2 bad usage.
 */
export async function launch(
  definition: RunDefinition,
  args: readonly string[] = process.argv.slice(2),
): Promise<void> {
  // A reader that went away, as in `| head`, is no reason to crash.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  try {
    // `pnpm start:all -- --headless` passes the `--` on.
    process.exitCode = await main(definition, args[0] === '--' ? args.slice(1) : args);
  } catch (error) {
    print('stderr', `${definition.name}: ${describeError(error)}`);
    process.exitCode = errorCode(error) === 'USAGE' ? 2 : 1;
  }
}

async function main(definition: RunDefinition, args: readonly string[]): Promise<number> {
  const plan = planOf(definition);
  const loader = new BundleLoader(plan.folders);
  const { bundles, wanted, sandbox, failures } = await loadCandidates(plan, loader);
  const subcommands = bundles.flatMap(({ bundle }) => bundle.subcommands ?? []);

  // yargs takes as long to load as the rest of the launcher, and a plain start has nothing to parse.
  let flags: Flags | undefined = DEFAULT_FLAGS;
  if (args.length > 0) {
    const { parseCommandLine } = await import('./command-line.js');
    const app = findUp(plan.folders[0] ?? '.', 'package.json');
    const version = (app && readManifest(app).version) ?? 'unknown';
    flags = await parseCommandLine(args, {
      name: definition.name,
      version,
      subcommands: [...BUILT_IN, ...subcommands],
    });
  }
  if (!flags) return 0;
  const [command, ...words] = flags.words;
  const subcommand = subcommands.find(({ name }) => name === command);
  if (subcommand) {
    const folders = { dataDir: resolve(flags.data), etcDir: resolve(flags.etc) };
    const status = await subcommand.run(words, {
      ...folders,
      program: definition.name,
      flags: flags.ownFlags,
    });
    return typeof status === 'number' ? status : 0;
  }

  if (flags.etc !== DEFAULT_FLAGS.etc && !existsSync(flags.etc))
    print('stderr', `warning: --etc ${flags.etc}: there is no such folder yet.`);
  const sources = await Sources.open(flags);
  const withSandbox = sandbox !== undefined && (flags.sandbox ?? sources.isEmpty);
  if (flags.sandbox && !withSandbox)
    print('stderr', `${definition.name} has no sandbox, so --sandbox does nothing.`);
  let resolution;
  try {
    const candidates = bundles.filter(({ name }) => withSandbox || name !== sandbox);
    resolution = resolveBundles(withSandbox ? [...wanted, sandbox] : wanted, candidates);
  } catch (error) {
    // A provider that did not load may be the cause.
    for (const failure of failures) print('stderr', failure);
    throw error;
  }
  const chosen = resolution.map(({ loaded }) => loaded);

  if (command === 'check') return (await import('./check.js')).check(sources, chosen, failures);
  if (command === 'resolve') {
    const { resolutionGraph, resolutionTable } = await import('./bundles/resolution-report.js');
    print('stdout', flags.graph ? resolutionGraph(resolution) : resolutionTable(resolution, sandbox));
    for (const failure of failures) print('stderr', failure);
    return failures.length > 0 ? 1 : 0;
  }

  const hub = new RunningHub({ ...flags, headless: flags.headless || plan.headless }, sources, loader);
  const status = await hub.run(chosen, failures);
  setTimeout(() => {
    const cause =
      process.stdout.writableLength > 0
        ? 'nobody reads the rest of the output'
        : `a bundle left something open: ${process.getActiveResourcesInfo().join(', ')}`;
    print('stderr', `Exiting, though ${cause}.`);
    process.exit();
  }, LINGER_MS).unref();
  return status;
}
