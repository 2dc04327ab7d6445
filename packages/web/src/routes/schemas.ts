import type { FastifyRequest } from 'fastify';
import type { FastifyPluginAsyncZod } from 'fastify-type-provider-zod';
import { z } from 'zod';
import type { Role } from '../access/caller.js';
import type { Host } from '../host.js';
import { checked } from '../http/refusal.js';
import { Body } from '../posting/body.js';
import { parseBody } from '../posting/fields.js';

/** Fastify, with requests and answers typed by their zod schemas. */
export type App = Parameters<FastifyPluginAsyncZod>[0];

/** The `config` of a route that is open to all but hooks. */
export const READERS: { readonly roles: readonly Role[] } = { roles: ['owner', 'client', 'member'] };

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

/** Reads a body that has no files. */
export async function checkedBody<T>(
  schema: z.ZodType<T>,
  raw: FastifyRequest['raw'],
  host: Host,
): Promise<T> {
  const body = Body.of(raw, host);
  return checked(schema, parseBody(await body.text(), body.type));
}
