import type { Socket } from 'node:net';
import type { FastifyRequest } from 'fastify';
import type { FastifyPluginAsyncZod } from 'fastify-type-provider-zod';
import { z } from 'zod';
import type { Caller, Role } from '../access/caller.js';
import type { Limits } from '../access/limits.js';
import { publicBase, type WebSettings } from '../config.js';
import type { Host } from '../host.js';
import { invalid } from '../http/refusal.js';
import { chunksOf, readText } from '../posting/body.js';
import type { Changes } from '../posting/changes.js';
import { parseBody } from '../posting/fields.js';
import type { Poster } from '../posting/poster.js';
import { Spool } from '../posting/spool.js';
import type { Feed } from '../reading/feed.js';
import type { Poller } from '../reading/poller.js';
import { View } from '../reading/view.js';

/** Fastify, with requests and answers typed by their zod schemas. */
export type App = Parameters<FastifyPluginAsyncZod>[0];

/** What the routes work with. */
export interface Context {
  readonly settings: WebSettings;
  readonly host: Host;
  readonly feed: Feed;
  readonly poster: Poster;
  readonly changes: Changes;
  readonly members: NonNullable<Host['members']>;
  readonly poller: Poller;
  readonly limits: Limits;
  /** The open streams and WebSockets of all ports, and whose they are. */
  readonly streams: Map<Socket, Caller>;
}

/** All but hooks. */
export const READERS: readonly Role[] = ['owner', 'client', 'member'];

/** A query parameter that may be left out. */
export function parameter(description: string): z.ZodOptional<z.ZodString> {
  const rule = 'must be given once, with 1 to 1,000 characters';
  return z.string(rule).min(1, rule).max(1_000, rule).optional().describe(description);
}

export const flag = z.enum(['true', 'false'], 'must be true or false').optional();

/** The parameters of every route that gives messages. */
export const ViewQuery = z.object({
  full: flag.describe('Whether to get edits, deletions and attachments as such, rather than as text.'),
  files: flag.describe('Whether to get files in Extra, as Matterbridge gives them.'),
  reactions: flag.describe('Whether to get each reaction as a message of its own.'),
});

export function callerOf(request: Pick<FastifyRequest, 'getDecorator'>): Caller {
  return request.getDecorator<Caller>('caller');
}

/** Reads a body that has no files. */
export async function checkedBody<T>(
  schema: z.ZodType<T>,
  { raw }: Pick<FastifyRequest, 'raw'>,
  host: Host,
): Promise<T> {
  const type = raw.headers['content-type'] ?? '';
  const text = await Spool.use(host, (spool) => readText(chunksOf(raw, spool), type));
  const result = schema.safeParse(parseBody(text, type));
  if (result.success) return result.data;
  throw invalid('body', result.error.issues);
}

/** `isOurs` for a route that Matterbridge lacks, where no client refuses a field that it does not know. */
export function viewOf(
  request: Pick<FastifyRequest, 'getDecorator' | 'query' | 'host'>,
  { settings, host, feed }: Context,
  isOurs = false,
): View {
  const { full, files, reactions } = request.query as z.infer<typeof ViewQuery>;
  const caller = callerOf(request);
  const wishes = {
    full: full === 'true',
    reactions: reactions === 'true',
    additions: isOurs || full === 'true' || reactions === 'true',
    files: files === undefined ? caller.wantsFiles === true : files === 'true',
    base: publicBase(settings) ?? `http://${request.host}/`,
  };
  return new View(caller, wishes, host.files, feed);
}
