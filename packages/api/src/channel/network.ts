import { once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import QuickLRU from 'quick-lru';
import { type Channel, routeTo } from '../channel.js';
import { ChatError, describeError } from '../error.js';
import { createHealth } from '../health.js';
import { keepConnected } from '../reconnect.js';
import { createMask, maskBySchema, maskedLog } from '../secrets.js';
import { type Lasting, RunningConnection } from './connection.js';
import type { Driver, Tools } from './contract/driver.js';
import { ChannelEndpoint } from './endpoint.js';
import type { Host } from './host.js';
import { createHttp } from './http.js';
import { PostponedDeletions } from './in/postponed-deletions.js';
import { isSameForBroker, isSameForDriver, keepsConnection } from './settings/changes.js';
import type { ChannelSettings } from './settings/keys.js';
import type { Shared } from './shared.js';
import { Links } from './stored/links.js';
import { Positions } from './stored/positions.js';
import { Switches } from './stored/switches.js';
import { Values } from './stored/values.js';

/**
 * From its start, how long a stop waits for the network's confirmations, and for lines that would not come again. Then
 * how long for the positions to be saved. A clean-up has five seconds in all.
 */
const CLOSE_MS = { grace: 1_000, fleeting: 4_300, save: 200 };
const MOST_ADDED_SECRETS = 200;

/** One configuration of a driver: an endpoint for each of its channels, and a connection that is made again when it ends. */
export class Network<Config, Settings extends ChannelSettings> implements Lasting<Settings> {
  readonly shared: Shared;
  readonly switches: Switches;
  readonly backoff: Driver<Config>['backoff'];
  readonly #address: string;
  readonly #values: Values;
  /** By the folded name that the settings have for it. */
  readonly #endpoints = new Map<string, ChannelEndpoint<Settings>>();
  readonly #health = createHealth();
  readonly #stop = new AbortController();
  #addedSecrets: string[] = [];
  #masks: ((text: string) => string)[] = [];
  #connection: RunningConnection<Settings> | undefined;
  #running: Promise<void> | undefined;
  #closed: Promise<void> | undefined;

  constructor(
    private readonly driver: Driver<Config, Settings>,
    private config: Config,
    given: Host,
  ) {
    const { pid, name = pid, patienceMs } = driver;
    const instance = given.component?.name.replace(/^[^~]*~/, '') ?? name;
    const mask = (text: string): string => this.#masks.reduce((result, one) => one(result), text);
    const host = { ...given, log: given.log && maskedLog(given.log, mask) };
    const endpointId = (channel: string): string => `${this.#address}/${this.#fold(channel)}`;
    this.#address = `${name}://${driver.address(config, instance)}`;
    // With the component's name, because two instances on one network read on their own.
    const scope = `${this.#address} ${instance}`;
    this.backoff = driver.backoff;
    this.#values = new Values(host.store, `${scope} memory`);
    this.switches = new Switches(this.#values, `${scope} switches`, host.pid ?? pid);
    const positions = new Positions(this.#values, scope, endpointId);
    this.shared = {
      host,
      mask,
      endpointId,
      patienceMs,
      closed: this.#stop.signal,
      postponed: new PostponedDeletions(this.#address, host, positions),
      deleted: new QuickLRU({ maxSize: 20_000 }),
      links: new Links(host.store, () => positions.safe),
      positions,
      memory: this.#values.memory,
      origin: { protocol: name, network: instance },
    };
    this.#learnSecrets();
    // Each download listens to it.
    setMaxListeners(0, this.#stop.signal);
    this.#health.watch(() => this.endpoints().forEach((endpoint) => this.#showOutage(endpoint)));
  }

  /** Publishes the endpoints, and connects in the background. */
  async open(): Promise<Channel> {
    const { host, links, postponed } = this.shared;
    await this.switches.load();
    await this.reconfigure(this.config);
    host.store?.track(() => {
      void links.saveMissed();
      void this.#values.catchUp();
      void postponed.resume();
      for (const { aftercare } of this.endpoints()) aftercare.chores.reload();
      void this.#startOver();
    });
    const published = (): Channel['endpoints'] => this.endpoints().map((endpoint) => endpoint.published);
    return { endpoints: published(), listener: routeTo(published), close: () => this.close() };
  }

  /** Adds, changes and removes channels on the running connection. False if the settings take a new one. */
  async reconfigure(config: Config): Promise<boolean> {
    if (!keepsConnection(this.config, config, this.driver.liveKeys)) return false;
    this.config = config;
    this.#learnSecrets();
    const wanted = new Map(
      this.driver.channels(config).map((settings) => [this.#fold(settings.name), settings]),
    );
    const graceOver = sleep(CLOSE_MS.grace, undefined, { ref: false });
    const changes = [...this.#endpoints].map(([key, endpoint]) =>
      this.#change(key, endpoint, wanted.get(key), graceOver),
    );
    const due = (await Promise.all(changes)).flat();
    for (const [key, settings] of wanted)
      if (!this.#endpoints.has(key)) due.push(this.#add(key, settings, wanted));
    if (due.length > 0) await Promise.race([this.#connection?.intake.settled, graceOver]);
    await this.#noteSwitches();
    for (const endpoint of due) this.#connection?.join(endpoint);
    if (wanted.size === 0)
      this.shared.host.log?.warn(`${this.#address} relays nothing, as "channel" names none of its channels.`);
    else this.#running ??= this.#keepConnected();
    return true;
  }

  /** With `isForGood` the operator has taken the settings away, so nothing is caught up on if they come back. */
  close(isForGood = false): Promise<void> {
    return (this.#closed ??= this.#close(isForGood));
  }

  async listChannels(): Promise<readonly string[]> {
    const stop = new AbortController();
    try {
      return (await this.driver.listChannels?.(this.config, this.tools(stop.signal))) ?? [];
    } catch (error) {
      throw new ChatError(
        'CHANNELS_UNKNOWN',
        `Cannot list the channels: ${this.shared.mask(describeError(error))}`,
      );
    } finally {
      stop.abort();
    }
  }

  endpoints(): ChannelEndpoint<Settings>[] {
    return [...this.#endpoints.values()];
  }

  endpoint(channel: string): ChannelEndpoint<Settings> | undefined {
    return this.#endpoints.get(channel) ?? this.#endpoints.get(this.#fold(channel));
  }

  tools(signal: AbortSignal): Tools {
    const addSecret = (secret: string): void => {
      this.#addedSecrets = [...new Set([...this.#addedSecrets, secret])].slice(-MOST_ADDED_SECRETS);
      this.#learnSecrets();
    };
    return {
      signal,
      addSecret,
      memory: this.shared.memory,
      http: createHttp(Object(this.config) as object, signal),
    };
  }

  #fold(channel: string): string {
    return this.driver.fold?.(channel) ?? channel;
  }

  #learnSecrets(): void {
    const { mask } = this.shared.host;
    this.#masks = [
      maskBySchema(this.driver.schema, this.config),
      createMask(this.#addedSecrets),
      ...(mask ? [mask] : []),
    ];
  }

  #add(key: string, settings: Settings, wanted: ReadonlyMap<string, Settings>): ChannelEndpoint<Settings> {
    const earlier = this.switches.nameOf(key);
    const endpoint = new ChannelEndpoint(wanted.has(earlier) ? key : earlier, settings, this.shared);
    this.#endpoints.set(key, endpoint);
    this.#showOutage(endpoint);
    endpoint.publish();
    return endpoint;
  }

  /** Resolves to the endpoint, in a list, if the connection must join it again. */
  async #change(
    key: string,
    endpoint: ChannelEndpoint<Settings>,
    settings: Settings | undefined,
    graceOver: Promise<void>,
  ): Promise<ChannelEndpoint<Settings>[]> {
    const before = endpoint.settings;
    const isWithdrawn = !settings || !isSameForBroker(before, settings);
    if (isWithdrawn) await endpoint.withdraw(graceOver);
    if (!settings) {
      this.#connection?.leave(endpoint);
      this.#endpoints.delete(key);
      return [];
    }
    endpoint.settings = settings;
    if (isWithdrawn) endpoint.publish();
    if (isSameForDriver(before, settings)) return [];
    this.#connection?.change(endpoint, before);
    return [endpoint];
  }

  async #noteSwitches(): Promise<void> {
    const { positions, host, endpointId } = this.shared;
    const forgetMailbox = async (id: string): Promise<void> => host.broker?.forget(id).catch(() => undefined);
    const directions = new Map(this.endpoints().map(({ name, settings }) => [name, settings.direction]));
    await this.switches.set(directions, async (name, how) => {
      if (how === 'ends writing') return forgetMailbox(endpointId(name));
      const named = this.endpoints().find((endpoint) => endpoint.name === name)?.settings.name ?? name;
      for (const key of new Set([named, ...this.switches.idsOf(name)])) await positions.forget(key);
    });
    // Journals of format 1 have a mailbox without rooms for an IRC channel that only listens.
    const own = new Set(this.endpoints().map(({ id }) => id));
    for (const { id, state, rooms } of host.broker?.status().endpoints ?? []) {
      if (own.has(id) && state === 'away' && rooms?.length === 0) await forgetMailbox(id);
    }
  }

  async #keepConnected(): Promise<void> {
    const { host, closed: signal } = this.shared;
    const { driver, backoff } = this;
    const health = this.#health;
    await Promise.race([host.ready, once(signal, 'abort')]);
    const name = driver.describe?.(this.config) ?? this.#address;
    await keepConnected({ name, signal, health, log: host.log, backoff }, async (up) => {
      health.set('connecting');
      for (let isRenewing = true; isRenewing && !signal.aborted;) {
        await this.#connection?.intake.settled;
        await this.#noteSwitches();
        await this.shared.positions.recover();
        signal.throwIfAborted();
        const connection = (this.#connection = new RunningConnection(this));
        await connection
          .run(
            (contract) => driver.connect(this.config, contract),
            () => (health.current.state === 'up' ? undefined : up()),
          )
          .catch((error: unknown) => {
            if (!connection.isRenewing) throw error;
          });
        isRenewing = connection.isRenewing;
      }
    });
  }

  /** Without the journal a driver reads from the present. Once that is back, it must start over from the saved position. */
  async #startOver(): Promise<void> {
    const intake = this.#connection?.intake;
    await intake?.settled;
    if (!intake || !(await this.shared.positions.recover())) return;
    intake.fail('the journal is back, so the hub connects again to read what it has missed');
  }

  #showOutage({ health }: ChannelEndpoint<Settings>): void {
    const { state, reason = '' } = this.#health.current;
    if (state === 'down') health.set(state, this.shared.mask(reason));
  }

  async #close(isForGood: boolean): Promise<void> {
    const { positions, postponed } = this.shared;
    const graceOver = sleep(CLOSE_MS.grace, undefined, { ref: false });
    const timeUp = sleep(CLOSE_MS.fleeting, undefined, { ref: false });
    await Promise.all(this.endpoints().map(({ outbox }) => outbox.handBack(graceOver)));
    await Promise.all(this.endpoints().map(({ aftercare }) => aftercare.chores.finish(graceOver)));
    await Promise.race([this.#connection?.intake.settled, graceOver]);
    this.#stop.abort();
    await this.#running;
    this.#health.set('down', 'closed');
    await this.#connection?.intake.shut(timeUp);
    const saved = Promise.resolve(this.#connection?.intake.settled).then(() => positions.saved);
    await Promise.race([saved, sleep(CLOSE_MS.save, undefined, { ref: false })]);
    if (isForGood) await this.switches.set(new Map(), () => Promise.resolve());
    for (const { aftercare } of this.endpoints()) aftercare.chores.close();
    postponed.close();
  }
}
