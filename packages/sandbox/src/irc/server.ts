import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { Client } from './client.js';
import { Network } from './network.js';
import { obey } from './verbs.js';

const MOST_CLIENTS = 100;
const REGISTRATION_MS = 30_000;

/** An IRC server that listens on 127.0.0.1. */
export interface IrcServer {
  readonly port: number;
  /** Disconnects every client, and frees the port. */
  readonly close: () => Promise<void>;
}

/** Starts a small IRC server on `port` or, if that is taken or not given, on a free one. */
export async function startIrcServer({ port = 0 }: { readonly port?: number } = {}): Promise<IrcServer> {
  const network = new Network();
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    const client: Client = new Client(socket, (verb, parameters) => obey(client, verb, parameters, network));
    const deadline = setTimeout(
      () => client.isRegistered || client.drop('Registration timed out'),
      REGISTRATION_MS,
    );
    sockets.add(socket);
    socket.once('close', () => {
      clearTimeout(deadline);
      sockets.delete(socket);
      network.remove(client);
    });
    if (network.clients.size < MOST_CLIENTS) network.clients.add(client);
    else client.drop(`The sandbox takes ${MOST_CLIENTS} clients`);
  });
  // A connection that cannot be accepted, for want of file descriptors, is that client's loss alone.
  server.on('error', () => undefined);
  const listen = (on: number): Promise<unknown> => once(server.listen(on, '127.0.0.1'), 'listening');
  await listen(port).catch(() => listen(0));
  return {
    port: (server.address() as AddressInfo).port,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const client of network.clients) client.drop('The sandbox has stopped');
        for (const socket of sockets) socket.destroy();
      }),
  };
}
