import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeError, type Logger } from '@chat/api';
import { connect, type IClientOptions, type IPublishPacket, ReasonCodes } from 'mqtt';
import type { MqttConfig } from './config.js';
import type { Outbox } from './outbox.js';

/** How long the server keeps messages for a hub that is away. */
const SESSION_SECONDS = 7 * 24 * 60 * 60;
/** Unless told so, mosquitto sends 20 ahead, queues 1,000 and drops the rest of a burst. They wait in its memory. */
const MOST_UNACKNOWLEDGED = 10_000;
const GOODBYE_MS = 1_000;
const REASONS: Readonly<Record<number, string>> = ReasonCodes;
const UNACKNOWLEDGED = new Error('Left for the next connection.');

/** One payload on one topic. */
export interface Publication {
  readonly topic: string;
  readonly text: string;
}

interface Wiring {
  readonly outbox: Outbox<Publication>;
  /** Takes what came in through an entry of `subscribe`. If it rejects, the server is to send that again. */
  readonly receive: (filter: string, publication: Publication) => Promise<void>;
  readonly up: () => void;
  readonly signal: AbortSignal;
  readonly log: Logger | undefined;
}

/** One connection, from dialling to its end. Always rejects, with the reason for that. */
export async function runConnection(
  config: MqttConfig,
  { outbox, receive, up, signal, log }: Wiring,
): Promise<void> {
  const client = connect(clientOptions(config));
  // Otherwise a message that follows an acknowledgement waits some 40 ms.
  (client.stream as Socket).setNoDelay(true);
  const filters = new Map(config.subscribe.map((filter) => [subscriptionId(filter), filter]));
  const closed = new Promise<void>((resolve) => client.once('close', resolve));
  let end: (reason?: unknown) => void;
  const ended = new Promise<unknown>((resolve) => (end = resolve));
  const abort = (): void => end();
  let wasAnswered = false;
  let isOver = false;
  let taking = Promise.resolve();

  const take = async ({ topic, payload, properties }: IPublishPacket): Promise<void> => {
    // An empty payload only clears a retained message.
    if (payload.length === 0) return;
    for (const id of [properties?.subscriptionIdentifier ?? []].flat()) {
      const filter = filters.get(id);
      if (filter === undefined) log?.debug(`Ignored ${topic}, which only earlier settings subscribed to.`);
      else await receive(filter, { topic, text: payload.toString() });
    }
  };
  // The library acknowledges a message, and reads on, when `done` is called. With an error it only reads on.
  client.handleMessage = (packet, done) => {
    if (isOver) return done(UNACKNOWLEDGED);
    taking = take(packet).then(
      () => done(),
      (error: unknown) => {
        isOver = true;
        end(`a message on ${packet.topic} was not accepted: ${describeError(error)}`);
        done(UNACKNOWLEDGED);
      },
    );
  };

  const subscribe = async (): Promise<void> => {
    for (const [subscriptionIdentifier, filter] of filters) {
      // nl (no local) keeps our own messages from coming back; rh (retain handling) 2 keeps old ones away.
      await client
        .subscribeAsync(filter, { qos: 1, nl: true, rh: 2, properties: { subscriptionIdentifier } })
        .catch((error: unknown) => Promise.reject(new Error(`${filter}: ${describeError(error)}`)));
    }
    if (isOver) return;
    outbox.connect(({ topic, text }) => client.publishAsync(topic, text, { qos: 1 }));
    up();
  };
  client.on('connect', () => void subscribe().catch(end));
  client.once('packetreceive', () => (wasAnswered = true));
  client.on('error', (error) => end(error));
  client.on('disconnect', ({ reasonCode = 0 }) => {
    end(`the server ended the session: ${REASONS[reasonCode] ?? reasonCode}`);
  });
  signal.addEventListener('abort', abort);

  const reason = await Promise.race([ended, closed]);
  isOver = true;
  signal.removeEventListener('abort', abort);
  outbox.disconnect();
  if (client.connected) {
    // First acknowledge what is being accepted, or it would come again.
    void taking.then(() => client.connected && client.end());
    await Promise.race([closed, sleep(GOODBYE_MS, undefined, { ref: false })]);
  }
  client.stream.destroy();
  await closed;
  throw new Error(explain(reason, wasAnswered));
}

/** Adds to a reason the keys that may mend it. */
function explain(reason: unknown, wasAnswered: boolean): string {
  const text = describeError(reason ?? 'the connection was closed');
  if (/not authorized|bad user name/i.test(text)) return `${text} (check username and password)`;
  if (/certificate/i.test(text)) return `${text} (check tlsCa and tlsCert)`;
  const wasTurnedAway = !wasAnswered && (!reason || /ECONNRESET|SSL|TLS/.test(text));
  return wasTurnedAway ? `${text} (check port and tls)` : text;
}

function clientOptions(config: MqttConfig): IClientOptions {
  const { server, port, clientId, username, password, tlsCa, tlsCert, tlsKey = tlsCert } = config;
  // Read for each connection, so that a renewed certificate needs no restart.
  const [ca, cert, key] = [tlsCa, tlsCert, tlsKey].map((file) => file && readFileSync(file));
  return {
    protocol: config.tls ? 'mqtts' : 'mqtt',
    protocolVersion: 5,
    host: server,
    port,
    ca,
    cert,
    key,
    clientId,
    username,
    password,
    keepalive: config.keepAliveSeconds,
    clean: false,
    properties: { sessionExpiryInterval: SESSION_SECONDS, receiveMaximum: MOST_UNACKNOWLEDGED },
    // keepConnected does that, with back-off.
    reconnectPeriod: 0,
    // Otherwise the library fills a table of 65,536 buffers.
    writeCache: false,
  };
}

/** The server marks each message with this. It follows from the filter, because a session outlives the settings. */
function subscriptionId(filter: string): number {
  return (createHash('sha256').update(filter).digest().readUInt32BE() % 0xfff_ffff) + 1;
}
