import { type ChatMessage, createHealth } from '@chat/api';
import { ENDPOINT_ID } from './access/caller.js';
import { Grants } from './access/grants.js';
import { clientPort, type Port, mainPort } from './access/ports.js';
import type { ServerSettings } from './config.js';
import type { Host } from './host.js';
import { type OpenPort, openPort } from './http/open-port.js';
import { Poster } from './posting/poster.js';
import { Feed } from './reading/feed.js';
import { Poller } from './reading/poller.js';
import type { Context } from './routes/context.js';

/** The web channel. Its ports are opened anew for new settings, while its messages and its pollers' places stay. */
export class Server {
  /** Where the main port is reached from this machine. */
  url = '';
  readonly endpoint = {
    id: ENDPOINT_ID,
    echo: true,
    health: createHealth(),
    listener: { onMessage: (message: ChatMessage): void => this.#parts.feed.add(message) },
  };
  readonly #parts: Omit<Context, 'settings' | 'limits'>;
  #ports: OpenPort[] = [];

  private constructor(
    host: Host,
    readonly grants: Grants,
  ) {
    const feed = new Feed(host);
    const poster = new Poster(host, feed, this.endpoint.health);
    this.#parts = { host, feed, poster, poller: new Poller(feed, host), streams: new Map() };
  }

  static async start(settings: ServerSettings, host: Host): Promise<Server> {
    const server = new Server(host, await Grants.load(host));
    try {
      await server.#parts.poller.load();
      await server.listen(settings);
    } catch (error) {
      await server.close();
      throw error;
    }
    server.endpoint.health.set('up');
    return server;
  }

  /** Closes the ports that are open, and opens those of the settings. */
  async listen(settings: ServerSettings): Promise<void> {
    await this.#closePorts();
    const open = async (port: Port): Promise<string> => {
      const opened = await openPort(port, { ...this.#parts, settings });
      this.#ports.push(opened);
      return opened.url;
    };
    this.url = await open(mainPort(settings, this.grants));
    for (const name of Object.keys(settings.clients)) {
      const port = clientPort(settings, name, this.#parts.host.log);
      if (port) this.#parts.host.log?.info(`Listening for ${name} on ${await open(port)}`);
    }
  }

  rooms(): Promise<string[]> {
    return this.#parts.feed.rooms();
  }

  async close(): Promise<void> {
    this.grants.close();
    await this.#closePorts();
    this.#parts.feed.close();
    await this.#parts.poller.close();
  }

  async #closePorts(): Promise<void> {
    this.#parts.feed.endStreams();
    await Promise.all(this.#ports.splice(0).map((port) => port.close()));
  }
}
