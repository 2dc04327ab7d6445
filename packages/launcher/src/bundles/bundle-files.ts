import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { ChatError } from '@chat/api';
import { shownPath } from '@chat/api/files';
import { exports } from 'resolve.exports';
import { type Manifest, readManifest } from './manifest.js';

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
    if (!/\.m?[jt]s$/.test(path))
      throw new ChatError(
        'INVALID_BUNDLE',
        `${shownPath(calledAs)} is no bundle: a single file must end in .js, .mjs, .ts or .mts.`,
      );
    return {
      name: basename(calledAs, extname(calledAs)),
      manifest: undefined,
      folder: dirname(path),
      entry: path,
    };
  }
  const manifest = existsSync(join(path, 'package.json')) ? readManifest(path) : undefined;
  const index = ['index.js', 'index.mjs', 'index.ts', 'index.mts'].find((file) =>
    existsSync(join(path, file)),
  );
  // Node's own resolver caches manifests, so it would miss an update's.
  const exported = manifest && (exports({ name: '', ...manifest }, '.') as string[] | undefined);
  const entry = exported?.[0] ?? manifest?.main ?? index;
  if (entry === undefined) {
    throw new ChatError(
      'INVALID_BUNDLE',
      `${shownPath(calledAs)} has no index.js, index.mjs or index.ts, and no package.json that names another file.`,
    );
  }
  return { name: manifest?.name ?? basename(calledAs), manifest, folder: path, entry: join(path, entry) };
}
