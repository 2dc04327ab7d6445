import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { ChatError } from '@chat/api';
import { shownPath } from '../text-file.js';
import { entryOf, type Manifest, readManifest } from './manifest.js';

/** How many files and folders of one bundle are looked at, nearest first. */
const MOST_ENTRIES = 500;

/** Where a bundle's code is: in a package, a folder with an index file, or a single file. */
export interface Layout {
  readonly name: string;
  /** Undefined without a package.json. */
  readonly manifest: Manifest | undefined;
  readonly folder: string;
  readonly entry: string;
}

/** The layout of what is at `path`. Without a package.json it is named after `calledAs`, which may be a link to it. */
export function layoutOf(path: string, calledAs: string): Layout {
  if (!statSync(path).isDirectory()) {
    if (!/\.m?js$/.test(path))
      throw new ChatError(
        'INVALID_BUNDLE',
        `${shownPath(calledAs)} is no bundle: a single file must end in .js or .mjs.`,
      );
    return {
      name: basename(calledAs, extname(calledAs)),
      manifest: undefined,
      folder: dirname(path),
      entry: path,
    };
  }
  const manifest = existsSync(join(path, 'package.json')) ? readManifest(path) : undefined;
  const index = ['index.js', 'index.mjs'].find((file) => existsSync(join(path, file)));
  const entry = (manifest && entryOf(manifest)) ?? index;
  if (entry === undefined) {
    throw new ChatError(
      'INVALID_BUNDLE',
      `${shownPath(calledAs)} has no index.js or index.mjs, and no package.json that names another file.`,
    );
  }
  return { name: manifest?.name ?? basename(calledAs), manifest, folder: path, entry: join(path, entry) };
}

/** A bundle's own scripts and its package.json. Other files are its data, which it may well write itself. */
export function codeFiles(path: string): string[] {
  const found: string[] = [];
  const isCode = (file: string): boolean => /\.[mc]?js$/.test(file) || basename(file) === 'package.json';
  const folders = [path];
  let room = MOST_ENTRIES;
  for (const folder of folders) {
    for (const entry of entriesOf(folder).slice(0, room)) {
      room--;
      if (entry.isDirectory()) folders.push(join(folder, entry.name));
      else if (isCode(entry.name)) found.push(join(folder, entry.name));
    }
  }
  return found.length > 0 ? found : [path];
}

/** Not what editors and package managers leave around. */
export function isOwnEntry(name: string): boolean {
  return !/^[.#]|~$|^node_modules$/.test(name);
}

function entriesOf(folder: string): { name: string; isDirectory(): boolean }[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => isOwnEntry(name));
  } catch {
    // A single file, or a folder that cannot be read, which loading it will say.
    return [];
  }
}
