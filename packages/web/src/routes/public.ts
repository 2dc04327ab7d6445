import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { posix, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import staticFiles from '@fastify/static';
import type { App } from './context.js';

const PAGE = fileURLToPath(new URL('../../page/', import.meta.url));
const LIBRARIES = ['preact', 'preact/hooks', 'preact/jsx-runtime'];
const LIBRARY_IMPORT = /(?<=\bfrom ?["'])preact[\w/-]*(?=["'])/g;

/** The page's files, which hold no data. Only those that exist now get a route, so no path can stray. */
export async function pageRoutes(app: App): Promise<void> {
  await app.register(staticFiles, {
    root: `${PAGE}static`,
    prefix: '/page/',
    wildcard: false,
    index: false,
    cacheControl: false,
  });
  app.get('/', { schema: { hide: true } }, (_, reply) => reply.sendFile('index.html'));

  // A browser needs an import map to find a package by its name, and the page may have no inline script.
  const serve = (path: string, file: string): void => {
    const addressOf = (library: string): string =>
      `./${posix.relative(posix.dirname(path), `${library}.js`)}`;
    app.get(`/page/${path}`, { schema: { hide: true } }, async (_, reply) => {
      reply.type('text/javascript; charset=utf-8');
      return (await readFile(file, 'utf8')).replace(LIBRARY_IMPORT, addressOf);
    });
  };
  for (const library of LIBRARIES) serve(`${library}.js`, createRequire(import.meta.url).resolve(library));
  for (const name of await readdir(`${PAGE}dist`, { recursive: true }).catch(() => [])) {
    if (name.endsWith('.js')) serve(name.replaceAll(sep, '/'), `${PAGE}dist/${name}`);
  }
}
