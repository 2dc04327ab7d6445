import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import * as http from 'node:http';
import * as https from 'node:https';
import { createServer, type Server, type Socket } from 'node:net';
import { Aedes, type AedesOptions } from 'aedes';
import { createWebSocketStream, WebSocketServer } from 'ws';
import type { KeyPair } from './certificates.js';
import { later } from './clean-up.js';
import { freePort } from './ports.js';

export interface AedesServerOptions extends AedesOptions {
  readonly port?: number;
  /** Also serve MQTT over WebSocket on `webPort`, at this path, and with TLS if there is a key pair. */
  readonly web?: { readonly path: string; readonly tls?: KeyPair };
}

export interface AedesServer {
  readonly aedes: Aedes;
  readonly port: number;
  readonly webPort: number | undefined;
}

/** An MQTT server that speaks only 3.1.1. It runs in this process, so it needs no Debian package. */
export async function startAedes({ port, web, ...options }: AedesServerOptions = {}): Promise<AedesServer> {
  const aedes = await Aedes.createBroker(options);
  later(() => new Promise<void>((resolve) => aedes.close(resolve)));
  const plain = createServer({ noDelay: true }, (socket) => void aedes.handle(socket));
  return { aedes, port: await listen(plain, port), webPort: web && (await listen(webServer(aedes, web))) };
}

function webServer(aedes: Aedes, { path, tls }: NonNullable<AedesServerOptions['web']>): Server {
  const server = tls
    ? https.createServer({ cert: readFileSync(tls.cert), key: readFileSync(tls.key) })
    : http.createServer();
  new WebSocketServer({ server, path }).on('connection', (socket, request) => {
    aedes.handle(createWebSocketStream(socket), request);
  });
  return server;
}

async function listen(server: Server, port?: number): Promise<number> {
  port ??= await freePort();
  const sockets: Socket[] = [];
  server.on('connection', (socket) => sockets.push(socket));
  await once(server.listen(port, '127.0.0.1'), 'listening');
  later(() => {
    for (const socket of sockets) socket.destroy();
    return once(server.close(), 'close');
  });
  return port;
}
