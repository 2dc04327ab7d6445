import { setTimeout as sleep } from 'node:timers/promises';
import { backoffDelay, describeError } from '@chat/api';
import { EndpointDown, type Relay } from '@chat/api/channel';
import type { IPublishPacket } from 'mqtt';
import QuickLRU from 'quick-lru';
import type { Topic } from '../config.js';
import { digestOf } from '../echoes.js';
import type { Session } from '../session.js';
import { matches, onePerRoom, subscriptionId } from './filters.js';

const RETRY = { firstMs: 1_000, maxMs: 60_000 };

/** Makes the subscriptions of the server's session those of the settings. */
export class Subscriptions {
  readonly #wanted: readonly { readonly topic: Topic; readonly id: number }[];
  /** For recent payloads of topics that several entries cover: how often each subscription has brought it. */
  readonly #copies = new QuickLRU<string, Map<number, number>>({ maxSize: 1_000 });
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

  /** The entries of `subscribe` that a message is for: none, if it is only a further copy. */
  of(packet: IPublishPacket): Topic[] {
    const found = this.#wanted.filter(({ topic }) => matches(topic.name, packet.topic));
    const marks = [packet.properties?.subscriptionIdentifier ?? []].flat();
    const ids = marks.filter((mark) => found.some(({ id }) => id === mark));
    if (marks.length > 0 && ids.length === 0) return [];
    if (ids.length > 0 && found.length > 1 && !this.#isFirstCopy(packet, ids)) return [];
    // The flag marks an old message, sent because of the subscribing. MQTT 3.1.1 cannot decline those.
    const isOld = packet.retain && this.#hasSubscribed;
    return onePerRoom(found.map(({ topic }) => topic)).filter(({ onChange }) => !isOld || onChange);
  }

  /** A server may send a copy for each subscription. A payload is new when one has brought it more often than any had. */
  #isFirstCopy({ topic, payload }: IPublishPacket, ids: readonly number[]): boolean {
    const digest = digestOf(topic, payload as Buffer);
    const counts = this.#copies.get(digest) ?? new Map<number, number>();
    const before = Math.max(0, ...counts.values());
    for (const id of ids) counts.set(id, (counts.get(id) ?? 0) + 1);
    this.#copies.set(digest, counts);
    return Math.max(...counts.values()) > before;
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
}
