import { z } from 'zod';
import type { App } from './context.js';

const health = {
  summary: 'Whether the web server runs. /api/status says more.',
  security: [],
  produces: ['text/plain'],
  response: { 200: z.literal('OK').describe('It does.') },
};

/** What holds no data, and so needs no token. */
export function publicRoutes(app: App): void {
  app.get('/api/health', { schema: health }, () => 'OK' as const);
  app.get('/api/openapi.json', { schema: { hide: true } }, () => app.swagger());
}
