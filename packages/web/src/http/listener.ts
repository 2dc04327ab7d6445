import { type AddressInfo, isIPv6, type Socket } from 'node:net';
import { ChatError, describeError, errorCode } from '@chat/api';
import type { Door } from '../access/doors.js';
import type { Context } from '../routes/context.js';
import { buildApp } from './app.js';

/** How long requests and streams get to finish when the port is closed. */
const GRACE_MS = 1_000;

/** An open port. */
export interface Listener {
  readonly url: string;
  readonly close: () => Promise<void>;
}

export async function listen(door: Door, context: Omit<Context, 'limits'>): Promise<Listener> {
  const app = await buildApp(door, context);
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
  const host = door.host === 'localhost' ? '127.0.0.1' : door.host;
  try {
    await app.listen({ host, port: door.port, backlog: context.settings.maxStreams + 511 });
  } catch (error) {
    await close();
    throw cannotListen(door, error);
  }
  return { url: urlOf(door.host, (app.server.address() as AddressInfo).port), close };
}

function urlOf(host: string, port: number): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}/`;
}

function cannotListen({ host, port, keys }: Door, cause: unknown): ChatError {
  const problem =
    errorCode(cause) === 'EADDRINUSE'
      ? `the port is in use. Stop the program that has it, or set ${keys}.port to another`
      : `${describeError(cause)}. Check ${keys}.host and ${keys}.port`;
  return new ChatError('CANNOT_LISTEN', `Cannot listen on ${host}:${port}: ${problem}.`, { cause });
}
