import type { Server } from 'node:http';
import { type AddressInfo, isIPv6, type Socket } from 'node:net';
import { ChatError, describeError, errorCode } from '@chat/api';
import type { Port } from '../access/ports.js';
import type { Context } from '../routes/context.js';
import { buildApp } from './app.js';

/** How long requests and streams get to finish when the port is closed. */
const GRACE_MS = 1_000;

/** The ports that listen, and their connections. */
export class OpenPorts {
  readonly #servers: Server[] = [];
  readonly #sockets = new Set<Socket>();

  /** Gives the address at which this machine reaches the port. */
  async open(port: Port, context: Omit<Context, 'limits'>): Promise<string> {
    const app = await buildApp(port, context);
    app.server.on('connection', (socket: Socket) => {
      this.#sockets.add(socket);
      socket.once('close', () => this.#sockets.delete(socket));
    });
    // Fastify would open a second server for `localhost`, whose connections it does not show.
    const host = port.host === 'localhost' ? '127.0.0.1' : port.host;
    try {
      await app.listen({ host, port: port.number, backlog: context.settings.maxStreams + 511 });
    } catch (error) {
      throw cannotListen(port, error);
    }
    this.#servers.push(app.server);
    return urlOf(port.host, (app.server.address() as AddressInfo).port);
  }

  /** Stops listening, and ends all connections but the `spared`. */
  async close(spared: ReadonlySet<Socket> = new Set()): Promise<void> {
    for (const server of this.#servers.splice(0)) server.close();
    const ending = [...this.#sockets].filter((socket) => !spared.has(socket));
    const impatience = setTimeout(() => ending.forEach((socket) => socket.destroy()), GRACE_MS);
    await Promise.all(ending.map((socket) => new Promise((closed) => socket.once('close', closed))));
    clearTimeout(impatience);
  }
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
