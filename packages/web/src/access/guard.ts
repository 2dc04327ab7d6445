import { addAbortListener } from 'node:events';
import { ChatError } from '@chat/api';
import { normalizeIP } from '@fastify/rate-limit';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Parts } from '../parts.js';
import { type Caller, type Role, senderIdOf } from './caller.js';
import type { Port } from './ports.js';
import { checkOrigin } from './same-site.js';

/** Enough for twenty open pages. Without it, one member could take all streams from the others. */
const MEMBER_STREAMS = 40;

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Who may use the route. Default: only the owner. */
    roles?: readonly Role[];
  }
  interface FastifyRequest {
    /** Every route behind the guard has one. */
    caller: Caller;
    /** Counts the request, or a post on the WebSocket that it opened. Rejects if that is one too many. */
    checkRate(reply?: FastifyReply): Promise<void>;
  }
}

/** Puts every route of `scope` behind the checks of site, token, rate and role. */
export function guard(scope: FastifyInstance, port: Port, parts: Parts): void {
  const max = parts.settings.requestsPerMinute;
  const count = scope.createRateLimit({ max, timeWindow: 60_000, keyGenerator: shareOf });
  scope.decorateRequest('caller');
  scope.decorateRequest('checkRate', async function (reply) {
    const rate = max > 0 && (await count(this));
    if (!rate || rate.isAllowed || !rate.isExceeded) return;
    reply?.header('retry-after', rate.ttlInSeconds);
    throw new ChatError(
      'RATE_LIMITED',
      this.getDecorator('caller')
        ? `The limit is ${max} requests a minute. Try again in ${rate.ttlInSeconds} s, or raise web.requestsPerMinute.`
        : `The token is wrong or missing, as in more than ${max} requests of this minute. Check the token.`,
    );
  });
  scope.addHook('onRequest', async (request, reply) => {
    checkOrigin(request.headers, parts.settings);
    const token = offeredToken(request);
    const caller = port.identify(token);
    if (caller) request.caller = caller;
    await request.checkRate(reply);
    if (!caller) {
      throw new ChatError(
        'WRONG_TOKEN',
        `The token is ${token ? 'wrong' : 'missing'}. Send "Authorization: Bearer TOKEN", with the setting ` +
          "web.token or the token in the link on the hub's console or in your invitation.",
      );
    }
    const { roles = ['owner'] } = request.routeOptions.config;
    if (!roles.includes(caller.role)) {
      const others = `It is for: ${roles.join(', ')}`;
      throw new ChatError('FORBIDDEN', `This route is not open to the ${caller.role}'s token. ${others}.`);
    }
    if (request.ws) admitStream(request, parts);
    if (caller.revoked) {
      const watch = addAbortListener(caller.revoked, () => request.socket.destroy());
      (request.ws ? request.socket : reply.raw).once('close', () => watch[Symbol.dispose]());
    }
  });
}

/** Counts a connection among the open streams until it closes. */
export function admitStream({ socket, caller }: FastifyRequest, { streams, settings }: Parts): void {
  if (socket.destroyed) throw new ChatError('CLOSED', 'The client has gone.');
  const isOwn = ({ role, name }: Caller): boolean => role === 'member' && name === caller.name;
  if (streams.size >= settings.maxStreams)
    throw tooMany(`The limit is ${settings.maxStreams} open streams. Close one, or raise web.maxStreams.`);
  if (isOwn(caller) && [...streams.values()].filter(isOwn).length >= MEMBER_STREAMS)
    throw tooMany(`A member may have ${MEMBER_STREAMS} open streams. Close a page or a script.`);
  streams.set(socket, caller);
  // A stream may be quiet for as long as the chat is.
  socket.setTimeout(0).once('close', () => streams.delete(socket));
}

function tooMany(message: string): ChatError {
  return new ChatError('TOO_MANY_STREAMS', message);
}

/** Behind a proxy all have one address, so each token has a share of its own, and all wrong ones have another. */
function shareOf({ ip, caller }: { ip: string; caller?: Caller }): string {
  if (!caller) return normalizeIP(ip);
  return `${ip} ${caller.role === 'owner' ? '' : senderIdOf(caller)}`;
}

/** Webhook senders can often be given only a URL, and a browser's WebSocket only subprotocols. */
function offeredToken({ headers, query, params }: FastifyRequest): string {
  const inPath = (params as { token?: string }).token;
  const encoded = /\bbearer\.([\w-]+)/.exec(headers['sec-websocket-protocol'] ?? '')?.[1];
  const bearer = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
  const { token } = Object(query) as { token?: unknown };
  if (encoded) return Buffer.from(encoded, 'base64url').toString();
  return inPath ?? bearer ?? (typeof token === 'string' ? token : '');
}
