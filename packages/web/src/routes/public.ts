import { fileURLToPath } from 'node:url';
import staticFiles from '@fastify/static';
import { z } from 'zod';
import type { App } from './context.js';

const PAGE = fileURLToPath(new URL('../../page/', import.meta.url));

const health = {
  summary: 'Whether the web server runs. /api/status says more.',
  security: [],
  produces: ['text/plain'],
  response: { 200: z.literal('OK').describe('It does.') },
};

/** What holds no data, and so needs no token. */
export async function publicRoutes(app: App): Promise<void> {
  app.get('/api/health', { schema: health }, () => 'OK' as const);
  app.get('/api/openapi.json', { schema: { hide: true } }, () => app.swagger());

  await app.register(staticFiles, {
    root: [`${PAGE}static`, `${PAGE}dist`],
    prefix: '/page/',
    // Only files that exist now get a route, so no path can stray.
    wildcard: false,
    globIgnore: ['**/*.ts'],
    index: false,
    cacheControl: false,
  });
  app.get('/', { schema: { hide: true } }, (_, reply) => reply.sendFile('index.html'));
}
