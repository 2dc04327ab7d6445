import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** What an app is made of, as a bndrun says it: the wanted bundles. The resolver adds those that they need. */
export interface RunDefinition {
  /** The app's command, for help and messages. */
  readonly name: string;
  /** `import.meta.url`. The dependencies of the package around it are the resolver's candidates. */
  readonly from: string;
  /** A definition to start from. Its wishes, exclusions and candidates carry over. */
  readonly extends?: RunDefinition;
  /** Package names, or folders relative to `from` that begin with `./` or `../`. */
  readonly bundles: readonly string[];
  /** Bundles that are neither wanted nor candidates. */
  readonly exclude?: readonly string[];
  /** The bundle that `--sandbox` adds. */
  readonly sandbox?: string;
  /** Always run as with `--headless`, for an app without a shell. */
  readonly headless?: boolean;
}

/** A definition with all that it extends folded in. */
export interface Plan {
  readonly program: string;
  /** Where to look for packages, nearest first. */
  readonly folders: readonly string[];
  /** Package names and absolute folders. */
  readonly wanted: readonly string[];
  readonly excluded: readonly string[];
  readonly sandbox: string | undefined;
  readonly headless: boolean;
}

export function planOf(definition: RunDefinition): Plan {
  const base = definition.extends && planOf(definition.extends);
  const folder = dirname(fileURLToPath(definition.from));
  const locate = (bundle: string): string => (bundle.startsWith('.') ? resolve(folder, bundle) : bundle);
  const wanted = definition.bundles.map(locate);
  // A definition may want again what its base excludes.
  const inherited = base?.excluded.filter((bundle) => !wanted.includes(bundle)) ?? [];
  const excluded = [...inherited, ...(definition.exclude ?? []).map(locate)];
  const sandbox = definition.sandbox === undefined ? base?.sandbox : locate(definition.sandbox);
  return {
    program: definition.name,
    folders: [folder, ...(base?.folders ?? [])],
    wanted: [...new Set([...(base?.wanted ?? []), ...wanted])].filter((bundle) => !excluded.includes(bundle)),
    excluded,
    sandbox: sandbox !== undefined && excluded.includes(sandbox) ? undefined : sandbox,
    headless: definition.headless ?? base?.headless ?? false,
  };
}
