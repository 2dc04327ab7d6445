import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { z } from 'zod';
import type { App } from './context.js';

const FOLDERS = ['../../page/static/', '../../page/dist/'].map((path) => new URL(path, import.meta.url));

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

const health = {
  summary: 'Whether the web server runs. /api/status says more.',
  security: [],
  produces: ['text/plain'],
  response: { 200: z.literal('OK').describe('It does.') },
};

/** What holds no data, and so needs no token. Only files that exist now get a route, so no path can stray. */
export async function publicRoutes(app: App): Promise<void> {
  app.get('/api/health', { schema: health }, () => 'OK' as const);
  app.get('/api/openapi.json', { schema: { hide: true } }, () => app.swagger());

  for (const folder of FOLDERS) {
    for (const name of await readdir(folder)) {
      const type = TYPES[extname(name)];
      if (!type) continue;
      app.get(name === 'index.html' ? '/' : `/page/${name}`, { schema: { hide: true } }, async (_, reply) =>
        reply.type(type).send(await readFile(new URL(name, folder))),
      );
    }
  }
}
