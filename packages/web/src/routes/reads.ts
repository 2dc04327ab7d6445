import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ChatMessage } from '@chat/api';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { checkRoom, senderIdOf } from '../access/caller.js';
import type { Parts } from '../parts.js';
import { View } from '../reading/view.js';
import { FullMessage } from '../reading/wire.js';
import { type App, flag, parameter, READERS, ViewQuery } from './schemas.js';

const LIMIT_RULE = 'must be a whole number from 1 to 1,000';
const MOST_WORDS = 32;
/** A long answer is written in pieces of about this length, and the other channels get a turn after each. */
const PIECE_LENGTH = 64 * 1024;

const current = flag.describe(
  'Whether to get a message with the text and files of its latest edit, and no edits.',
);
const words = parameter('Words that must all occur in the text or the name. The start of a word is enough.');

const poll = {
  summary: "Take the messages that arrived since this client's last call, but for its own posts.",
  querystring: ViewQuery,
  response: { 200: z.array(FullMessage).describe('At most 1,000 or about 1 MiB, oldest first.') },
};

const list = {
  summary: 'List earlier messages: the newest, or with "after" those that follow it.',
  querystring: ViewQuery.extend({
    gateway: parameter('Only this room.'),
    before: parameter('Only messages before the one with this id.'),
    after: parameter('Only messages after the one with this id.'),
    search: words.refine(
      (all = '') => all.trim().split(/\s+/).length <= MOST_WORDS,
      `may have ${MOST_WORDS} words`,
    ),
    current,
    limit: z.coerce.number(LIMIT_RULE).int(LIMIT_RULE).min(1, LIMIT_RULE).max(1_000, LIMIT_RULE).default(100),
  }),
  response: { 200: z.array(FullMessage).describe('Oldest first.') },
};

const one = {
  summary: 'Get one message.',
  params: z.object({ id: z.string() }),
  querystring: ViewQuery.extend({ current }),
  response: { 200: FullMessage.describe('The message.') },
};

/** Polling and looking back. */
export function readRoutes(app: App, parts: Parts): void {
  const { history, recent, poller } = parts;

  // A HEAD request would take the messages and not show them.
  app.get(
    '/api/messages',
    { config: READERS, schema: poll, exposeHeadRoute: false },
    async (request, reply) => {
      const client = senderIdOf(request.caller);
      const interest = new View(request, parts).interest(({ senderId }) => senderId !== client);
      return sendJson(reply, await poller.take(client, interest));
    },
  );

  app.get('/api/history', { config: READERS, schema: list }, async (request, reply) => {
    const { gateway, search, before, after, limit, current } = request.query;
    const view = new View(request, parts, true);
    checkRoom(request.caller, gateway);
    const found = await history.list({
      before,
      after,
      limit,
      rooms: gateway ? [gateway] : request.caller.rooms,
      words: search,
      withoutDeletions: !view.isFull,
      reactions: view.hasReactions,
      current: current === 'true',
    });
    return sendJson(reply, Readable.from(jsonArray(found, view), { objectMode: false }));
  });

  app.get('/api/message/:id', { config: READERS, schema: one }, async (request) => {
    const message = await history.visible(
      request.params.id,
      request.caller,
      request.query.current === 'true',
    );
    return new View(request, parts, true).render(message);
  });

  async function* jsonArray(
    messages: AsyncIterable<ChatMessage> | ChatMessage[],
    view: View,
  ): AsyncGenerator<string> {
    let piece = '[';
    let comma = '';
    for await (const stored of messages) {
      const message = recent.leftOf(stored);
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
