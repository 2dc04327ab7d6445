import * as modules from 'node:module';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { describeError, errorCode, type KeptData, type Subcommand } from '@chat/api';
import { BundleLoader } from './bundles/bundle-loader.js';
import { type Candidates, findSubcommands, loadCandidates } from './bundles/candidates.js';
import { findUp, readManifest } from './bundles/manifest.js';
import { DEFAULT_FLAGS } from './flags.js';
import { print, progress } from './print.js';
import { planOf, type RunDefinition } from './run-definition.js';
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
  // V8 doubles its space for new objects in every burst, the start included, and a busy hub never gets that back.
  // Before the compile cache is opened, as that belongs to one set of flags.
  setFlagsFromString('--semi-space-growth-factor=1');
  // From Node 22 on, a start reuses what the last one compiled.
  (modules as { enableCompileCache?: () => unknown }).enableCompileCache?.();
  // A reader that went away, as in `| head`, is no reason to crash.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  try {
    // `pnpm start:all -- --headless` passes the `--` on.
    process.exitCode = await main(definition, args[0] === '--' ? args.slice(1) : args);
  } catch (error) {
    progress();
    print('stderr', `${definition.name}: ${describeError(error)}`);
    process.exitCode = errorCode(error) === 'USAGE' ? 2 : 1;
  }
}

/** Loads no more than the command needs: scripts call subcommands often, and a plain start has nothing to parse. */
async function main(definition: RunDefinition, args: readonly string[]): Promise<number> {
  const { name: program } = definition;
  const plan = planOf(definition);
  const loader = new BundleLoader(plan.folders);
  if (args.length === 0) {
    const [{ runApp }, candidates] = await Promise.all([
      import('./run-app.js'),
      loadCandidates(plan, loader),
    ]);
    return runApp({ program, plan, loader, candidates }, DEFAULT_FLAGS);
  }

  const { commandIn, parseCommandLine } = await import('./command-line.js');
  const command = commandIn(args);
  let candidates: Candidates | undefined;
  const isOfBundle = command !== undefined && !BUILT_IN.some((each) => each.name === command);
  let subcommands = isOfBundle ? await findSubcommands(plan, loader, command) : undefined;
  if (!subcommands) {
    candidates = await loadCandidates(plan, loader);
    subcommands = candidates.bundles.flatMap(({ bundle }) => bundle.subcommands ?? []);
  }
  const app = findUp(plan.folders[0] ?? '.', 'package.json');
  const version = (app && readManifest(app).version) ?? 'unknown';
  const flags = await parseCommandLine(args, {
    name: program,
    version,
    subcommands: [...BUILT_IN, ...subcommands],
  });
  if (!flags) return 0;

  const [name, ...words] = flags.words;
  const subcommand = subcommands.find((each) => each.name === name);
  if (subcommand) {
    const folders = { dataDir: resolve(flags.data), etcDir: resolve(flags.etc) };
    const keptData = async (): Promise<KeptData[]> => {
      const { bundles, broken } = await loadCandidates(plan, loader);
      if (broken[0]) throw new Error(broken[0].problem);
      return bundles.flatMap(({ bundle }) => bundle.data ?? []);
    };
    const context = { ...folders, program, flags: flags.ownFlags, textOf, progress, keptData };
    const status = await subcommand.run(words, context);
    return typeof status === 'number' ? status : 0;
  }
  const { runApp } = await import('./run-app.js');
  return runApp(
    { program, plan, loader, candidates: candidates ?? (await loadCandidates(plan, loader)) },
    flags,
  );
}
