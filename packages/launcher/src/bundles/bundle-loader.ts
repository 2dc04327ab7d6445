import { existsSync, lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { ChatError, describeError } from '@chat/api';
import { placeInSource, shownPath } from '@chat/api/files';
import type { LoadedBundle } from '@chat/runtime';
import { type Layout, layoutOf } from './bundle-files.js';
import { bundleOf } from './bundle-shape.js';
import { placeIn, withErrorPlaces } from './error-place.js';
import { importFresh } from './fresh-import.js';
import { API, findPackage, type Manifest, readManifest, wantedApi } from './manifest.js';

const LOAD_LIMIT_MS = 30_000;

/** A bundle from disk. */
export interface Package extends LoadedBundle {
  /** The package name or absolute path that it was asked for by. */
  readonly location: string;
}

/** Finds packages, checks that they fit this hub's API, and imports them. */
export class BundleLoader {
  constructor(private readonly folders: readonly string[]) {}

  /** The real path of an installed package, a folder or a file. */
  find(location: string): string | undefined {
    const installed = /^[@\w]/.test(location) && !isAbsolute(location);
    const found = installed ? findPackage(location, [...this.folders, process.cwd()]) : undefined;
    return found ?? (existsSync(location) ? realpathSync(location) : undefined);
  }

  /** What the bundle at a path is called, or would be if it loaded. */
  nameOf(path: string): string {
    try {
      return layoutOf(realpathSync(path), path).name;
    } catch {
      return basename(path);
    }
  }

  /** With `fresh`, as its files are now, rather than as Node remembers them. */
  async load(location: string, fresh: boolean): Promise<Package> {
    const loaded = await this.loadIfBundle(location, fresh);
    if (loaded) return loaded;
    throw new ChatError(
      'INVALID_BUNDLE',
      `${shownPath(location)} is not a bundle: it needs "export default defineBundle(…)".`,
    );
  }

  async loadIfBundle(location: string, fresh: boolean): Promise<Package | undefined> {
    const path = this.find(location);
    if (!path) throw new ChatError('BUNDLE_NOT_FOUND', whyNotFound(location));
    const isPath = existsSync(location) && realpathSync(location) === path;
    const layout = layoutOf(path, isPath ? resolve(location) : path);
    const { name, manifest = {}, folder } = layout;
    checkRunnable(layout.entry);
    await checkApi(name, manifest, folder);
    const bundle = bundleOf(await importBundle(layout, fresh), name);
    if (!bundle) return undefined;
    const isUsersCode = isPath && !folder.includes(`${sep}node_modules${sep}`);
    return {
      name,
      version: manifest.version ?? '0.0.0',
      bundle: isUsersCode ? withErrorPlaces(bundle, folder) : bundle,
      // A link stays a link, so that an update follows it anew.
      location: isPath ? resolve(location) : location,
    };
  }
}

function whyNotFound(location: string): string {
  const isLink =
    existsSync(dirname(location)) && lstatSync(location, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink
    ? `${shownPath(location)} is a link to ${readlinkSync(location)}, which is not there. A link's path counts from the link's own folder.`
    : `"${shownPath(location)}" is neither an installed package nor a folder. Add it to the app's dependencies, or give its path.`;
}

function checkRunnable(entry: string): void {
  if (!/\.m?ts$/.test(entry) || (process.features as { typescript?: unknown }).typescript) return;
  throw new ChatError(
    'INVALID_BUNDLE',
    `${shownPath(entry)} is TypeScript, which this Node (${process.version}) does not run. Use Node 22.18 or later, or compile it to .js.`,
  );
}

async function importBundle(layout: Layout, fresh: boolean): Promise<unknown> {
  const { name, manifest, folder, entry } = layout;
  // A folder that cannot find the API by itself needs the hooks of a fresh import to get the hub's.
  const needsHooks = fresh || !manifest || !findPackage(API, [folder]);
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      timer = setTimeout(
        () => reject(new Error(`it took more than ${LOAD_LIMIT_MS / 1000} s`)),
        LOAD_LIMIT_MS,
      );
      const loading = needsHooks ? importFresh(entry, folder, !manifest) : import(pathToFileURL(entry).href);
      loading.then(resolve, reject);
    });
  } catch (error) {
    const place = placeIn(folder, error) ?? placeInSource(error, entry);
    const cause = describeError(error).replace(/\?load=\S+/g, '');
    throw new ChatError(
      'LOAD_FAILED',
      `${name} did not load: ${place ? `${shownPath(place)}: ` : ''}${cause}`,
      { cause: error },
    );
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
