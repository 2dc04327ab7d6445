import { setMaxListeners } from 'node:events';
import type { Logger } from '../logger.js';
import type { Backoff } from '../reconnect.js';
import type { Connection, Followed } from './contract/connection.js';
import type { Tools } from './contract/driver.js';
import type { ChannelEndpoint } from './endpoint.js';
import { takeDeletion, takePurge } from './in/changes.js';
import { Intake } from './in/intake.js';
import { readMissed } from './in/missed.js';
import { OldFolder } from './in/old-folder.js';
import { takeReaction } from './in/reactions.js';
import type { Speaking } from './in/speaking.js';
import type { ChannelSettings } from './settings/keys.js';
import type { Shared } from './shared.js';
import { Stays } from './stays.js';
import type { Switches } from './stored/switches.js';

const SILENT: Logger = { error() {}, warn() {}, info() {}, debug() {} };

/** What a connection needs of its network. */
export interface Lasting<Settings extends ChannelSettings> {
  readonly shared: Shared;
  readonly switches: Switches;
  readonly backoff: Backoff | undefined;
  endpoints(): ChannelEndpoint<Settings>[];
  endpoint(channel: string): ChannelEndpoint<Settings> | undefined;
  tools(signal: AbortSignal): Tools;
}

/** One connection of a driver: what that is given, and the stays in its channels. */
export class RunningConnection<Settings extends ChannelSettings> {
  readonly #stop = new AbortController();
  readonly intake: Intake;
  readonly #oldFolder: OldFolder;
  readonly #stays = new Map<ChannelEndpoint<Settings>, Stays<Settings>>();
  #stay: ((channel: Followed<Settings>) => Promise<unknown>) | undefined;
  /** The driver has seen the list of channels. */
  #hasListed = false;
  #isOver = false;
  /** The engine has ended it, so that the next one finds changed settings. */
  isRenewing = false;

