import { type AddressInfo, isIPv6, type Socket } from 'node:net';
import { ChatError, describeError, errorCode } from '@chat/api';
import type { Port } from '../access/ports.js';
import type { Context } from '../routes/context.js';
import { buildApp } from './app.js';

/** How long requests and streams get to finish when the port is closed. */
const GRACE_MS = 1_000;

/** An open port. */
export interface OpenPort {
  readonly url: string;
  readonly close: () => Promise<void>;
}

export async function openPort(port: Port, context: Omit<Context, 'limits'>): Promise<OpenPort> {
  const app = await buildApp(port, context);
  const sockets = new Set<Socket>();
  app.server.on('connection', (socket: Socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });

  const close = async (): Promise<void> => {
    const impatience = setTimeout(() => sockets.forEach((socket) => socket.destroy()), GRACE_MS);
    await app.close();
    clearTimeout(impatience);
  };

  // Fastify would open a second server for `localhost`, whose connections it does not show.
  const host = port.host === 'localhost' ? '127.0.0.1' : port.host;
  try {
    await app.listen({ host, port: port.number, backlog: context.settings.maxStreams + 511 });
  } catch (error) {
    await close();
    throw cannotListen(port, error);
  }
  return { url: urlOf(port.host, (app.server.address() as AddressInfo).port), close };
}

function urlOf(host: string, port: number): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}/`;
}

function cannotListen({ host, number, keys }: Port, cause: unknown): ChatError {
  const problem =
    errorCode(cause) === 'EADDRINUSE'
      ? `the port is in use. Stop the program that has it, or set ${keys}.port to another`
      : `${describeError(cause)}. Check ${keys}.host and ${keys}.port`;
  return new ChatError('CANNOT_LISTEN', `Cannot listen on ${host}:${number}: ${problem}.`, { cause });
}
