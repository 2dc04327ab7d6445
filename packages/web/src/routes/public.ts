import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { posix, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import staticFiles from '@fastify/static';
import { z } from 'zod';
import type { App } from './schemas.js';

const PAGE = fileURLToPath(new URL('../../page/', import.meta.url));
const LIBRARIES = ['preact', 'preact/hooks', 'preact/jsx-runtime'];
const LIBRARY_IMPORT = /(?<=\bfrom ?["'])preact[\w/-]*(?=["'])/g;

const health = {
  summary: 'Whether the web server runs. /api/status says more.',
  security: [],
  produces: ['text/plain'],
  response: { 200: z.literal('OK').describe('It does.') },
};

/** What holds no data, and so needs no token. Only the page's files that exist now get a route, so no path can stray. */
export async function publicRoutes(app: App): Promise<void> {
  app.get('/api/health', { schema: health }, () => 'OK' as const);
  app.get('/api/openapi.json', { schema: { hide: true } }, () => app.swagger());

  const root = `${PAGE}static`;
  await app.register(staticFiles, {
    root,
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
