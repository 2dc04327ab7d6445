import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { type Channel, createHealth, type Endpoint, keepConnected, routeTo } from '@chat/api';
import { hides, roomsOf } from '@chat/api/channel';
import { IrcChannel } from './channel/irc-channel.js';
import { Router } from './channel/router.js';
import type { Roster } from './channel/twins.js';
import type { IrcConfig } from './config.js';
import { dial } from './connection/dial.js';
import type { Session } from './connection/session.js';
import type { IrcHost } from './host.js';
import { Submitter } from './incoming/submitter.js';
import { concurrencyFor } from './outgoing/outbox.js';
import { addressOf, type ChannelSettings, channelsOf, isSameConnection } from './settings.js';

/** How long a stop waits for the server: for its confirmations and its answer to the QUIT together. */
const GRACE_MS = 1200;
const LEAST_QUIT_MS = 50;
/** How long a stop waits for the positions to be saved. */
const SAVE_MS = 200;

/** One configuration: its IRC channels, and a connection that is made again whenever it ends. */
export class Network implements Channel {
  readonly listener = routeTo(() => this.endpoints);
  /** Each IRC channel, with the function that withdraws its endpoint. */
  readonly #channels = new Map<IrcChannel, (() => Promise<void>) | undefined>();
  readonly #health = createHealth();
  readonly #stopping = new AbortController();
  readonly #submitter: Submitter;
  readonly #running: Promise<void>;
  #connection: { readonly session: Session; readonly router: Router } | undefined;
  #closed: Promise<void> | undefined;

  /** Only a hub has a shared `roster`, and somewhere to `publish` endpoints. */
  constructor(
    private readonly config: IrcConfig,
    private readonly host: IrcHost,
    private readonly roster: Roster = new Map(),
    private readonly publish?: (endpoint: Endpoint) => () => Promise<void>,
  ) {
    const { signal } = this.#stopping;
    this.#submitter = new Submitter(host, (isReading) =>
      this.#connection?.session.transport.setReading(isReading),
    );
    for (const settings of channelsOf(config).values()) this.#create(settings);
    this.#health.watch(({ state, reason }) => {
      if (state === 'down') for (const { health } of this.#channels.keys()) health.set(state, reason);
    });
    const options = { name: `IRC server ${addressOf(config)}`, signal, health: this.#health, log: host.log };
    this.#running = Promise.race([host.ready, once(signal, 'abort')]).then(() =>
      keepConnected(options, (up) => this.#connect(up)),
    );
  }

  get endpoints(): Endpoint[] {
    return [...this.#channels.keys()].map((channel) => this.#endpointOf(channel));
  }

  /** Joins, parts and changes IRC channels on the running connection. False if it takes a new one. */
  async reconfigure(config: IrcConfig): Promise<boolean> {
    if (!isSameConnection(this.config, config)) return false;
    const wanted = channelsOf(config);
    const changes = [...this.#channels.keys()].map((channel) => {
      const settings = wanted.get(channel.settings.id);
      wanted.delete(channel.settings.id);
      return settings ? this.#change(channel, settings) : this.#remove(channel);
    });
    await Promise.all([...changes, ...[...wanted.values()].map((settings) => this.#add(settings))]);
    return true;
  }

  readonly close = (): Promise<void> => (this.#closed ??= this.#close());

  async #close(): Promise<void> {
    const deadline = performance.now() + GRACE_MS;
    const channels = [...this.#channels.keys()];
    this.#stopping.abort();
    await Promise.all(channels.map(({ writer }) => writer.settle(deadline)));
    const session = this.#connection?.session;
    session?.outbox.stop();
    await session?.transport.quit(
      session.isReady ? Math.max(LEAST_QUIT_MS, deadline - performance.now()) : 0,
    );
    await this.#running;
    for (const { twins } of channels) twins.remove();
    this.#health.set('down', 'closed');
    await Promise.race([
      Promise.all(channels.map(({ reader }) => reader.save())),
      sleep(SAVE_MS, null, { ref: false }),
    ]);
  }

  async #connect(up: () => void): Promise<void> {
    const { config, host } = this;
    await Promise.all([...this.#channels.keys()].map(({ reader }) => reader.load()));
    // Only now, so that the hub's start does not wait for the 250 modules of irc-framework.
    const { Session } = await import('./connection/session.js');
    const socket = await dial(config);
    if (this.#stopping.signal.aborted) return void socket.destroy();
    const session = new Session(socket, config, host.log, {
      line: (line) => router.receive(line),
      replayed: (target) => router.replayed(target),
      ready: () => {
        up();
        router.attachAll();
      },
      cutOff: (reason, isNews) => {
        host.log?.[isNews ? 'warn' : 'debug'](`IRC server ${addressOf(config)}: ${reason}. Messages wait.`);
        router.detachAll();
        this.#health.set('down', reason);
      },
    });
    const router: Router = new Router(session, host.log);
    this.#connection = { session, router };
    for (const channel of this.#channels.keys()) router.add(channel);
    const reason = await session.transport.closed;
    session.outbox.stop();
    this.#connection = undefined;
    router.detachAll();
    throw new Error(session.quote(reason));
  }

  #create(settings: ChannelSettings): IrcChannel {
    const channel = new IrcChannel(settings, this.host, this.roster, this.#submitter);
    const { state, reason } = this.#health.current;
    if (state === 'down') channel.health.set(state, reason);
    this.#publish(channel);
    return channel;
  }

  async #add(settings: ChannelSettings): Promise<void> {
    const channel = this.#create(settings);
    await channel.reader.load();
    this.#connection?.router.add(channel);
  }

  async #change(channel: IrcChannel, settings: ChannelSettings): Promise<void> {
    const old = channel.settings;
    const isSameEndpoint = (['rooms', 'outRooms', 'direction', 'showEvents', 'catchUp'] as const).every(
      (key) => isDeepStrictEqual(old[key], settings[key]),
    );
    if (!isSameEndpoint) await this.#withdraw(channel);
    channel.settings = settings;
    if (!isSameEndpoint) this.#publish(channel);
    if (settings.key !== old.key) channel.join();
  }

  async #remove(channel: IrcChannel): Promise<void> {
    await this.#withdraw(channel);
    this.#connection?.router.remove(channel);
    this.#channels.delete(channel);
    channel.twins.remove();
  }

  #publish(channel: IrcChannel): void {
    channel.writer.queue.isClosing = false;
    this.#channels.set(channel, this.publish?.(this.#endpointOf(channel)));
  }

  /** The broker keeps what is rejected after the withdrawal, and hands it to the endpoint's successor. */
  async #withdraw(channel: IrcChannel): Promise<void> {
    await this.#channels.get(channel)?.();
    await channel.writer.settle(performance.now() + GRACE_MS);
  }

  #endpointOf({ settings, health, writer }: IrcChannel): Endpoint {
    const { id, direction, catchUp } = settings;
    return {
      id,
      health,
      listener: {
        onMessage: (message) => (hides(settings, message) ? Promise.resolve() : writer.onMessage(message)),
      },
      // With no listener at all, the mailbox of an earlier direction would be away, and go on filling.
      rooms: roomsOf(settings, 'out'),
      durable: true,
      concurrency: concurrencyFor(this.config.floodDelay),
      catchUp: direction === 'in' ? undefined : catchUp,
    };
  }
}
