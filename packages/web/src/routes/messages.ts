import { z } from 'zod';
import { Poller } from '../reading/poller.js';
import { Refusal } from '../http/refusal.js';
import { Post, toWire, WireMessage } from '../wire.js';
import { type App, clientOf, type Context } from './context.js';

/** A query parameter that may be left out. */
export function parameter(description: string): z.ZodOptional<z.ZodString> {
  const rule = 'must be given once, with 1 to 1,000 characters';
  return z.string(rule).min(1, rule).max(1_000, rule).optional().describe(description);
}

const LIMIT_RULE = 'must be a whole number from 1 to 1,000';
const KEY_RULE = 'must have 1 to 256 characters';

const post = {
  summary: 'Post a message. The answer comes once the hub has accepted it.',
  headers: z.looseObject({
    'idempotency-key': z
      .string()
      .min(1, KEY_RULE)
      .max(256, KEY_RULE)
      .optional()
      .describe('A retry with the same key gets the first answer, and posts nothing.'),
  }),
  body: Post,
  response: { 200: WireMessage.describe('The message as it was accepted.'), default: Refusal },
};

const poll = {
  summary: "Take the messages that arrived since this client's last call, but for its own posts.",
  response: { 200: z.array(WireMessage).describe('At most 1,000, oldest first.'), default: Refusal },
};

const history = {
  summary: 'List earlier messages: the newest, or with "after" those that follow it.',
  querystring: z.object({
    gateway: parameter('Only this room.'),
    before: parameter('Only messages before the one with this id.'),
    after: parameter('Only messages after the one with this id.'),
    search: parameter('Words that must all occur in the text or the name.'),
    limit: z.coerce.number(LIMIT_RULE).int(LIMIT_RULE).min(1, LIMIT_RULE).max(1_000, LIMIT_RULE).default(100),
  }),
  response: { 200: z.array(WireMessage).describe('Oldest first.'), default: Refusal },
};

const rooms = {
  summary: 'List the rooms that have messages or an endpoint.',
  response: {
    200: z.array(z.string()).describe('The default room, then the others sorted.'),
    default: Refusal,
  },
};

/** Posting, polling and looking back. */
export function messageRoutes(app: App, { settings, host, feed, poster }: Context): void {
  const poller = new Poller(feed.recent);

  app.post('/api/message', { schema: post }, (request) =>
    poster.post(request.body, {
      client: clientOf(request),
      idempotencyKey: request.headers['idempotency-key'],
    }),
  );

  // A HEAD request would take the messages and not show them.
  app.get('/api/messages', { schema: poll, exposeHeadRoute: false }, (request) =>
    poller.take(clientOf(request)),
  );

  app.get('/api/history', { schema: history }, async ({ query }) => {
    const { gateway, search, ...range } = query;
    const found = await feed.list({ ...range, rooms: gateway ? [gateway] : undefined, words: search });
    return found.map(toWire);
  });

  app.get('/api/rooms', { schema: rooms }, async () => {
    const listenedTo = host.system().endpoints.flatMap((endpoint) => endpoint.rooms ?? []);
    // The page starts from this list, and live chat must work with a journal that cannot be read.
    const used = await feed.history.rooms().catch(() => feed.recent.rooms());
    return [...new Set([settings.room, ...[...used, ...listenedTo].sort()])];
  });
}
