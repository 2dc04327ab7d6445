import { randomUUID } from 'node:crypto';
import type { WebSocket } from '@fastify/websocket';
import { ChatError, type ChatMessage, describeError } from '@chat/api';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { SECURITY_HEADERS } from '../access/access.js';
import { parseBody } from '../posting/body.js';
import type { Interest, Outlet } from '../reading/stream-reader.js';
import { invalid, Refusal } from '../http/refusal.js';
import { Post, senderIdOf, wireEvent, WireMessage } from '../wire.js';
import { type App, clientOf, type Context } from './context.js';
import { parameter } from './messages.js';

/** A WebSocket client that has left this much unread gets no more refusals: it is dropped. */
const UNREAD_BYTES = 1024 * 1024;

const flag = z.enum(['true', 'false'], 'must be true or false').optional();

const Query = z.object({
  after: parameter('Resume after the message with this id. Default: only new messages.'),
  gateway: parameter('Only this room.'),
  echo: flag.describe("Whether to get this client's own posts."),
  heartbeat: flag.describe('Whether to get the event api_heartbeat every 15 s.'),
});

const stream = {
  summary: 'Follow the messages. The first line is the event api_connected.',
  querystring: Query,
  response: { 200: WireMessage.describe('One JSON object a line, without end.'), default: Refusal },
};

const websocket = {
  summary: 'Follow and post messages on a WebSocket, one JSON object a frame.',
  querystring: Query,
  response: { 101: WireMessage.describe('Frames like the lines of /api/stream.'), default: Refusal },
};

/** The two ways to follow the messages live. */
export function streamRoutes(app: App, { settings, host, feed, poster, limits }: Context): void {
  function interestOf(request: FastifyRequest, isFromHere: (message: ChatMessage) => boolean): Interest {
    const { after, gateway, echo, heartbeat } = request.query as z.infer<typeof Query>;
    const client = clientOf(request);
    const hidesOwn = echo === 'false' || client !== '' || !settings.echo;
    const ownId = hidesOwn ? senderIdOf(client) : undefined;
    const wants = (message: ChatMessage): boolean =>
      (gateway === undefined || message.room === gateway) &&
      (echo === 'true' || (message.senderId !== ownId && !isFromHere(message)));
    return { after, wants, heartbeat: heartbeat === 'true' };
  }

  function dropping({ ip }: FastifyRequest, destroy: () => void): Outlet['drop'] {
    return (reason) => {
      host.log?.info(`Dropped a stream to ${ip}, because ${reason}. It can resume after its last id.`);
      destroy();
    };
  }

  app.get('/api/stream', { schema: stream, exposeHeadRoute: false }, (request, reply) => {
    limits.admitStream(request.socket);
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

      const receive = async (frame: Buffer): Promise<void> => {
        await limits.checkRate(request);
        await poster.post(parsePost(frame), { client: clientOf(request), id: idPrefix + String(++posts) });
      };
      socket.on('message', (frame: Buffer) => {
        receive(frame).catch((error: unknown) => {
          if (socket.readyState !== socket.OPEN) {
            if (!hasWarned)
              host.log?.warn(`Posts were refused after their WebSocket closed: ${describeError(error)}`);
            hasWarned = true;
          } else if (socket.bufferedAmount > UNREAD_BYTES) outlet.drop('it does not read its refusals');
          else socket.send(JSON.stringify(wireEvent('api_error', describeError(error))));
        });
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

function parsePost(frame: Buffer): Post {
  const { data, error } = Post.safeParse(parseBody(frame));
  if (data) return data;
  throw invalid(
    'frame',
    error.issues.map(({ path, message }) => ({ path: path.join('.'), message })),
  );
}
