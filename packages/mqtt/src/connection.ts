import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '@chat/api';
import type { Connection, Relay } from '@chat/api/channel';
import type { IPublishPacket } from 'mqtt';
import { addressOf } from './address.js';
import { type MqttConfig, type Topic, topicsOf } from './config.js';
import { dial, SESSION_SECONDS } from './dial.js';
import { Echoes } from './echoes.js';
import { Reader } from './in/reader.js';
import { Subscriptions } from './in/subscriptions.js';
import { Notes } from './notes.js';
import { encode } from './out/encode.js';
import { publish, watchOddRefusals } from './out/publish.js';
import { Requests, type Suspects } from './requests.js';
import type { Session } from './session.js';

const GOODBYE_MS = 1_000;

/** They hold for as long as the settings do. */
const suspectsOf = new WeakMap<MqttConfig, Suspects>();

/** One connection, from dialling to its end. Always rejects, with the reason for that. */
export async function runConnection(config: MqttConfig, hub: Connection): Promise<void> {
  const { availabilityTopic } = config;
  const clientId = clientIdOf(config, hub);
  const notes = new Notes(`${addressOf(config).name} ${clientId}`, hub.memory);
  const echoes = await Echoes.load(notes);
  const suspects: Suspects = suspectsOf.get(config) ?? (new Map() as Suspects);
  suspectsOf.set(config, suspects);

  const { client, isResumed, ended, readOn } = await dial(config, clientId, hub.signal);
  const { receiveMaximum = Infinity, sessionExpiryInterval = SESSION_SECONDS } =
    client.serverProperties ?? {};
  if (sessionExpiryInterval < SESSION_SECONDS) {
    hub.log.info(
      `The MQTT server keeps messages for a hub that is away for only ${sessionExpiryInterval} s.`,
    );
  }
  const session: Session = { client, hub, notes, requests: new Requests(receiveMaximum, suspects) };
  client.stream.prependOnceListener('close', () => session.requests.blame());
  watchOddRefusals(session);
  let giveUp: (reason: unknown) => void = () => undefined;
  const givenUp = new Promise((resolve) => (giveUp = resolve));
  hub.signal.addEventListener('abort', () => giveUp(undefined));
  if (hub.signal.aborted) giveUp(undefined);

  const topics = topicsOf(config);
  const subscriptions = new Subscriptions(
    session,
    topics.filter(({ direction }) => direction !== 'out'),
  );
  const entriesOf = async (packet: IPublishPacket): Promise<Topic[]> => {
    const { topic, payload, retain } = packet;
    const isOwn = topic === availabilityTopic || (!retain && (await echoes.take(topic, payload as Buffer)));
    return isOwn ? [] : subscriptions.of(packet);
  };
  const relayOf = (topic: Topic): Relay => ({
    async relay(message, parent) {
      const payload = encode(topic, message, parent);
      if (payload === undefined) return;
      if (client.options.protocolVersion !== 5 && subscriptions.covers(topic.name))
        await echoes.expect(topic.name, payload);
      await publish(session, topic.name, payload, topic);
    },
  });
  const reader = new Reader(session, entriesOf, giveUp);
  readOn();
  subscriptions.renew(relayOf, isResumed).then(() => {
    for (const topic of topics) if (topic.direction === 'out') hub.up(topic.name, relayOf(topic));
  }, giveUp);
  void announce(session, availabilityTopic, 'online');

  const reason = await Promise.race([ended, givenUp]);
  // First acknowledge what is being accepted, or it would come again.
  await leave(session, reader.stop(), availabilityTopic);
  throw new Error(describeError(reason ?? 'the connection was closed'));
}

async function leave(
  session: Session,
  acknowledged: Promise<void>,
  availabilityTopic: string | undefined,
): Promise<void> {
  const { client } = session;
  const isOpen = (): boolean => client.connected && !client.stream.destroyed;
  const closed = new Promise<void>((resolve) => client.once('close', resolve));
  if (isOpen()) {
    // After a goodbye, the server does not publish the last will.
    const ready = Promise.all([acknowledged, announce(session, availabilityTopic, 'offline')]);
    void ready.then(() => isOpen() && client.end());
    await Promise.race([closed, sleep(GOODBYE_MS, undefined, { ref: false })]);
  }
  client.stream.destroy();
}

async function announce(
  session: Session,
  topic: string | undefined,
  state: 'online' | 'offline',
): Promise<void> {
  if (topic === undefined) return;
  await publish(session, topic, state, { qos: 1, retain: true }).catch((error: unknown) => {
    session.hub.log.warn(`Cannot set the availabilityTopic ${topic} to "${state}": ${describeError(error)}`);
  });
}

/** The same after a restart, so that the server hands over what it kept, and short enough for any server. */
function clientIdOf({ clientId, subscribe, publish, room }: MqttConfig, { host }: Connection): string {
  const place = host
    ? [host.dataDir, host.name]
    : [process.cwd(), JSON.stringify([subscribe, publish, room])];
  const hash = createHash('sha256').update([hostname(), ...place].join('\n'));
  return clientId ?? `chat${hash.digest('hex').slice(0, 16)}`;
}
