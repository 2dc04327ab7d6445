import { isAbsolute } from 'node:path';
import { type BrokenBundle, describeError, errorCode, type Subcommand } from '@chat/api';
import type { Plan } from '../run-definition.js';
import type { BundleLoader, Package } from './bundle-loader.js';
import { findPackage, findUp, readManifest, wantedApi } from './manifest.js';

/** The bundles that an app could be made of. */
export interface Candidates {
  /** Wanted ones first, in their order. */
  readonly bundles: readonly Package[];
  /** The names of those that the run definition wants. */
  readonly wanted: readonly string[];
  readonly sandbox: string | undefined;
  /** Those that did not load. The rest of the app can run without them. */
  readonly broken: readonly BrokenBundle[];
}

/** Loads the wanted bundles, and each dependency of the app that is a bundle. */
export async function loadCandidates(plan: Plan, loader: BundleLoader): Promise<Candidates> {
  const named = plan.sandbox === undefined ? plan.wanted : [...plan.wanted, plan.sandbox];
  const locations = [...new Set([...named, ...dependenciesOnApi(plan).sort()])];
  const broken: BrokenBundle[] = [];
  const load = async (location: string): Promise<Package | undefined> => {
    try {
      return await (named.includes(location)
        ? loader.load(location, false)
        : loader.loadIfBundle(location, false));
    } catch (error) {
      if (errorCode(error) === 'BUNDLE_NOT_FOUND') throw error;
      broken.push({
        name: isAbsolute(location) ? loader.nameOf(location) : location,
        problem: describeError(error),
      });
      return undefined;
    }
  };
  const loaded = await Promise.all(locations.map(load));
  const nameAt = (location: string | undefined): string | undefined =>
    loaded[locations.indexOf(location ?? '')]?.name;
  const found = loaded.filter((bundle) => bundle !== undefined);
  return {
    bundles: found.filter(({ name }, index) => found.findIndex((other) => other.name === name) === index),
    wanted: plan.wanted.flatMap((location) => nameAt(location) ?? []),
    sandbox: nameAt(plan.sandbox),
    broken: broken.sort((a, b) => a.name.localeCompare(b.name)),
  };
}

/** The subcommands of the first wanted bundle that has this one. The bundles after it are not loaded, which is quicker. */
export async function findSubcommands(
  plan: Plan,
  loader: BundleLoader,
  name: string,
): Promise<readonly Subcommand[] | undefined> {
  for (const location of plan.wanted) {
    // One that does not load is reported by whoever needs it.
    const subcommands = (await loader.load(location, false).catch(() => undefined))?.bundle.subcommands;
    if (subcommands?.some((each) => each.name === name)) return subcommands;
  }
  return undefined;
}

/** Only a package that depends on the API can be a bundle, so no other is imported to find out. */
function dependenciesOnApi({ folders, excluded }: Plan): string[] {
  return folders.flatMap((folder) => {
    const app = findUp(folder, 'package.json');
    const { dependencies, optionalDependencies } = app ? readManifest(app) : {};
    return Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => {
      const installed = !excluded.includes(name) && findPackage(name, [folder]);
      return installed && wantedApi(readManifest(installed)) !== undefined;
    });
  });
}