  constructor(private readonly network: Lasting<Settings>) {
    this.intake = new Intake(network.shared, this.#stop);
    this.#oldFolder = new OldFolder(network.shared);
    setMaxListeners(0, this.#stop.signal);
    this.#stop.signal.addEventListener('abort', () => this.#stays.forEach((stays) => stays.stop()));
  }

  /** Settles once the driver's connection is over. `connected` is called whenever a channel comes up. */
  async run(
    connect: (connection: Connection<Settings>) => Promise<unknown>,
    connected: () => void,
  ): Promise<void> {
    const { closed } = this.network.shared;
    const abort = (): void => this.#stop.abort();
    closed.addEventListener('abort', abort);
    try {
      await connect(this.#contract(connected));
    } catch (error) {
      throw this.intake.failure ?? error;
    } finally {
      this.#isOver = true;
      abort();
      closed.removeEventListener('abort', abort);
      for (const endpoint of this.network.endpoints()) {
        endpoint.closeRoute();
        endpoint.outbox.disconnect();
      }
      if (closed.aborted) await this.#oldFolder.noteStop(this.network.endpoints());
    }
    if (this.intake.failure) throw this.intake.failure;
  }

  /** Begins the stays in a channel that is new, or that `leave` or `change` has ended. */
  join(endpoint: ChannelEndpoint<Settings>): void {
    if (this.#stop.signal.aborted || this.#stays.has(endpoint)) return;
    if (this.#stay) this.#stays.set(endpoint, new Stays(endpoint, this.#stay, this.network.backoff));
    else this.#renew();
  }

  leave(endpoint: ChannelEndpoint<Settings>, isRemoved = true): void {
    this.#stays.get(endpoint)?.stop(isRemoved);
    if (!this.#stays.delete(endpoint)) this.#renew();
  }

  /** For a change that matters to the driver. `join` must follow. */
  change(endpoint: ChannelEndpoint<Settings>, before: Settings): void {
    if (!this.#stays.get(endpoint)?.changed(before)) this.leave(endpoint, false);
  }

  /** For a driver that took the channels as they were, and does not follow them. */
  #renew(): void {
    if (!this.#hasListed || this.#isOver) return;
    this.isRenewing = true;
    this.#stop.abort();
  }

  #contract(connected: () => void): Connection<Settings> {
    const { network, intake } = this;
    const { shared, switches } = network;
    const { signal } = this.#stop;
    const live = (channel: string): ChannelEndpoint<Settings> | undefined =>
      signal.aborted ? undefined : network.endpoint(channel);
    const list = (): Settings[] => {
      this.#hasListed = true;
      return network.endpoints().map(({ settings }) => settings);
    };
    const change = (channel: string, task: (speaking: Speaking) => Promise<void>): Promise<void> =>
      intake.takeChange(network.endpoint(channel), task);
    const announceGap = async (channel: string, reason: string): Promise<void> => {
      const endpoint = network.endpoint(channel);
      if (!endpoint?.noteGap(reason)) return;
      // The position may have passed the gap, so the next connection would not find it.
      await intake.take(endpoint, (inbox) => inbox.announceGap(shared.mask(reason)), true);
    };
    return {
      ...network.tools(signal),
      log: shared.host.log ?? SILENT,
      closed: shared.closed,
      host: shared.host.component,
      get channels() {
        return list();
      },
      follow: (stay) => {
        this.#stay = stay;
        for (const endpoint of network.endpoints()) this.join(endpoint);
        return new Promise((resolve) =>
          signal.aborted ? resolve() : signal.addEventListener('abort', () => resolve()),
        );
      },
      retry: (channel) => {
        for (const endpoint of network.endpoints()) {
          if (channel !== undefined && endpoint !== live(channel)) continue;
          this.#stays.get(endpoint)?.retry();
          endpoint.outbox.retry();
        }
      },
      identify: (channel, id) => switches.identify(network.endpoint(channel)?.name ?? channel, id),
      wasOff: (channel) => switches.wasOff(network.endpoint(channel)?.name ?? channel),
      up(channel, poster) {
        const endpoint = live(channel);
        if (!endpoint) return;
        connected();
        switches.cameUp(endpoint.name);
        endpoint.up(poster);
      },
      down: (channel, reason) => live(channel)?.down(reason),
      find: async (channel, remoteId) =>
        (await shared.links.of(network.endpoint(channel)?.id ?? '', { remoteId }))[0]?.post,
      receive: (channel, incoming) =>
        this.#oldFolder.wasRelayed(network.endpoint(channel), incoming.time)
          ? Promise.resolve()
          : intake.take(network.endpoint(channel), (inbox) => inbox.receive(incoming), incoming.isFleeting),
      receiveDeletion: (channel, post, by) => change(channel, (speaking) => takeDeletion(speaking, post, by)),
      receivePurge: (channel, of) => change(channel, (speaking) => takePurge(speaking, of)),
      receiveReaction: (channel, reaction) => change(channel, (speaking) => takeReaction(speaking, reaction)),
      hint: (channel, topic, text) => network.endpoint(channel)?.hint(topic, text),
      missed: (channel, history) => {
        const gap = (reason: string): Promise<void> => announceGap(channel, reason);
        const [endpoint, items] = [network.endpoint(channel), readMissed(history, signal, gap)];
        return endpoint && history.ownPost
          ? this.#oldFolder.lookThrough(endpoint, items, history.ownPost, gap)
          : items;
      },
      ignores: (channel, sender, text) => network.endpoint(channel)?.ignores(sender, text) !== undefined,
      drop: (channel, reason) => network.endpoint(channel)?.drop(reason),
      announceGap,
      whenSafe: intake.whenSafe,
      positions: {
        get: (key) => intake.positions.get(key),
        // Once it is over, the next connection may be reading from further back.
        set: (key, position) => (this.#isOver ? undefined : intake.positions.set(key, position)),
      },
    };
  }
}
