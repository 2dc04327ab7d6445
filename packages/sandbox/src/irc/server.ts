import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { Client } from './client.js';
import { Network } from './network.js';
import { obey } from './verbs.js';

const MOST_CLIENTS = 100;
const REGISTRATION_MS = 30_000;

/** Starts a small IRC server on 127.0.0.1, at `port` or, if that is taken or not given, at a free one. */
export async function startIrcServer({ port = 0 } = {}): Promise<{
  port: number;
  close: () => Promise<void>;
}> {
  const network = new Network();
  const server = createServer({ noDelay: true }, (socket) => {
    const client: Client = new Client(socket, (verb, parameters) => obey(client, verb, parameters, network));
    if (network.size >= MOST_CLIENTS) return client.drop(`The sandbox takes ${MOST_CLIENTS} clients`);
    network.add(client);
    const timer = setTimeout(
      () => client.isRegistered || client.drop('Registration timed out'),
      REGISTRATION_MS,
    );
    socket.once('close', () => {
      clearTimeout(timer);
      network.delete(client);
      client.tell(network.membersOf(...client.channels), `QUIT :${client.quitReason}`);
    });
  });
  // A connection that cannot be accepted, for want of file descriptors, is that client's loss alone.
  server.on('error', () => undefined);
  const listen = (on: number): Promise<unknown> => once(server.listen(on, '127.0.0.1'), 'listening');
  await listen(port).catch(() => listen(0));
  const close = async (): Promise<void> => {
    for (const client of network) client.drop('The sandbox has stopped');
    for (const { socket } of network) socket.destroy();
    await once(server.close(), 'close');
  };
  return { port: (server.address() as AddressInfo).port, close };
}
