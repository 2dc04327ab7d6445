import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { ChatError, describeError } from '@chat/api';
import type { LoadedBundle } from '@chat/runtime';
import { bundleOf } from './bundle-shape.js';
import { importFresh } from './fresh-import.js';
import { API, entryOf, findPackage, type Manifest, readManifest, wantedApi } from './manifest.js';

const LOAD_LIMIT_MS = 30_000;

/** A bundle from disk. */
export interface Package extends LoadedBundle {
  /** The package name or absolute folder that it was asked for by. */
  readonly location: string;
}

/** Finds packages, checks that they fit this hub's API, and imports them. */
export class BundleLoader {
  constructor(private readonly folders: readonly string[]) {}

  /** The folder of an installed package or of a path. */
  find(location: string): string | undefined {
    const installed = /^[@\w]/.test(location) && !isAbsolute(location);
    const found = installed ? findPackage(location, [...this.folders, process.cwd()]) : undefined;
    return found ?? (existsSync(location) ? realpathSync(location) : undefined);
  }

  /** With `fresh`, as its files are now, rather than as Node remembers them. */
  async load(location: string, fresh: boolean): Promise<Package> {
    const loaded = await this.loadIfBundle(location, fresh);
    if (loaded) return loaded;
    throw new ChatError(
      'INVALID_BUNDLE',
      `${location} is not a bundle: it needs "export default defineBundle(…)".`,
    );
  }

  async loadIfBundle(location: string, fresh: boolean): Promise<Package | undefined> {
    const folder = this.find(location);
    if (!folder) {
      throw new ChatError(
        'BUNDLE_NOT_FOUND',
        `"${location}" is neither an installed package nor a folder. Add it to the app's dependencies, or give its path.`,
      );
    }
    const manifest = readManifest(folder);
    const { name = basename(folder), version = '0.0.0' } = manifest;
    await checkApi(name, manifest, folder);
    const entry = join(folder, entryOf(manifest));
    // A folder that cannot find the API by itself needs the hooks of a fresh import to get the hub's.
    const needsHooks = fresh || !findPackage(API, [folder]);
    const module = await limited(
      name,
      needsHooks ? importFresh(entry, folder) : import(pathToFileURL(entry).href),
    );
    const bundle = bundleOf(module, name);
    return bundle && { name, version, bundle, location: location === name ? name : resolve(folder) };
  }
}

async function limited(name: string, loading: Promise<unknown>): Promise<unknown> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      timer = setTimeout(
        () => reject(new Error(`it took more than ${LOAD_LIMIT_MS / 1000} s`)),
        LOAD_LIMIT_MS,
      );
      loading.then(resolve, reject);
    });
  } catch (error) {
    const cause = describeError(error).replace(/\?load=\S+/g, '');
    throw new ChatError('LOAD_FAILED', `${name} did not load: ${cause}`, { cause: error });
  } finally {
    clearTimeout(timer);
  }
}

async function checkApi(name: string, manifest: Manifest, folder: string): Promise<void> {
  const range = wantedApi(manifest)?.replace(/^workspace:[*^~]?$|^workspace:/, '');
  if (!range) return;
  const versionFrom = (start: string): string | undefined => {
    const api = findPackage(API, [start]);
    return api && readManifest(api).version;
  };
  const ours = versionFrom(dirname(fileURLToPath(import.meta.url))) ?? '0.0.0';
  // A tarball or a path names no version, but what was installed for it has one.
  const wanted = /[:/]/.test(range) ? `^${versionFrom(folder) ?? ours}` : range;
  if (wanted === `^${ours}`) return;
  const { default: satisfies } = await import('semver/functions/satisfies.js');
  if (satisfies(ours, wanted, { includePrerelease: true })) return;
  throw new ChatError(
    'INCOMPATIBLE_API',
    `${name} wants ${API} ${wanted}, but this hub has ${ours}. Install a version of it that fits, or upgrade the hub.`,
  );
}
