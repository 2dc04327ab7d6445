import { addAbortListener } from 'node:events';
import { ChatError } from '@chat/api';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { checkRole, type Role } from './caller.js';
import type { Port } from './ports.js';
import type { Limits } from './limits.js';
import type { SameSite } from './same-site.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Who may use the route. Default: only the owner. */
    roles?: readonly Role[];
  }
}

/** Puts every route of `scope` behind the checks of site, token, rate and role. */
export function guard(scope: FastifyInstance, port: Port, sameSite: SameSite, limits: Limits): void {
  scope.decorateRequest('caller', undefined);
  scope.addHook('onRequest', async (request, reply) => {
    sameSite.checkOrigin(request.headers);
    const token = offeredToken(request);
    const caller = port.identify(token);
    request.setDecorator('caller', caller);
    await limits.checkRate(request, reply);
    if (!caller) {
      throw new ChatError(
        'WRONG_TOKEN',
        `The token is ${token ? 'wrong' : 'missing'}. Send "Authorization: Bearer TOKEN", with the setting ` +
          "web.token or the token in the link on the hub's console or in your invitation.",
      );
    }
    checkRole(caller, request.routeOptions.config.roles ?? ['owner']);
    if (request.ws) limits.admitStream(request);
    if (caller.revoked) {
      const watch = addAbortListener(caller.revoked, () => request.socket.destroy());
      (request.ws ? request.socket : reply.raw).once('close', () => watch[Symbol.dispose]());
    }
  });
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
