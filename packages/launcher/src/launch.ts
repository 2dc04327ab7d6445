import * as modules from 'node:module';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { describeError, errorCode, type KeptData, type Subcommand } from '@chat/api';
import { type Candidates, findSubcommands, loadCandidates } from './bundles/candidates.js';
import { manifestAround } from './bundles/packages.js';
import { DEFAULTS, type Flags } from './flags.js';
import { print, progress } from './print.js';
import { type Plan, planOf, type RunDefinition } from './run-definition.js';
import { textOf } from './text-file.js';

const BUILT_IN: readonly Omit<Subcommand, 'run'>[] = [
  { name: 'check', summary: 'Validate all settings, without connecting' },
  {
    name: 'resolve',
    summary: 'Show each bundle and why it is there',
    flags: { graph: 'Print the wiring as Mermaid' },
  },
];

/**
 * An app's whole `main`: reads the command line, then runs the hub or a subcommand.
 * Sets the exit status: 0 clean, 1 failure, 2 bad usage.
 */
export async function launch(
  definition: RunDefinition,
  args: readonly string[] = process.argv.slice(2),
): Promise<void> {
  // The start would add 20 MB to V8's space for new objects, which only a flood needs. The compile cache is tied to flags.
  setFlagsFromString('--semi-space-growth-factor=1 --heap-growing-percent=50');
  setTimeout(() => setFlagsFromString('--semi-space-growth-factor=2'), 5_000).unref();
  // From Node 22 on, a start reuses what the last one compiled.
  (modules as { enableCompileCache?: () => unknown }).enableCompileCache?.();
  // A reader that went away, as in `| head`, is no reason to crash.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  try {
    // `pnpm start:all -- --headless` passes the `--` on.
    process.exitCode = await main(planOf(definition), args[0] === '--' ? args.slice(1) : args);
  } catch (error) {
    progress();
    print('stderr', `${definition.name}: ${describeError(error)}`);
    process.exitCode = errorCode(error) === 'USAGE' ? 2 : 1;
  }
}

/** Loads no more than the command needs: scripts call subcommands often, and a plain start has nothing to parse. */
async function main(plan: Plan, args: readonly string[]): Promise<number> {
  const { program } = plan;
  let loading: Promise<Candidates> | undefined;
  const candidates = (): Promise<Candidates> => (loading ??= loadCandidates(plan));
  const runApp = async (flags: Flags): Promise<number> => {
    const [app, loaded] = await Promise.all([import('./run-app.js'), candidates()]);
    return app.runApp(plan, loaded, flags);
  };
  if (args.length === 0) return runApp({ ...DEFAULTS, words: [], ownFlags: {} });

  const { fromFirstWord, parseCommandLine } = await import('./command-line.js');
  // It tells which bundle to load, before the rest can be understood.
  const [command] = fromFirstWord(args);
  const isOfBundle = command !== undefined && !BUILT_IN.some((each) => each.name === command);
  const ofBundles =
    (isOfBundle ? await findSubcommands(plan, command) : undefined) ??
    (await candidates()).bundles.flatMap(({ bundle }) => bundle.subcommands ?? []);
  const { version = 'unknown' } = manifestAround(plan.folders[0] ?? '.');
  const subcommands = [...BUILT_IN, ...ofBundles];
  const flags = await parseCommandLine(args, { name: program, version, subcommands });
  if (!flags) return 0;

  const [name, ...words] = flags.words;
  const subcommand = ofBundles.find((each) => each.name === name);
  if (!subcommand) return runApp(flags);
  const keptData = async (): Promise<KeptData[]> => {
    const { bundles, broken } = await candidates();
    if (broken[0]) throw new Error(broken[0].problem);
    return bundles.flatMap(({ bundle }) => bundle.data ?? []);
  };
  const folders = { dataDir: resolve(flags.data), etcDir: resolve(flags.etc) };
  const context = { ...folders, program, flags: flags.ownFlags, textOf, progress, keptData };
  const status = await subcommand.run(words, context);
  return typeof status === 'number' ? status : 0;
}
