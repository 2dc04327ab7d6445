import type { Socket } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import { type ChatMessage, createHealth, type MemberSource, type MessageHolder } from '@chat/api';
import { type Caller, ENDPOINT_ID } from './access/caller.js';
import { Grants } from './access/grants.js';
import { clientPort, type Port, mainPort } from './access/ports.js';
import type { ServerSettings } from './config.js';
import type { Host } from './host.js';
import { OpenPorts } from './http/open-port.js';
import { Changes } from './posting/changes.js';
import { Poster } from './posting/poster.js';
import { Feed } from './reading/feed.js';
import { Poller } from './reading/poller.js';
import { presentIn } from './reading/present.js';
import type { Context } from './routes/context.js';

/** The web channel. Its ports are opened anew for new settings, while its messages, streams and pollers' places stay. */
export class Server {
  /** Where the main port is reached from this machine. */
  url = '';
  readonly endpoint = {
    id: ENDPOINT_ID,
    echo: true,
    reactions: true,
    health: createHealth(),
    listener: { onMessage: (message: ChatMessage): void => this.#parts.feed.add(message) },
  };
  readonly holder: MessageHolder = { forget: ({ deletes }) => this.#parts.feed.recent.forget(deletes) };
  readonly memberSource: MemberSource = {
    name: ENDPOINT_ID,
    members: (room) => {
      const { streams, feed } = this.#parts;
      return Promise.resolve(presentIn(room, streams.values(), feed.recent.messages()));
    },
  };
  readonly #parts: Omit<Context, 'settings' | 'limits'>;
  readonly #ports = new OpenPorts();
  #settings: ServerSettings | undefined;

  private constructor(
    host: Host,
    readonly grants: Grants,
  ) {
    const feed = new Feed(host);
    const poster = new Poster(host, feed, this.endpoint.health);
    const changes = new Changes(host, feed, poster);
    const members = host.members ?? ((room: string) => this.memberSource.members(room));
    this.#parts = {
      host,
      feed,
      poster,
      changes,
      members,
      poller: new Poller(feed, host),
      streams: new Map(),
    };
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
    const before = this.#settings ?? settings;
    this.#settings = settings;
    const spared = new Set<Socket>();
    // Matterbridge's clients do not resume, so they would miss what is said until they are back.
    for (const [socket, caller] of this.#parts.streams) {
      if (isDeepStrictEqual(termsOf(caller, before), termsOf(caller, settings))) spared.add(socket);
      else socket.destroy();
    }
    await this.#ports.close(spared);
    const open = (port: Port): Promise<string> => this.#ports.open(port, { ...this.#parts, settings });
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
    this.#parts.feed.endStreams();
    await this.#ports.close();
    this.#parts.feed.close();
    await this.#parts.poller.close();
  }
}

/** The settings under which a caller's stream was let in, and by which it is written. */
function termsOf(
  { role, name }: Caller,
  { host, port, publicUrl, token, echo, clients }: ServerSettings,
): unknown {
  return [host, port, publicUrl, role === 'owner' && [token, echo], role === 'client' && clients[name]];
}
