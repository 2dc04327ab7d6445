import { Socket } from 'node:net';
import { describeError } from '@chat/api';
import { readTls } from '@chat/api/channel';
import { connect, type IClientOptions, type MqttClient, ReasonCodes } from 'mqtt';
import { type Address, addressOf } from './address.js';
import type { MqttConfig } from './config.js';

/** How long the server is asked to keep messages for a hub that is away. */
export const SESSION_SECONDS = 7 * 24 * 60 * 60;
/** Unless told so, mosquitto sends 20 ahead, queues 1,000 and drops the rest of a burst. They wait in its memory. */
const MOST_UNACKNOWLEDGED = 10_000;
const REASONS: Readonly<Record<number, string>> = ReasonCodes;
const REFUSAL = { version: [1, 132], retain: 154 };

/** A client that the server has accepted. */
export interface Line {
  readonly client: MqttClient;
  /** Whether the server still had the session. */
  readonly isResumed: boolean;
  /** Resolves, with the reason if there is one, when the connection fails or closes, or the signal aborts. */
  readonly ended: Promise<Error | undefined>;
  /** Lets the client read what follows the server's acceptance. */
  readonly readOn: () => void;
}

/** Connects with MQTT 5, or with 3.1.1 if the server will not have that. Rejects with advice. */
export async function dial(config: MqttConfig, clientId: string, signal: AbortSignal): Promise<Line> {
  const address = addressOf(config);
  const options = { ...clientOptions(config, address), ...(await readTls(config)), clientId };
  const first = await attempt(options, signal);
  if ('client' in first) return first;
  const { code = '' } = Object(first.reason) as { code?: string | number };
  // An older server names the version as the reason, or just hangs up.
  const mayBeOlder = REFUSAL.version.includes(Number(code)) || !first.reason || code === 'ECONNRESET';
  let last: Line | Failure = first;
  if (mayBeOlder) last = await attempt({ ...options, protocolVersion: 4, properties: undefined }, signal);
  if (code === REFUSAL.retain && options.will)
    last = await attempt({ ...options, will: { ...options.will, retain: false } }, signal);
  if ('client' in last) return last;
  throw new Error(explain(last, address));
}

interface Failure {
  readonly reason: Error | undefined;
  readonly wasAnswered: boolean;
}

async function attempt(options: IClientOptions, signal: AbortSignal): Promise<Line | Failure> {
  signal.throwIfAborted();
  const client = connect({ ...options });
  // Otherwise a message that follows an acknowledgement waits some 40 ms.
  if (client.stream instanceof Socket) client.stream.setNoDelay(true);
  // What the server kept follows its acceptance at once, before the caller has set a handler of its own.
  let readOn = (): void => undefined;
  client.handleMessage = (packet, done) => (readOn = () => client.handleMessage(packet, done));
  let wasAnswered = false;
  client.once('packetreceive', () => (wasAnswered = true));
  const ended = new Promise<Error | undefined>((resolve) => {
    signal.addEventListener('abort', () => resolve(undefined));
    client.on('error', resolve).once('close', () => resolve(undefined));
    // The library keeps quiet about an error without a code, such as a failed WebSocket handshake.
    client.stream.on('error', resolve);
    client.on('disconnect', ({ reasonCode = 0 }) => {
      resolve(new Error(`the server ended the session: ${REASONS[reasonCode] ?? reasonCode}`));
    });
  });
  const accepted = new Promise<boolean>((resolve) =>
    client.once('connect', ({ sessionPresent }) => resolve(sessionPresent)),
  );
  const outcome = await Promise.race([accepted, ended]);
  if (typeof outcome === 'boolean') return { client, isResumed: outcome, ended, readOn: () => readOn() };
  client.stream.destroy();
  return { reason: outcome, wasAnswered };
}

/** Adds to a reason the keys that may mend it. */
function explain({ reason, wasAnswered }: Failure, { protocol, name }: Address): string {
  const text = describeError(reason ?? 'the connection was closed');
  if (/not authorized|bad user name/i.test(text)) return `${text} (check username and password)`;
  if (/certificate/i.test(text)) return `${text} (check tlsCa and tlsCert)`;
  if (wasAnswered || /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UNREACH|ETIMEDOUT/.test(text)) return text;
  if (protocol.startsWith('ws')) {
    return `${text} (check the port, the path, and ws:// or wss://; for a plain MQTT port write server=${name})`;
  }
  const advice = `write server=${protocol === 'mqtts' ? 'wss' : 'ws'}://${name}/mqtt`;
  if (text.startsWith('Malformed Packet'))
    return `this port does not speak plain MQTT (if it is a WebSocket port, ${advice})`;
  return `${text} (check port and tls; for a WebSocket port ${advice})`;
}

function clientOptions(config: MqttConfig, { protocol, host, port, path }: Address): IClientOptions {
  const { username, password, availabilityTopic: topic } = config;
  return {
    protocol,
    protocolVersion: 5,
    // For WebSocket the library puts it into a URL as it is.
    host: protocol.startsWith('ws') && host.includes(':') ? `[${host}]` : host,
    port,
    path,
    username,
    password,
    keepalive: config.keepAliveSeconds,
    clean: false,
    properties: { sessionExpiryInterval: SESSION_SECONDS, receiveMaximum: MOST_UNACKNOWLEDGED },
    will: topic === undefined ? undefined : { topic, payload: 'offline', qos: 0, retain: true },
    // The engine does that, with back-off.
    reconnectPeriod: 0,
    // Otherwise the library fills a table of 65,536 buffers.
    writeCache: false,
  };
}
