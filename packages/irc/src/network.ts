import { isDeepStrictEqual } from 'node:util';
import {
  type Channel,
  createHealth,
  type Endpoint,
  keepConnected,
  type Logger,
  routeTo,
  type Send,
} from '@chat/api';
import type { IrcConfig } from './config.js';
import { dial } from './connection.js';
import { Intake } from './intake.js';
import { IrcChannel } from './irc-channel.js';
import { concurrencyFor } from './outbox.js';
import { Roster } from './roster.js';
import { Session } from './session.js';
import { addressOf, type ChannelSettings, channelsOf, isSameConnection } from './settings.js';

/** How long a stop waits for the server: for its confirmations and its answer to the QUIT together. */
const GRACE_MS = 1200;
const LEAST_QUIT_MS = 50;

/** What surrounds a network. Only a hub has a shared roster, and somewhere to publish endpoints. */
export interface Surroundings {
  readonly send: Send;
  readonly log?: Logger | undefined;
  readonly roster?: Roster;
  readonly publish?: (endpoint: Endpoint) => () => Promise<void>;
}

/** One configuration: its IRC channels, and a connection that is made again whenever it ends. */
export class Network implements Channel {
  readonly listener = routeTo(() => this.endpoints);
  /** Each IRC channel, with the function that withdraws its endpoint. */
  readonly #channels = new Map<IrcChannel, (() => Promise<void>) | undefined>();
  readonly #health = createHealth();
  readonly #stopping = new AbortController();
  readonly #roster: Roster;
  readonly #intake: Intake;
  readonly #running: Promise<void>;
  #session: Session | undefined;
  #closed: Promise<void> | undefined;

  constructor(
    private readonly config: IrcConfig,
    private readonly around: Surroundings,
  ) {
    const { send, log, roster = new Roster() } = around;
    this.#roster = roster;
    // Even without a logger, a message that is lost is not lost in silence.
    const lossLog = log ?? { warn: (text: string) => process.emitWarning(text), info: () => undefined };
    this.#intake = new Intake(send, (isReading) => this.#session?.connection.setReading(isReading), lossLog);
    for (const settings of channelsOf(config).values()) this.#add(settings);
    this.#health.watch(({ state, reason }) => {
      if (state === 'down') for (const { health } of this.#channels.keys()) health.set(state, reason);
    });
    this.#running = keepConnected(
      { name: `IRC server ${addressOf(config)}`, signal: this.#stopping.signal, health: this.#health, log },
      (up) => this.#connect(up),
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
    for (const settings of wanted.values()) this.#add(settings);
    await Promise.all(changes);
    return true;
  }

  readonly close = (): Promise<void> => (this.#closed ??= this.#close());

  async #close(): Promise<void> {
    const deadline = performance.now() + GRACE_MS;
    const channels = [...this.#channels.keys()];
    this.#stopping.abort();
    await Promise.all(channels.map((channel) => channel.settle(deadline)));
    const session = this.#session;
    session?.outbox.stop();
    await session?.connection.quit(
      session.isLoggedIn ? Math.max(LEAST_QUIT_MS, deadline - performance.now()) : 0,
    );
    await this.#running;
    for (const channel of channels) this.#roster.remove(channel);
    this.#health.set('down', 'closed');
  }

  async #connect(up: () => void): Promise<void> {
    const { config } = this;
    const socket = await dial(config);
    if (this.#stopping.signal.aborted) return void socket.destroy();
    const session: Session = new Session(socket, config, {
      channels: () => this.#channels.keys(),
      log: this.around.log,
      loggedIn: () => {
        up();
        for (const channel of this.#channels.keys()) channel.attach(session);
      },
    });
    this.#session = session;
    let reason = await session.connection.closed;
    session.outbox.stop();
    this.#session = undefined;
    for (const channel of this.#channels.keys()) channel.attach(undefined);
    // The reason may quote the server, and a server may quote what it was sent.
    for (const secret of [config.password, config.saslPassword, config.nickservPassword]) {
      if (secret) reason = reason.replaceAll(secret, '***');
    }
    throw new Error(reason);
  }

  #add(settings: ChannelSettings): void {
    const channel = new IrcChannel(
      settings,
      this.#roster,
      (draft) => void this.#intake.pass(draft),
      this.around.log,
    );
    const { state, reason } = this.#health.current;
    if (state === 'down') channel.health.set(state, reason);
    this.#roster.add(channel);
    this.#publish(channel);
    if (this.#session?.isLoggedIn) channel.attach(this.#session);
  }

  async #change(channel: IrcChannel, settings: ChannelSettings): Promise<void> {
    const old = channel.settings;
    const isSameEndpoint = (['room', 'direction', 'catchUp'] as const).every((key) =>
      isDeepStrictEqual(old[key], settings[key]),
    );
    if (!isSameEndpoint) await this.#withdraw(channel);
    channel.settings = settings;
    if (!isSameEndpoint) this.#publish(channel);
    if (settings.key !== old.key) channel.join();
  }

  async #remove(channel: IrcChannel): Promise<void> {
    await this.#withdraw(channel);
    channel.session?.outbox.command(`PART ${channel.settings.name}`);
    channel.attach(undefined);
    this.#channels.delete(channel);
    this.#roster.remove(channel);
  }

  #publish(channel: IrcChannel): void {
    channel.queue.isClosing = false;
    this.#channels.set(channel, this.around.publish?.(this.#endpointOf(channel)));
  }

  /** The broker keeps what is rejected after the withdrawal, and hands it to the endpoint's successor. */
  async #withdraw(channel: IrcChannel): Promise<void> {
    await this.#channels.get(channel)?.();
    await channel.settle(performance.now() + GRACE_MS);
  }

  #endpointOf(channel: IrcChannel): Endpoint {
    const { id, room, direction, catchUp } = channel.settings;
    return {
      id,
      health: channel.health,
      listener: { onMessage: channel.onMessage },
      // With no listener at all, the mailbox of an earlier direction would be away, and go on filling.
      rooms: direction === 'in' ? [] : [room],
      durable: true,
      concurrency: concurrencyFor(this.config.floodDelay),
      catchUp: direction === 'in' ? undefined : catchUp,
    };
  }
}
