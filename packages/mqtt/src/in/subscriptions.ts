import { setTimeout as sleep } from 'node:timers/promises';
import { backoffDelay, describeError } from '@chat/api';
import { EndpointDown, type Relay } from '@chat/api/channel';
import type { IPublishPacket } from 'mqtt';
import type { Topic } from '../config.js';
import type { Session } from '../session.js';
import { filtersFor, matches, subscriptionId } from './filters.js';

const RETRY = { firstMs: 1_000, maxMs: 60_000 };
const MOST_STRAYS = 100;

/** Makes the subscriptions of the server's session those of the settings. */
export class Subscriptions {
  readonly #wanted: readonly { readonly topic: Topic; readonly id: number }[];
  readonly #strays = new Set<string>();
  #hasSubscribed = false;

  constructor(
    private readonly session: Session,
    topics: readonly Topic[],
  ) {
    this.#wanted = topics.map((topic) => ({ topic, id: subscriptionId(topic.name) }));
  }

  /** Brings each topic up once it is subscribed. One that the server denies is down, and is tried again. */
  async renew(relayOf: (topic: Topic) => Relay, isResumed: boolean): Promise<void> {
    const { client, hub, notes } = this.session;
    const wanted = this.#wanted.map(({ topic }) => topic.name);
    const earlier = await notes.list('subscriptions');
    if (earlier.length > 0 && !isResumed) {
      hub.log.warn(
        "The MQTT server no longer has the hub's session. What was published for it meanwhile is lost.",
      );
    }
    // A server cannot list a session's subscriptions, so they are noted before they are made.
    await notes.set('subscriptions', [...new Set([...earlier, ...wanted])]);
    if (isResumed && client.options.protocolVersion !== 5) await this.#endOfBacklog();
    this.#hasSubscribed = true;
    // Old ones go before anything is up, or a busy one could fill the server's queue while the hub is away.
    const subscribed = this.#wanted.map(({ topic }) => this.#subscribe(topic));
    const isClean = await this.#unsubscribe(earlier);
    for (const [index, { topic }] of this.#wanted.entries())
      void this.#keepTrying(topic, subscribed[index], relayOf(topic));
    if (isClean) await notes.set('subscriptions', wanted);
  }

  /** The entries of `subscribe` that a message came in by. */
  of({ topic: name, properties, retain }: IPublishPacket): Topic[] {
    const ids = [properties?.subscriptionIdentifier ?? []].flat();
    const marked = this.#wanted.filter(({ id }) => ids.includes(id));
    const isCertain = ids.length > 0 && marked.length <= ids.length;
    const found = isCertain
      ? marked
      : (ids.length > 0 ? marked : this.#wanted).filter(({ topic }) => matches(topic.name, name));
    if (found.length < Math.max(1, ids.length)) this.#removeStray(name, ids);
    // The flag marks an old message, sent because of the subscribing. MQTT 3.1.1 cannot decline those.
    const isOld = retain && this.#hasSubscribed;
    return found.map(({ topic }) => topic).filter(({ onChange }) => !isOld || onChange);
  }

  /** Whether a publication on this topic comes back. */
  covers(name: string): boolean {
    return this.#wanted.some(({ topic }) => matches(topic.name, name));
  }

  /** Aedes leaves the retain flag on what it kept for the hub. That has all come when it answers a ping. */
  #endOfBacklog(): Promise<void> {
    const { client } = this.session;
    return new Promise((resolve) => {
      client.on('packetreceive', ({ cmd }) => cmd === 'pingresp' && resolve());
      client.sendPing();
    });
  }

  async #keepTrying(
    topic: Topic,
    first: Promise<string | undefined> | undefined,
    relay: Relay,
  ): Promise<void> {
    const { hub } = this.session;
    let denial = await first;
    for (let failures = 1; denial !== undefined; failures++) {
      if (!this.session.client.connected) return;
      hub.down(topic.name, denial);
      await sleep(backoffDelay(failures, RETRY), undefined, { signal: hub.signal }).catch(() => undefined);
      if (hub.signal.aborted) return;
      denial = await this.#subscribe(topic);
    }
    hub.up(topic.name, relay);
  }

  /** Resolves to the reason, if it fails. */
  async #subscribe({ name, qos, onChange }: Topic): Promise<string | undefined> {
    const { client, requests } = this.session;
    const { wildcardSubscriptionAvailable = true, subscriptionIdentifiersAvailable = true } =
      client.serverProperties ?? {};
    if (!wildcardSubscriptionAvailable && /[+#]/.test(name))
      return 'the server has no wildcards. Name each topic in subscribe';
    const hasIds = client.options.protocolVersion === 5 && subscriptionIdentifiersAvailable;
    try {
      await requests.make(`a subscription to ${name}`, () =>
        client.subscribeAsync(name, {
          // With QoS 2, the library would confirm a message before the hub has it.
          qos: qos === 0 ? 0 : 1,
          // "No local" keeps our own messages from coming back; "retain handling" 2 keeps old ones away.
          nl: true,
          rh: onChange ? 0 : 2,
          ...(hasIds && { properties: { subscriptionIdentifier: subscriptionId(name) } }),
        }),
      );
      return undefined;
    } catch (error) {
      if (error instanceof EndpointDown) return error.message;
      return `the server denies the subscription (${describeError(error)}). Check the hub's permissions there`;
    }
  }

  /** Ends those of the subscriptions that the settings do not name. Resolves to whether the server agreed. */
  async #unsubscribe(filters: readonly string[]): Promise<boolean> {
    const { client, requests } = this.session;
    const wanted = new Set(this.#wanted.map(({ topic }) => topic.name));
    const outcomes = await Promise.allSettled(
      filters
        .filter((filter) => !wanted.has(filter))
        .map((filter) => requests.make(`the end of ${filter}`, () => client.unsubscribeAsync(filter))),
    );
    return outcomes.every(({ status }) => status === 'fulfilled');
  }

  /** A subscription that was never noted, as by an older release, shows only by its messages. */
  #removeStray(name: string, ids: readonly number[]): void {
    this.session.hub.log.debug(`Ignored ${name}, which only earlier settings subscribed to.`);
    const stray = ids.join() || name;
    if (this.#strays.has(stray) || this.#strays.size >= MOST_STRAYS) return;
    this.#strays.add(stray);
    void this.#unsubscribe(
      filtersFor(name).filter((filter) => ids.length === 0 || ids.includes(subscriptionId(filter))),
    );
  }
}
