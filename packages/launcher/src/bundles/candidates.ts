import { isAbsolute } from 'node:path';
import { type BrokenBundle, describeError, errorCode, type Subcommand } from '@chat/api';
import type { Plan } from '../run-definition.js';
import { loadBundle, nameOf, type Package } from './bundle-loader.js';
import { NoBundle } from './bundle-shape.js';
import { findPackage, manifestAround, readManifest, wantedApi } from './packages.js';
import type { Choice } from './resolver.js';

/** The bundles that an app could be made of. */
export interface Candidates {
  /** Wanted ones first, in their order. */
  readonly bundles: readonly Package[];
  /** Those that did not load. The rest of the app can run without them. */
  readonly broken: readonly BrokenBundle[];
  /** The names of the wanted bundles and of the sandbox, as far as those have loaded. */
  readonly wanted: readonly string[];
  readonly sandbox: string | undefined;
}

/** What the launcher has made of a run definition. */
export type App = Candidates & { readonly plan: Plan; readonly chosen: readonly Choice[] };

/** Loads the wanted bundles, and each dependency of the app that is a bundle. */
export async function loadCandidates(plan: Plan): Promise<Candidates> {
  const named = plan.sandbox === undefined ? plan.wanted : [...plan.wanted, plan.sandbox];
  const broken: BrokenBundle[] = [];
  const names = new Map<string | undefined, string>();
  const load = async (location: string): Promise<Package[]> => {
    try {
      const bundle = await loadBundle(location, plan.folders, false);
      names.set(location, bundle.name);
      return [bundle];
    } catch (error) {
      if (errorCode(error) === 'BUNDLE_NOT_FOUND') throw error;
      const name = isAbsolute(location) ? nameOf(location) : location;
      if (named.includes(location) || !(error instanceof NoBundle))
        broken.push({ name, problem: describeError(error) });
      return [];
    }
  };
  const locations = new Set([...named, ...dependenciesOnApi(plan).sort()]);
  const found = (await Promise.all([...locations].map(load))).flat();
  const bundles = found.filter((bundle) => bundle === found.find(({ name }) => name === bundle.name));
  const wanted = plan.wanted.flatMap((location) => names.get(location) ?? []);
  broken.sort((a, b) => a.name.localeCompare(b.name));
  return { bundles, broken, wanted, sandbox: names.get(plan.sandbox) };
}

/** The subcommands of the first wanted bundle that has this one. The bundles after it are not loaded, which is quicker. */
export async function findSubcommands(plan: Plan, name: string): Promise<readonly Subcommand[] | undefined> {
  for (const location of plan.wanted) {
    // One that does not load is reported by whoever needs it.
    const loaded = await loadBundle(location, plan.folders, false).catch(() => undefined);
    if (loaded?.bundle.subcommands?.some((each) => each.name === name)) return loaded.bundle.subcommands;
  }
  return undefined;
}

/** Only a package that depends on the API can be a bundle, so no other is imported to find out. */
function dependenciesOnApi({ folders, excluded }: Plan): string[] {
  return folders.flatMap((folder) => {
    const { dependencies, optionalDependencies } = manifestAround(folder);
    return Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => {
      const installed = !excluded.includes(name) && findPackage(name, [folder]);
      return installed && wantedApi(readManifest(installed)) !== undefined;
    });
  });
}
