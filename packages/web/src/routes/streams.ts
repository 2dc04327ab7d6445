import type { FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { checkRoom, senderIdOf } from '../access/caller.js';
import { admitStream } from '../access/guard.js';
import { SECURITY_HEADERS } from '../access/same-site.js';
import { badRequest } from '../http/refusal.js';
import type { Parts } from '../parts.js';
import { takePosts } from '../posting/socket-posts.js';
import type { Outlet } from '../reading/followers.js';
import { View } from '../reading/view.js';
import { FullMessage } from '../reading/wire.js';
import { type App, flag, parameter, READERS, ViewQuery } from './schemas.js';

const Query = ViewQuery.extend({
  after: parameter('Resume after the message with this id. Default: only new messages.'),
  gateway: parameter('Only this room.'),
  echo: flag.describe("Whether to get this client's own posts."),
  heartbeat: flag.describe('Whether to get the event api_heartbeat every 15 s.'),
});

type Request = FastifyRequest<{ Querystring: z.infer<typeof Query> }>;

const stream = {
  summary: 'Follow the messages. The first line is the event api_connected.',
  querystring: Query,
  response: { 200: FullMessage.describe('One JSON object a line, without end.') },
};

const websocket = {
  summary: 'Follow and post messages on a WebSocket, one JSON object a frame.',
  querystring: Query,
  response: { 101: FullMessage.describe('Frames like the lines of /api/stream.') },
};

/** The two ways to follow the messages live. */
export function streamRoutes(app: App, parts: Parts): void {
  const options = {
    config: READERS,
    exposeHeadRoute: false,
    // Before a WebSocket opens, while a refusal can still be an answer.
    preHandler({ caller, query }: Request, _: unknown, done: () => void): void {
      checkRoom(caller, query.gateway);
      done();
    },
  };

  const dropping = (request: Request) => (reason: string) => {
    parts.host.log?.info(
      `Dropped a stream to ${request.ip}, because ${reason}. It can resume after its last id.`,
    );
    request.socket.destroy();
  };

  /** A WebSocket's own posts are known by the start of their ids, as they are handed out before they are answered. */
  function follow(request: Request, outlet: Outlet, ownIdPrefix?: string): () => void {
    const { after, gateway, echo, heartbeat } = request.query;
    const hidesOwn = echo === 'false' || request.caller.name !== '' || !parts.settings.echo;
    const ownId = hidesOwn ? senderIdOf(request.caller) : undefined;
    const interest = new View(request, parts).interest(({ id, senderId, room }) => {
      const isOwn = senderId === ownId || (ownIdPrefix !== undefined && id.startsWith(ownIdPrefix));
      return (gateway === undefined || room === gateway) && (echo === 'true' || !isOwn);
    });
    return parts.followers.follow(outlet, interest, after, heartbeat === 'true');
  }

  app.get('/api/stream', { ...options, schema: stream }, (request, reply) => {
    admitStream(request, parts);
    const { raw } = reply.hijack();
    // Without the last, nginx would hold the lines back.
    const headers = { 'content-type': 'application/json', connection: 'close', 'x-accel-buffering': 'no' };
    raw.writeHead(200, { ...SECURITY_HEADERS, ...headers });
    const outlet: Outlet = {
      write: (lines, done) => raw.write(`${lines.join('\n')}\n`, done),
      end: () => raw.end(),
      drop: dropping(request),
    };
    raw.once('close', follow(request, outlet));
  });

  app.route({
    ...options,
    method: 'GET',
    url: '/api/websocket',
    schema: websocket,
    handler: () => Promise.reject(badRequest('This is a WebSocket. For plain HTTP, use /api/stream.')),
    wsHandler(socket, request) {
      const outlet: Outlet = {
        write: (lines, done) =>
          lines.forEach((line, at) => socket.send(line, at === lines.length - 1 ? done : undefined)),
        end: () => socket.close(1001, 'The web server stops.'),
        drop: dropping(request),
      };
      socket.once('close', follow(request, outlet, takePosts(socket, request, parts, outlet.drop)));
    },
  });
}
