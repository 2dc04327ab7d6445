import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '@chat/api';
import type { Connection, Followed } from '@chat/api/channel';
import type { IPublishPacket } from 'mqtt';
import { addressOf } from './address.js';
import type { MqttConfig, Topic } from './config.js';
import { dial, SESSION_SECONDS } from './dial.js';
import { Echoes } from './echoes.js';
import { Reader } from './in/reader.js';
import { Subscriptions } from './in/subscriptions.js';
import { Notes } from './notes.js';
import { encode } from './out/encode.js';
import { publish } from './out/publish.js';
import { Requests } from './requests.js';
import type { Session } from './session.js';

const GOODBYE_MS = 1_000;
/** For each topic, if the server allows as many. A lost connection may repeat them. */
const UNDER_WAY = 200;

/** One connection, from dialling to its end. Always rejects, with the reason for that. */
export async function runConnection(config: MqttConfig, hub: Connection<Topic>): Promise<void> {
  const clientId = clientIdOf(config, hub);
  const notes = new Notes(`${addressOf(config).name} ${clientId}`, hub.memory);
  const echoes = new Echoes(notes, await notes.list('echoes'));

  const { client, isResumed, ended, readOn } = await dial(config, clientId, hub.signal);
  const { sessionExpiryInterval = SESSION_SECONDS } = client.serverProperties ?? {};
  if (sessionExpiryInterval < SESSION_SECONDS) {
    hub.log.info(
      `The MQTT server keeps messages for a hub that is away for only ${sessionExpiryInterval} s.`,
    );
  }
  const session: Session = { config, client, hub, notes, requests: new Requests(client, hub.closed) };
  let giveUp: (reason: unknown) => void = () => undefined;
  const givenUp = new Promise((resolve) => (giveUp = resolve));

  const subscriptions = new Subscriptions(session);
  const entriesOf = async (packet: IPublishPacket): Promise<Topic[]> => {
    const { topic, payload, retain } = packet;
    const isOwn =
      topic === config.availabilityTopic || (!retain && (await echoes.take(topic, payload as Buffer)));
    return isOwn ? [] : subscriptions.of(packet);
  };
  const stay = async (channel: Followed<Topic>): Promise<void> => {
    // Old ones go before anything is up, or a busy one could fill the server's queue while the hub is away.
    await subscriptions.tidy();
    if (channel.settings.direction !== 'out') await subscriptions.subscribe(channel.settings);
    // The publications of MQTT 3.1.1 are noted first, so only those of MQTT 5 keep their order when several are under way.
    const isModern = client.options.protocolVersion === 5;
    hub.up(channel.name, {
      underWay: isModern ? Math.min(UNDER_WAY, session.requests.limit) : 1,
      async relay(message, parent) {
        const topic = channel.settings;
        const payload = encode(topic, message, parent);
        if (payload === undefined) return;
        if (!isModern && subscriptions.covers(topic.name)) await echoes.expect(topic.name, payload);
        await publish(session, topic.name, payload, topic);
      },
    });
    await channel.ended;
    if (channel.isRemoved) await subscriptions.tidy();
  };
  const reader = new Reader(session, entriesOf, giveUp);
  readOn();
  subscriptions.begin(isResumed).then(() => hub.follow(stay), giveUp);
  void announce(session, 'online');

  const reason = await Promise.race([ended, givenUp]);
  // First acknowledge what is being accepted, or it would come again.
  await leave(session, reader.stop());
  throw new Error(describeError(reason ?? 'the connection was closed'));
}

/** Says goodbye, if the connection still allows it. */
async function leave(session: Session, acknowledged: Promise<void>): Promise<void> {
  const { client } = session;
  const isOpen = (): boolean => client.connected && !client.stream.destroyed;
  const closed = new Promise<void>((resolve) => client.once('close', resolve));
  if (isOpen()) {
    // After a goodbye, the server does not publish the last will.
    const ready = Promise.all([acknowledged, announce(session, 'offline')]);
    void ready.then(() => isOpen() && client.end());
    await Promise.race([closed, sleep(GOODBYE_MS, undefined, { ref: false })]);
  }
  client.stream.destroy();
}

async function announce(session: Session, state: 'online' | 'offline'): Promise<void> {
  const topic = session.config.availabilityTopic;
  if (topic === undefined) return;
  await publish(session, topic, state, { qos: 1, retain: true }).catch((error: unknown) => {
    session.hub.log.warn(`Cannot set the availabilityTopic ${topic} to "${state}": ${describeError(error)}`);
  });
}

/** The same after a restart, so that the server hands over what it kept, and short enough for any server. */
function clientIdOf({ clientId, subscribe, publish, room }: MqttConfig, { host }: Connection<Topic>): string {
  const place = host
    ? [host.dataDir, host.name]
    : [process.cwd(), JSON.stringify([subscribe, publish, room])];
  const hash = createHash('sha256').update([hostname(), ...place].join('\n'));
  return clientId ?? `chat${hash.digest('hex').slice(0, 16)}`;
}
