import * as modules from 'node:module';
import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { resolve } from './import-hooks.js';

let loads = 0;

/**
 * Imports a file, and all that it imports from `folder`, as they are on disk now. The old code stays in memory.
 * `isLoose` says that the folder has no package.json, so that its `.js` files are ES modules.
 */
export function importFresh(file: string, folder: string, isLoose: boolean): Promise<unknown> {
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
  return import(url.href);
}

/** CommonJS files have a cache of their own, by path. */
export function forgetCommonJs(isStale: (path: string) => boolean): void {
  const { cache } = modules.createRequire(import.meta.url);
  for (const path of Object.keys(cache).filter(isStale)) Reflect.deleteProperty(cache, path);
}
