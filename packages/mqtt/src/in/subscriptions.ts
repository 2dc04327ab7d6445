import { describeError, SerialQueue } from '@chat/api';
import { EndpointDown } from '@chat/api/channel';
import type { IPublishPacket } from 'mqtt';
import QuickLRU from 'quick-lru';
import type { Topic } from '../config.js';
import { digestOf } from '../echoes.js';
import type { Session } from '../session.js';
import { matches, onePerRoom, subscriptionId } from './filters.js';

/** Makes the subscriptions of the server's session those of the settings. */
export class Subscriptions {
  /** For recent payloads of topics that several entries cover: how often each subscription has brought it. */
  readonly #copies = new QuickLRU<string, Map<number, number>>({ maxSize: 1_000 });
  readonly #tidying = new SerialQueue();
  #hasSubscribed = false;

  constructor(private readonly session: Session) {}

  /** Resolves when the session is ready for new subscriptions. */
  async begin(isResumed: boolean): Promise<void> {
    const { client, hub, notes } = this.session;
    if ((await notes.list('subscriptions')).length > 0 && !isResumed) {
      hub.log.warn(
        "The MQTT server no longer has the hub's session. What was published for it meanwhile is lost.",
      );
    }
    if (isResumed && client.options.protocolVersion !== 5) await this.#endOfBacklog();
    this.#hasSubscribed = true;
  }

  /** Ends the subscriptions that the settings no longer name. A server cannot list them, so they are noted before they are made. */
  tidy(): Promise<void> {
    const { client, notes, requests } = this.session;
    return this.#tidying.run(async () => {
      const wanted = this.#wanted().map(({ name }) => name);
      const earlier = await notes.list('subscriptions');
      const old = earlier.filter((filter) => !wanted.includes(filter));
      if (old.length === 0 && earlier.length === wanted.length) return;
      await notes.set('subscriptions', [...old, ...wanted]);
      const ends = old.map((filter) =>
        requests.make(`the end of ${filter}`, () => client.unsubscribeAsync(filter)),
      );
      const outcomes = await Promise.allSettled(ends);
      if (outcomes.every(({ status }) => status === 'fulfilled')) await notes.set('subscriptions', wanted);
    });
  }

  /** The entries of `subscribe` that a message is for: none, if it is only a further copy. */
  of(packet: IPublishPacket): Topic[] {
    const found = this.#wanted().filter(({ name }) => matches(name, packet.topic));
    const marks = [packet.properties?.subscriptionIdentifier ?? []].flat();
    const ids = marks.filter((mark) => found.some(({ name }) => subscriptionId(name) === mark));
    if (marks.length > 0 && ids.length === 0) return [];
    if (ids.length > 0 && found.length > 1 && !this.#isFirstCopy(packet, ids)) return [];
    // The flag marks an old message, sent because of the subscribing. MQTT 3.1.1 cannot decline those.
    const isOld = packet.retain && this.#hasSubscribed;
    return onePerRoom(found).filter(({ onChange }) => !isOld || onChange);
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
    return this.#wanted().some((topic) => matches(topic.name, name));
  }

  #wanted(): Topic[] {
    return this.session.hub.channels.filter(({ direction }) => direction !== 'out');
  }

  /** Aedes leaves the retain flag on what it kept for the hub. That has all come when it answers a ping. */
  #endOfBacklog(): Promise<void> {
    const { client } = this.session;
    return new Promise((resolve) => {
      client.on('packetreceive', ({ cmd }) => cmd === 'pingresp' && resolve());
      client.sendPing();
    });
  }

  /** Rejects with the reason, if the server denies it. */
  async subscribe({ name, qos, onChange }: Topic): Promise<void> {
    const { client, requests } = this.session;
    const { wildcardSubscriptionAvailable = true, subscriptionIdentifiersAvailable = true } =
      client.serverProperties ?? {};
    if (!wildcardSubscriptionAvailable && /[+#]/.test(name))
      throw new EndpointDown('the server has no wildcards. Name each topic in subscribe');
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
    } catch (error) {
      if (error instanceof EndpointDown) throw error;
      throw new EndpointDown(
        `the server denies the subscription (${describeError(error)}). Check the hub's permissions there`,
      );
    }
  }
}
