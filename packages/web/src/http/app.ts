import { ChatError } from '@chat/api';
import rateLimit from '@fastify/rate-limit';
import swagger from '@fastify/swagger';
import websocket from '@fastify/websocket';
import { fastify, type FastifyInstance, type FastifyReply } from 'fastify';
import { jsonSchemaTransform, serializerCompiler } from 'fastify-type-provider-zod';
import type { z } from 'zod';
import { guard } from '../access/guard.js';
import type { Port } from '../access/ports.js';
import { checkHost, SECURITY_HEADERS } from '../access/same-site.js';
import { publicBase } from '../config.js';
import type { Host } from '../host.js';
import type { Parts } from '../parts.js';
import { fileRoutes } from '../routes/files.js';
import { hookRoutes } from '../routes/hooks.js';
import { moderationRoutes } from '../routes/moderation.js';
import { postRoutes } from '../routes/posts.js';
import { publicRoutes } from '../routes/public.js';
import { readRoutes } from '../routes/reads.js';
import { roomRoutes } from '../routes/rooms.js';
import { statusRoutes } from '../routes/status.js';
import { streamRoutes } from '../routes/streams.js';
import { badRequest, checked, Refusal, refusalOf } from './refusal.js';
import { WebSocketOnlyUpgrade } from './upgrade.js';

/** The time that a client has to send its whole request, with its files. */
const REQUEST_MS = 10 * 60_000;
/** A request or an answer that does not move for this long is given up. */
const IDLE_MS = 60_000;
/** A frame is held whole, with the files in it. */
const FRAME_BYTES = 8 * 1024 * 1024;

const GUARDED = [
  postRoutes,
  hookRoutes,
  readRoutes,
  roomRoutes,
  streamRoutes,
  moderationRoutes,
  statusRoutes,
];

/** Puts the routes behind their checks. */
export async function buildApp(port: Port, parts: Parts): Promise<FastifyInstance> {
  const { settings, host } = parts;
  const app = refusingFastify(host);
  await app.register(swagger, {
    transform: jsonSchemaTransform,
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Chat hub', version: '1', description: "Matterbridge's HTTP API, and more." },
      servers: [{ url: publicBase(settings)?.slice(0, -1) ?? '/' }],
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: [{ token: [] }],
    },
  });
  await app.register(rateLimit, { global: false });
  await app.register(websocket, { options: { maxPayload: FRAME_BYTES } });

  app.addHook('onRequest', async (request, reply) => {
    reply.headers(SECURITY_HEADERS);
    if (!port.takesAnyName) checkHost(request.headers, settings);
    // Until then a missing journal or broker may only be late.
    await host.hub?.ready;
  });
  await publicRoutes(app.withTypeProvider());
  fileRoutes(app.withTypeProvider(), parts);

  await app.register((guarded, _, done) => {
    guard(guarded, port, parts);
    for (const routes of GUARDED) routes(guarded.withTypeProvider(), parts);
    done();
  });
  return app;
}

/** A fastify that checks with zod, and words every error as a refusal of ours. */
function refusingFastify({ log }: Host): FastifyInstance {
  const refuse = (error: unknown, _: unknown, reply: FastifyReply): void => {
    const { status, ...refusal } = refusalOf(error, log);
    // Hanging up on a client that is still sending would cost it the answer. The rest is read and thrown away.
    if (status === 413) reply.header('connection', 'keep-alive');
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    reply.code(status).type('application/json').send(JSON.stringify(refusal));
  };
  const app = fastify({
    requestTimeout: REQUEST_MS,
    connectionTimeout: IDLE_MS,
    routerOptions: { maxParamLength: 2_048 },
    // TCP's own probes find a stream whose reader has vanished.
    http: { IncomingMessage: WebSocketOnlyUpgrade, keepAlive: true, keepAliveInitialDelay: 30_000 },
    // Fastify's own answer would repeat the URL, which can hold the token.
    frameworkErrors: (_, request, reply) =>
      refuse(badRequest('The URL is malformed. Check its %-escapes.'), request, reply),
  });
  app.setErrorHandler(refuse).setNotFoundHandler(({ method, url }) => {
    const route = `${method} ${url.replace(/\?.*/s, '').replace(/\/hook\/[^/]+/, '/hook/TOKEN')}`;
    throw new ChatError('UNKNOWN_ROUTE', `There is no ${route}. /api/openapi.json lists the routes.`);
  });
  // The OpenAPI document says of every route that it may refuse.
  app.addHook('onRoute', ({ schema }) => void Object.assign(schema?.response ?? {}, { default: Refusal }));
  // A body may hold files, so its route reads it as a stream and checks it then.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _payload, done) => done(null));
  app.setValidatorCompiler<z.ZodType>(({ schema, httpPart }) =>
    httpPart === 'body' ? () => true : (value) => ({ value: checked(schema, value, httpPart) }),
  );
  app.setSerializerCompiler(serializerCompiler);
  return app;
}
