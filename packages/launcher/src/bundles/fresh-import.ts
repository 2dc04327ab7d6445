import * as modules from 'node:module';
import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { codeFiles, fingerprintOf } from '@chat/api/files';
import { resolve } from './import-hooks.js';

const IMPORTABLE = /\.([mc]?[jt]s|json|node|wasm)$/;
const MOST_FILES = 10_000;
/** The latest import of each file that worked, and how its folder was then. */
const latest = new Map<string, { fingerprint: string; module: unknown }>();
let loads = 0;

/**
 * Imports a file, and all that it imports from `folder`, as they are on disk now. Old code stays in memory, so
 * what has not changed is not imported again.
 * `isLoose` says that the folder has no package.json, so that its `.js` files are ES modules.
 */
export async function importFresh(file: string, folder: string, isLoose: boolean): Promise<unknown> {
  const fingerprint = fingerprintOf([file, ...codeFiles(folder, IMPORTABLE, MOST_FILES)]);
  if (latest.get(file)?.fingerprint === fingerprint) return latest.get(file)?.module;
  // Only now, because before Node 22.15 hooks cost a thread.
  if (loads === 0) {
    const { registerHooks } = modules as { registerHooks?: (hooks: object) => unknown };
    if (registerHooks) registerHooks({ resolve });
    else modules.register('./import-hooks.js', import.meta.url);
  }
  forgetCommonJs(
    (path) => path.startsWith(folder + sep) && !path.includes(`${sep}node_modules${sep}`, folder.length),
  );
  const url = pathToFileURL(file);
  url.search = new URLSearchParams({
    load: String(++loads),
    bundle: pathToFileURL(folder + sep).href,
    ...(isLoose && { loose: '' }),
  }).toString();
  const module: unknown = await import(url.href);
  latest.set(file, { fingerprint, module });
  return module;
}

/** CommonJS files have a cache of their own, by path. */
export function forgetCommonJs(isStale: (path: string) => boolean): void {
  const { cache } = modules.createRequire(import.meta.url);
  for (const path of Object.keys(cache).filter(isStale)) Reflect.deleteProperty(cache, path);
}
