import { type AddressInfo, isIPv6, type Socket } from 'node:net';
import {
  ChatError,
  type ChatMessage,
  createHealth,
  describeError,
  type Endpoint,
  errorCode,
} from '@chat/api';
import { buildApp } from './app.js';
import type { WebSettings } from '../config.js';
import { Feed } from '../reading/feed.js';
import type { Host } from '../host.js';
import { ENDPOINT_ID } from '../wire.js';

/** How long requests and streams get to finish when the server stops. */
const GRACE_MS = 1_000;

/** A server that listens. */
export interface Server {
  readonly url: string;
  readonly endpoint: Omit<Endpoint, 'listener'> & {
    readonly listener: { onMessage(message: ChatMessage): void };
  };
  readonly close: () => Promise<void>;
}

export async function startServer(settings: WebSettings & { token: string }, host: Host): Promise<Server> {
  const feed = new Feed(host);
  const app = await buildApp(settings, host, feed);
  const sockets = new Set<Socket>();
  app.server.on('connection', (socket: Socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });

  const close = async (): Promise<void> => {
    feed.close();
    const impatience = setTimeout(() => sockets.forEach((socket) => socket.destroy()), GRACE_MS);
    await app.close();
    clearTimeout(impatience);
  };

  // Fastify would open a second server for `localhost`, whose connections it does not show.
  const address = settings.host === 'localhost' ? '127.0.0.1' : settings.host;
  try {
    await app.listen({ host: address, port: settings.port, backlog: settings.maxStreams + 511 });
  } catch (error) {
    await close();
    throw cannotListen(settings, error);
  }

  const health = createHealth();
  health.set('up');
  return {
    url: urlOf(settings.host, (app.server.address() as AddressInfo).port),
    endpoint: { id: ENDPOINT_ID, echo: true, health, listener: { onMessage: (each) => feed.add(each) } },
    close,
  };
}

function urlOf(host: string, port: number): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}/`;
}

function cannotListen({ host, port }: WebSettings, cause: unknown): ChatError {
  const problem =
    errorCode(cause) === 'EADDRINUSE'
      ? 'the port is in use. Stop the program that has it, or set web.port to another'
      : `${describeError(cause)}. Check web.host and web.port`;
  return new ChatError('CANNOT_LISTEN', `Cannot listen on ${host}:${port}: ${problem}.`, { cause });
}
