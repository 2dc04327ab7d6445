import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';

/** Listens on 127.0.0.1, on the `preferred` port or, if that cannot be had, a free one. Resolves to the port. */
export async function listenOnLoopback(server: Server, preferred: number): Promise<number> {
  const listen = (port: number): Promise<unknown> => once(server.listen(port, '127.0.0.1'), 'listening');
  await listen(preferred).catch(() => listen(0));
  return (server.address() as AddressInfo).port;
}
