import { randomUUID } from 'node:crypto';
import { ChatError, type ChatMessage } from '@chat/api';
import type { WebSocket } from '@fastify/websocket';
import type { FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { checkRoom, senderIdOf } from '../access/caller.js';
import { SECURITY_HEADERS } from '../access/same-site.js';
import { Refusal, refusalOf } from '../http/refusal.js';
import { takePosts } from '../posting/socket-posts.js';
import type { Interest, Outlet } from '../reading/stream-reader.js';
import { FullMessage, wireEvent } from '../reading/wire.js';
import { type App, callerOf, type Context, flag, parameter, READERS, viewOf, ViewQuery } from './context.js';

/** A WebSocket client that has left this much unread gets no more refusals: it is dropped. */
const UNREAD_BYTES = 1024 * 1024;

const Query = ViewQuery.extend({
  after: parameter('Resume after the message with this id. Default: only new messages.'),
  gateway: parameter('Only this room.'),
  echo: flag.describe("Whether to get this client's own posts."),
  heartbeat: flag.describe('Whether to get the event api_heartbeat every 15 s.'),
});

const stream = {
  summary: 'Follow the messages. The first line is the event api_connected.',
  querystring: Query,
  response: { 200: FullMessage.describe('One JSON object a line, without end.'), default: Refusal },
};

const websocket = {
  summary: 'Follow and post messages on a WebSocket, one JSON object a frame.',
  querystring: Query,
  response: { 101: FullMessage.describe('Frames like the lines of /api/stream.'), default: Refusal },
};

/** The two ways to follow the messages live. */
export function streamRoutes(app: App, context: Context): void {
  const { settings, host, feed, poster, limits } = context;
  const options = {
    config: { roles: READERS },
    exposeHeadRoute: false,
    // Before a WebSocket opens, while a refusal can still be an answer.
    preHandler(request: FastifyRequest, _: unknown, done: () => void): void {
      checkRoom(callerOf(request), (request.query as z.infer<typeof Query>).gateway);
      done();
    },
  };

  function interestOf(request: FastifyRequest, isFromHere: (message: ChatMessage) => boolean): Interest {
    const { after, gateway, echo, heartbeat } = request.query as z.infer<typeof Query>;
    const caller = callerOf(request);
    const view = viewOf(request, context);
    const hidesOwn = echo === 'false' || caller.name !== '' || !settings.echo;
    const ownId = hidesOwn ? senderIdOf(caller) : undefined;
    const wants = (message: ChatMessage): boolean =>
      view.shows(message) &&
      (gateway === undefined || message.room === gateway) &&
      (echo === 'true' || (message.senderId !== ownId && !isFromHere(message)));
    const render = view.isPlain ? undefined : (message: ChatMessage) => view.render(message);
    return { after, wants, render, heartbeat: heartbeat === 'true' };
  }

  function dropping({ ip }: FastifyRequest, destroy: () => void): Outlet['drop'] {
    return (reason) => {
      host.log?.info(`Dropped a stream to ${ip}, because ${reason}. It can resume after its last id.`);
      destroy();
    };
  }

  app.get('/api/stream', { ...options, schema: stream }, (request, reply) => {
    limits.admitStream(request);
    const { raw } = reply.hijack();
    raw.writeHead(200, {
      ...SECURITY_HEADERS,
      'content-type': 'application/json',
      connection: 'close',
      // Or nginx would hold the lines back.
      'x-accel-buffering': 'no',
    });
    const outlet: Outlet = {
      write: (lines) => new Promise((resolve) => raw.write(`${lines.join('\n')}\n`, () => resolve())),
      end: () => raw.end(),
      drop: dropping(request, () => raw.destroy()),
    };
    const interest = interestOf(request, () => false);
    raw.once('close', feed.follow(outlet, interest));
  });

  app.route({
    ...options,
    method: 'GET',
    url: '/api/websocket',
    schema: websocket,
    handler() {
      throw new ChatError('INVALID_REQUEST', 'This is a WebSocket. For plain HTTP, use /api/stream.');
    },
    wsHandler(socket, request) {
      // Its own posts are known by their ids, as they are handed out before `send` resolves.
      const idPrefix = `web-${randomUUID()}-`;
      let posts = 0;
      let hasWarned = false;
      const outlet: Outlet = {
        write: (lines) => sendFrames(socket, lines),
        end: () => socket.close(1001, 'The web server stops.'),
        drop: dropping(request, () => socket.terminate()),
      };
      const interest = interestOf(request, ({ id }) => id.startsWith(idPrefix));
      socket.once('close', feed.follow(outlet, interest));

      const warn = (text: string): void => {
        if (socket.readyState !== socket.OPEN) {
          if (!hasWarned) host.log?.warn(`Posts were refused on a WebSocket that has closed: ${text}`);
          hasWarned = true;
        } else if (socket.bufferedAmount > UNREAD_BYTES) outlet.drop('it does not read its refusals');
        else socket.send(JSON.stringify(wireEvent('api_error', text)));
      };
      takePosts(socket, host, {
        count: () => limits.checkRate(request),
        prepare: (post) => poster.prepare(post, callerOf(request), idPrefix + String(++posts)),
        warn,
        refuse(error) {
          // Matterbridge's clients do not look for refusals.
          poster.countDropped();
          warn(refusalOf(error, host.log).message);
        },
      });
    },
  });
}

function sendFrames(socket: WebSocket, lines: readonly string[]): Promise<void> {
  return new Promise((resolve) => {
    for (const line of lines.slice(0, -1)) socket.send(line);
    socket.send(lines.at(-1) ?? '', () => resolve());
  });
}
