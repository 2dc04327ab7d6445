import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Channel,
  type ChatMessage,
  createHealth,
  describeError,
  type Endpoint,
  errorCode,
  keepConnected,
  type Logger,
  parseSettings,
  routeTo,
  type Send,
} from '@chat/api';
import { type MqttOptions, mqttSchema, routeOf } from './config.js';
import type { Publication } from './connection.js';
import { Outbox } from './outbox.js';
import { decode, encode } from './payload.js';

const CLOSE_GRACE_MS = 1_000;

/** Relays between MQTT topics and rooms. Resolves without waiting for the server, and reconnects until closed. */
export async function connectMqtt(options: MqttOptions, send: Send, log?: Logger): Promise<Channel> {
  const config = await parseSettings(mqttSchema, options);
  const { runConnection } = await import('./connection.js');
  const { server, subscribe, publish, port = config.tls ? 8883 : 1883 } = config;
  const { clientId = stableClientId(process.cwd(), JSON.stringify([subscribe, publish, config.room])) } =
    config;
  const address = `${server.includes(':') ? `[${server}]` : server}:${port}`.toLowerCase();
  const idOf = (topic: string): string => `mqtt://${address}/${topic}`;
  const health = createHealth();
  const outbox = new Outbox<Publication>();

  const endpoints = [...new Set([...subscribe, ...publish])].map((topic): Endpoint => {
    if (!publish.includes(topic)) return { id: idOf(topic), health };
    const route = routeOf(config, topic);
    const onMessage = (message: ChatMessage): Promise<void> =>
      outbox.add({ topic, text: encode(route, message) });
    return { id: idOf(topic), health, listener: { onMessage }, rooms: [route.room], durable: true };
  });

  const receive = async (filter: string, { topic, text }: Publication): Promise<void> => {
    try {
      // The topic, not the filter: that is what keeps a message from going back out where it came in.
      await send({ ...decode(routeOf(config, filter), topic, text), senderId: idOf(topic) });
    } catch (error) {
      const code = errorCode(error);
      if (code !== 'MESSAGE_TOO_LARGE' && code !== 'INVALID_MESSAGE') throw error;
      log?.warn(`Refused a message on ${topic.slice(0, 256)}: ${describeError(error)}`);
    }
  };

  const stop = new AbortController();
  const { signal } = stop;
  const running = keepConnected({ name: `MQTT server ${address}`, signal, health, log }, (up) =>
    runConnection({ ...config, port, clientId }, { outbox, receive, up, signal, log }),
  );

  const close = async (): Promise<void> => {
    await outbox.close(sleep(CLOSE_GRACE_MS, undefined, { ref: false }));
    stop.abort();
    await running;
  };
  return { listener: routeTo(() => endpoints), endpoints, close };
}

/** The same after a restart, so that the server hands over what it kept, and short enough for any server. */
export function stableClientId(folder: string, name: string): string {
  const hash = createHash('sha256').update([hostname(), folder, name].join('\n'));
  return `chat${hash.digest('hex').slice(0, 16)}`;
}
