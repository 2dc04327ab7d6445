import type { FastifyPluginAsyncZod } from 'fastify-type-provider-zod';
import type { WebSettings } from '../config.js';
import type { Feed } from '../reading/feed.js';
import type { Host } from '../host.js';
import type { Limits } from '../access/limits.js';
import type { Poster } from '../posting/poster.js';

/** Fastify, with requests and answers typed by their zod schemas. */
export type App = Parameters<FastifyPluginAsyncZod>[0];

/** What the routes work with. */
export interface Context {
  readonly settings: WebSettings;
  readonly host: Host;
  readonly feed: Feed;
  readonly poster: Poster;
  readonly limits: Limits;
}

/** The name of the client whose token a request carries. */
export function clientOf(request: { getDecorator(name: string): unknown }): string {
  return request.getDecorator('client') as string;
}
