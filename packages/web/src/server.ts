import type { Server as HttpServer } from 'node:http';
import { type AddressInfo, isIPv6, type Socket } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import { ChatError, describeError, errorCode } from '@chat/api';
import type { Caller } from './access/caller.js';
import { clientPorts, mainPort, type Port } from './access/ports.js';
import { publicBase, type ServerSettings } from './config.js';
import type { Host } from './host.js';
import { buildApp } from './http/app.js';
import { Parts } from './parts.js';

/** How long requests and streams get to finish when their port is closed. */
const GRACE_MS = 1_000;

/** The web channel: its parts, and the ports that are opened anew for new settings. */
export class Server extends Parts {
  /** Where the main port is reached from this machine. */
  url = '';
  readonly #listening: HttpServer[] = [];
  readonly #sockets = new Set<Socket>();

  static async start(host: Host, settings: ServerSettings): Promise<Server> {
    const server = new Server(host, settings);
    try {
      await server.grants.load();
      await server.poller.load();
      await server.listen(settings);
    } catch (error) {
      await server.close();
      throw error;
    }
    server.endpoint.health.set('up');
    return server;
  }

  /** The address that links start with. */
  get base(): string {
    return publicBase(this.settings) ?? this.url;
  }

  /** Closes the ports that are open, and opens those of the settings. */
  async listen(settings: ServerSettings): Promise<void> {
    const spared = new Set<Socket>();
    // Matterbridge's clients do not resume, so they would miss what is said until they are back.
    for (const [socket, caller] of this.streams) {
      if (isDeepStrictEqual(termsOf(caller, this.settings), termsOf(caller, settings))) spared.add(socket);
      else socket.destroy();
    }
    await this.#closePorts(spared);
    this.settings = settings;
    this.url = await this.#open(mainPort(settings, this.grants));
    for (const [name, port] of clientPorts(settings, this.host.log)) {
      const url = await this.#open(port);
      this.host.log?.info(`Listening for ${name} on ${url}`);
    }
  }

  async close(): Promise<void> {
    this.grants.close();
    this.followers.end();
    await this.#closePorts();
    await this.poller.close();
  }

  /** Gives the address at which this machine reaches the port. */
  async #open(port: Port): Promise<string> {
    const app = await buildApp(port, this);
    app.server.on('connection', (socket: Socket) => {
      this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)));
    });
    // Fastify would open a second server for `localhost`, whose connections it does not show.
    const host = port.host === 'localhost' ? '127.0.0.1' : port.host;
    await app
      .listen({ host, port: port.number, backlog: this.settings.maxStreams + 511 })
      .catch((error: unknown) => {
        throw cannotListen(port, error);
      });
    this.#listening.push(app.server);
    return urlOf(port.host, (app.server.address() as AddressInfo).port);
  }

  async #closePorts(spared?: ReadonlySet<Socket>): Promise<void> {
    for (const server of this.#listening.splice(0)) server.close();
    const ending = [...this.#sockets].filter((socket) => !spared?.has(socket));
    const impatience = setTimeout(() => ending.forEach((socket) => socket.destroy()), GRACE_MS);
    await Promise.all(ending.map((socket) => new Promise((closed) => socket.once('close', closed))));
    clearTimeout(impatience);
  }
}

/** The settings under which a caller's stream was let in, and by which it is written. */
function termsOf({ role, name }: Caller, settings: ServerSettings): unknown {
  const { host, port, publicUrl, token, echo, clients } = settings;
  return [host, port, publicUrl, role === 'owner' && [token, echo], role === 'client' && clients[name]];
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
