import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ChatMessage } from '@chat/api';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { checkRoom, mayUse, senderIdOf } from '../access/caller.js';
import { Refusal } from '../http/refusal.js';
import { unknownMessage } from '../posting/changes.js';
import type { View } from '../reading/view.js';
import { accountOf, FullMessage } from '../reading/wire.js';
import { type App, callerOf, type Context, flag, parameter, READERS, viewOf, ViewQuery } from './context.js';

const LIMIT_RULE = 'must be a whole number from 1 to 1,000';
const MOST_WORDS = 32;
/** A long answer is written in pieces of about this length, and the other channels get a turn after each. */
const PIECE_LENGTH = 64 * 1024;

const current = flag.describe(
  'Whether to get a message with the text and files of its latest edit, and no edits.',
);

const poll = {
  summary: "Take the messages that arrived since this client's last call, but for its own posts.",
  querystring: ViewQuery,
  response: {
    200: z.array(FullMessage).describe('At most 1,000 or about 1 MiB, oldest first.'),
    default: Refusal,
  },
};

const history = {
  summary: 'List earlier messages: the newest, or with "after" those that follow it.',
  querystring: ViewQuery.extend({
    gateway: parameter('Only this room.'),
    before: parameter('Only messages before the one with this id.'),
    after: parameter('Only messages after the one with this id.'),
    search: parameter(
      'Words that must all occur in the text or the name. The start of a word is enough.',
    ).refine((words = '') => words.trim().split(/\s+/).length <= MOST_WORDS, `may have ${MOST_WORDS} words`),
    current,
    limit: z.coerce.number(LIMIT_RULE).int(LIMIT_RULE).min(1, LIMIT_RULE).max(1_000, LIMIT_RULE).default(100),
  }),
  response: { 200: z.array(FullMessage).describe('Oldest first.'), default: Refusal },
};

const one = {
  summary: 'Get one message.',
  params: z.object({ id: z.string() }),
  querystring: ViewQuery.extend({ current }),
  response: { 200: FullMessage.describe('The message.'), default: Refusal },
};

const rooms = {
  summary: 'List the rooms that have messages or an endpoint, or those that the token is limited to.',
  response: {
    200: z.array(z.string()).describe('The default room, then the others sorted.'),
    default: Refusal,
  },
};

const who = {
  summary: 'List who is in a room, on each network.',
  querystring: z.object({ gateway: parameter("The room. Default: that of the token's posts.") }),
  response: {
    200: z
      .array(
        z.object({
          network: z.string(),
          channel: z.string().optional(),
          members: z.array(
            z.object({
              name: z.string(),
              author: z.string().optional().describe('Their id, for the owner.'),
            }),
          ),
          incomplete: z.string().optional().describe('Why the list is not complete. Absent if it is.'),
        }),
      )
      .describe('One list for each place.'),
    default: Refusal,
  },
};

const me = {
  summary: 'Say whose token this is.',
  response: {
    200: z
      .object({
        role: z.enum(['owner', 'client', 'member', 'hook']),
        name: z.string(),
        account: z.string().describe('The account of its own posts.'),
        rooms: z.array(z.string()).optional().describe('Absent if it may use all.'),
        maxFileBytes: z.int().describe('The largest file that the hub keeps; 0 if it keeps none.'),
      })
      .describe('The caller.'),
    default: Refusal,
  },
};

/** Polling and looking back. */
export function readRoutes(app: App, context: Context): void {
  const { host, feed, changes, poller } = context;
  const config = { roles: READERS };

  // A HEAD request would take the messages and not show them.
  app.get('/api/messages', { config, schema: poll, exposeHeadRoute: false }, async (request, reply) =>
    sendJson(reply, await poller.take(senderIdOf(callerOf(request)), viewOf(request, context))),
  );

  app.get('/api/history', { config, schema: history }, async (request, reply) => {
    const { gateway, search, before, after, limit } = request.query;
    const caller = callerOf(request);
    const view = viewOf(request, context, true);
    checkRoom(caller, gateway);
    const found = await feed.list({
      before,
      after,
      limit,
      rooms: gateway ? [gateway] : caller.rooms,
      words: search,
      withoutDeletions: !view.wishes.full,
      reactions: view.wishes.reactions,
      current: request.query.current === 'true',
    });
    return sendJson(reply, Readable.from(jsonArray(found, view), { objectMode: false }));
  });

  app.get('/api/message/:id', { config, schema: one }, async (request) => {
    const {
      params: { id },
      query,
    } = request;
    const caller = callerOf(request);
    const message =
      query.current === 'true' ? await changes.visible(id, caller) : (await feed.find(id))?.message;
    if (!message || message.deletes !== undefined || !mayUse(caller, message.room)) throw unknownMessage(id);
    return viewOf(request, context, true).render(message);
  });

  app.get('/api/members', { config, schema: who }, async (request) => {
    const caller = callerOf(request);
    const { gateway = caller.room } = request.query;
    checkRoom(caller, gateway);
    const isOwner = caller.role === 'owner';
    return (await context.members(gateway)).map(({ members, incomplete, ...place }) => ({
      ...place,
      // An id on IRC can have a person's address, and an empty list's reason is a network's error.
      members: members.map(({ name, author }) => ({ name, author: isOwner ? author : undefined })),
      incomplete:
        incomplete && (isOwner || members.length > 0 ? incomplete : 'the network gives no list now'),
    }));
  });

  app.get('/api/rooms', { config, schema: rooms }, async (request) => {
    const caller = callerOf(request);
    return [...new Set([caller.room, ...(caller.rooms ?? (await feed.rooms())).toSorted()])];
  });

  app.get('/api/me', { config, schema: me }, (request) => {
    const caller = callerOf(request);
    const { role, name } = caller;
    const maxFileBytes = host.files()?.maxBytes ?? 0;
    return { role, name, account: accountOf(senderIdOf(caller)), rooms: caller.rooms?.slice(), maxFileBytes };
  });

  async function* jsonArray(messages: AsyncIterable<ChatMessage>, view: View): AsyncGenerator<string> {
    let piece = '[';
    let comma = '';
    for await (const stored of messages) {
      const message = feed.recent.leftOf(stored);
      if (!message || !view.shows(message)) continue;
      piece += comma + JSON.stringify(await view.render(message));
      comma = ',';
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = '';
      await nextTurn();
    }
    yield `${piece}]`;
  }
}

/** Sends what is JSON already, past the route's schema. */
async function sendJson(reply: FastifyReply, json: string | Readable): Promise<void> {
  await reply.type('application/json; charset=utf-8').send(json);
}
