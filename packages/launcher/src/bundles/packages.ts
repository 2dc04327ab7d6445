import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { ChatError, describeError } from '@chat/api';
import { shownPath } from '@chat/api/files';
import { type Exports, exports } from 'resolve.exports';
import { readText } from '../text-file.js';

export const API = '@chat/api';
const INDEX_FILES = ['index.js', 'index.mjs', 'index.ts', 'index.mts'];

/** What the launcher reads of a package.json. */
export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly main?: string;
  readonly exports?: Exports;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
}

export function readManifest(folder: string): Manifest {
  const file = join(folder, 'package.json');
  try {
    return Object(JSON.parse(readText(file))) as Manifest;
  } catch (error) {
    throw new ChatError(
      'INVALID_BUNDLE',
      `${shownPath(folder)} has an unreadable package.json (${describeError(error)}).`,
    );
  }
}

/** That of the package which a folder is in. Empty if there is none. */
export function manifestAround(folder: string): Manifest {
  const top = findUp(folder, 'package.json');
  return top ? readManifest(top) : {};
}

/** The folder of an installed package, found the way Node would from the first of `folders` that has it. */
export function findPackage(name: string, folders: readonly string[]): string | undefined {
  for (const folder of folders) {
    const above = findUp(folder, join('node_modules', name, 'package.json'));
    if (above) return realpathSync(join(above, 'node_modules', name));
  }
  return undefined;
}

/** The nearest folder, from `start` upwards, that contains `path`. */
function findUp(start: string, path: string): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, path))) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

export function wantedApi({ peerDependencies, dependencies }: Manifest): string | undefined {
  return peerDependencies?.[API] ?? dependencies?.[API];
}

/** Where a bundle's code is: in a package, a folder with an index file, or a single file. */
export interface Layout {
  readonly name: string;
  /** Undefined without a package.json. */
  readonly manifest?: Manifest | undefined;
  readonly folder: string;
  readonly entry: string;
}

/** The layout of what is at `path`. Without a package.json it is named after `calledAs`, which may be a link to it. */
export function layoutOf(path: string, calledAs: string): Layout {
  const refuse = (flaw: string): never => {
    throw new ChatError('INVALID_BUNDLE', `${shownPath(calledAs)} ${flaw}.`);
  };
  if (!statSync(path).isDirectory()) {
    if (!/\.m?[jt]s$/.test(path)) refuse('is no bundle: a single file must end in .js, .mjs, .ts or .mts');
    return { name: basename(calledAs, extname(calledAs)), folder: dirname(path), entry: path };
  }
  const manifest = existsSync(join(path, 'package.json')) ? readManifest(path) : undefined;
  const index = INDEX_FILES.find((file) => existsSync(join(path, file)));
  // Node's own resolver caches manifests, so it would miss an update's.
  const exported = manifest && (exports({ name: '', ...manifest }, '.') as string[] | undefined);
  const entry =
    exported?.[0] ??
    manifest?.main ??
    index ??
    refuse('has no index.js, index.mjs or index.ts, and no package.json that names another file');
  return { name: manifest?.name ?? basename(calledAs), manifest, folder: path, entry: join(path, entry) };
}
