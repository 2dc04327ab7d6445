import { ChatError } from '@chat/api';
import rateLimit from '@fastify/rate-limit';
import swagger, { type FastifyDynamicSwaggerOptions } from '@fastify/swagger';
import websocket from '@fastify/websocket';
import { fastify, type FastifyInstance, type FastifyReply } from 'fastify';
import { jsonSchemaTransform, serializerCompiler, validatorCompiler } from 'fastify-type-provider-zod';
import { Access, SECURITY_HEADERS } from '../access/access.js';
import { BODY_LIMIT, parseBody } from '../posting/body.js';
import type { WebSettings } from '../config.js';
import type { Feed } from '../reading/feed.js';
import type { Host } from '../host.js';
import { Limits } from '../access/limits.js';
import { Poster } from '../posting/poster.js';
import { invalid, refusalOf } from './refusal.js';
import { messageRoutes } from '../routes/messages.js';
import { publicRoutes } from '../routes/public.js';
import { streamRoutes } from '../routes/streams.js';
import { systemRoutes } from '../routes/status.js';
import { WebSocketOnlyUpgrade } from './upgrade.js';

/** The time that a client has to send its whole request. */
const REQUEST_MS = 30_000;

const OPENAPI: FastifyDynamicSwaggerOptions = {
  transform: jsonSchemaTransform,
  openapi: {
    openapi: '3.1.0',
    info: { title: 'Chat hub', version: '1', description: "Matterbridge's HTTP API, and more." },
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    security: [{ token: [] }],
  },
};

/** Puts the routes behind their checks. */
export async function buildApp(
  settings: WebSettings & { token: string },
  host: Host,
  feed: Feed,
): Promise<FastifyInstance> {
  const refuse = (error: unknown, _: unknown, reply: FastifyReply): void => {
    const { status, ...refusal } = refusalOf(error);
    if (status === 500) host.log?.warn(`A request failed: ${refusal.message}`);
    // Hanging up on a client that is still sending would cost it the answer. The rest is read and thrown away.
    if (status === 413) reply.header('connection', 'keep-alive');
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    reply.code(status).type('application/json').send(JSON.stringify(refusal));
  };
  const app = fastify({
    bodyLimit: BODY_LIMIT,
    requestTimeout: REQUEST_MS,
    http: {
      IncomingMessage: WebSocketOnlyUpgrade,
      // TCP's own probes find a stream whose reader has vanished.
      keepAlive: true,
      keepAliveInitialDelay: 30_000,
    },
    // Fastify's own answer would repeat the URL, which can hold the token.
    frameworkErrors: (_, request, reply) =>
      refuse(new ChatError('INVALID_REQUEST', 'The URL is malformed. Check its %-escapes.'), request, reply),
    schemaErrorFormatter: (issues, part) =>
      invalid(
        part,
        issues.map(({ instancePath, message }) => ({ path: instancePath.slice(1), message })),
      ),
  });
  app.setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
  app.setErrorHandler(refuse).setNotFoundHandler(({ method, url }) => {
    const route = `${method} ${url.replace(/\?.*/s, '')}`;
    throw new ChatError('UNKNOWN_ROUTE', `There is no ${route}. /api/openapi.json lists the routes.`);
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (request, body: Buffer, done) => {
    try {
      done(null, parseBody(body, request.headers['content-type']));
    } catch (error) {
      done(error as ChatError);
    }
  });

  await app.register(swagger, OPENAPI);
  await app.register(rateLimit, { global: false });
  // The feed closes the WebSockets itself, once they have all their messages.
  await app.register(websocket, { options: { maxPayload: BODY_LIMIT }, preClose: () => Promise.resolve() });

  const access = new Access(settings.token, [settings.host, ...settings.allowedHosts]);
  const limits = new Limits(app, settings);
  const context = { settings, host, feed, limits, poster: new Poster(host.send, feed, settings.room) };

  app.addHook('onRequest', async (request, reply) => {
    reply.headers(SECURITY_HEADERS);
    access.checkHost(request.headers);
    await host.ready;
  });
  await publicRoutes(app.withTypeProvider());

  // A scope of its own: no route in here can be reached without these checks.
  await app.register((guarded, _, done) => {
    guarded.decorateRequest('client', '');
    guarded.addHook('onRequest', async (request, reply) => {
      access.checkOrigin(request.headers);
      request.setDecorator('client', access.identify(request.headers, request.query));
      await limits.checkRate(request, reply);
      if (request.ws) limits.admitStream(request.socket);
    });
    for (const routes of [messageRoutes, streamRoutes, systemRoutes]) {
      routes(guarded.withTypeProvider(), context);
    }
    done();
  });
  return app;
}
