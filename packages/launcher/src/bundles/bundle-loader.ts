import { existsSync, lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { ChatError, describeError } from '@chat/api';
import { placeInSource, shownPath } from '@chat/api/files';
import { type LoadedBundle, withTimeLimit } from '@chat/runtime';
import { bundleOf } from './bundle-shape.js';
import { placeIn, withErrorPlaces } from './error-place.js';
import { importFresh } from './fresh-import.js';
import { API, findPackage, type Layout, layoutOf, readManifest, wantedApi } from './packages.js';

const LOAD_LIMIT_MS = 30_000;

/** A bundle from disk. */
export interface Package extends LoadedBundle {
  /** The package name or absolute path that it was asked for by. */
  readonly location: string;
}

/** What the bundle at a path is called, or would be if it loaded. */
export function nameOf(path: string): string {
  try {
    return layoutOf(realpathSync(path), path).name;
  } catch {
    return basename(path);
  }
}

/**
 * Finds a file, a folder, or a package from one of `folders`, checks that it fits this hub's API, and imports it. With
 * `fresh`, as its files are now, rather than as Node remembers them. What is no bundle is refused with `NoBundle`.
 */
export async function loadBundle(
  location: string,
  folders: readonly string[],
  fresh: boolean,
): Promise<Package> {
  const isName = /^[@\w]/.test(location) && !isAbsolute(location);
  const installed = isName ? findPackage(location, [...folders, process.cwd()]) : undefined;
  if (!installed && !existsSync(location)) throw new ChatError('BUNDLE_NOT_FOUND', whyNotFound(location));
  const layout = layoutOf(installed ?? realpathSync(location), installed ?? resolve(location));
  const { name, manifest, folder } = layout;
  checkRunnable(layout.entry);
  await checkApi(layout);
  const bundle = bundleOf(await importBundle(layout, fresh), location, name);
  const isUsersCode = !installed && !folder.includes(`${sep}node_modules${sep}`);
  return {
    name,
    version: manifest?.version ?? '0.0.0',
    bundle: isUsersCode ? withErrorPlaces(bundle, folder) : bundle,
    // A link stays a link, so that an update follows it anew.
    location: installed ? location : resolve(location),
  };
}

function whyNotFound(location: string): string {
  const isLink =
    existsSync(dirname(location)) && lstatSync(location, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink
    ? `${shownPath(location)} is a link to ${readlinkSync(location)}, which is not there. A link's path counts from the link's own folder.`
    : `"${shownPath(location)}" is no file, folder or installed package. Check the path, or add it to the app's dependencies.`;
}

function checkRunnable(entry: string): void {
  if (!/\.m?ts$/.test(entry) || (process.features as { typescript?: unknown }).typescript) return;
  throw new ChatError(
    'INVALID_BUNDLE',
    `${shownPath(entry)} is TypeScript, which this Node (${process.version}) does not run. Use Node 22.18 or later, or compile it to .js.`,
  );
}

async function importBundle({ name, manifest, folder, entry }: Layout, fresh: boolean): Promise<unknown> {
  // A folder that cannot find the API by itself needs the hooks of a fresh import to get the hub's.
  const needsHooks = fresh || !manifest || !findPackage(API, [folder]);
  try {
    const loading = needsHooks ? importFresh(entry, folder, !manifest) : import(pathToFileURL(entry).href);
    return await withTimeLimit<unknown>(LOAD_LIMIT_MS, 'it', loading);
  } catch (error) {
    const place = placeIn(folder, error) ?? placeInSource(error, entry);
    const cause = describeError(error).replace(/\?load=\S+/g, '');
    const where = place ? `${shownPath(place)}: ` : '';
    throw new ChatError('LOAD_FAILED', `${name} did not load: ${where}${cause}`, { cause: error });
  }
}

async function checkApi({ name, manifest = {}, folder }: Layout): Promise<void> {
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
