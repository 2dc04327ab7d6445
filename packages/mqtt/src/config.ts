import { MESSAGE_LIMITS } from '@chat/api';
import { z } from 'zod';

const text = z.string().min(1).max(1024);
const anyTopic = z
  .string()
  .min(1)
  .refine((topic) => Buffer.byteLength(topic) <= MESSAGE_LIMITS.sender, 'must have at most 256 bytes')
  .regex(/^[^\p{Cc}\p{Cs}\p{NChar}]*$/u, 'must have no control characters');
const topicName = anyTopic.regex(/^[^+#]*$/, 'must name one topic, without the wildcards + and #');
const topicFilter = anyTopic
  .regex(/^((\+|[^+#/]*)\/)*(#|\+|[^+#/]*)$/, 'must use + and # only as whole levels, and # only as the last')
  .regex(/^(?!\$share\/)/, 'must not be a shared subscription, as those would echo');

/** What is set for all topics at the top level, and for one under `topics`. */
const perTopic = z.object({
  room: text
    .refine((room) => Buffer.byteLength(room) <= MESSAGE_LIMITS.room, 'must have at most 256 bytes')
    .describe('The room that is relayed.'),
  payload: z
    .enum(['text', 'json'])
    .describe('Whether payloads are plain text, or JSON objects with a "message".'),
  format: text
    .includes('{message}', 'must contain {message}')
    .regex(
      /^(?!.*\{(?!(sender|message|room)\})\w+\})/s,
      'may only use the placeholders {sender}, {message} and {room}',
    )
    .describe('A published text payload, made of {sender}, {message} and {room}.'),
});

const keys = z.object({
  server: z
    .string()
    .max(253)
    .regex(
      /^([\w.-]+|[\da-f]*:[\da-f]*:[\da-f:.]*)$/i,
      'must be a host name or address, without mqtt:// or a port',
    )
    .describe('The MQTT server. It must speak MQTT 5.'),
  port: z.int().min(1).max(65_535).optional().describe('Its port: 1883, or 8883 with tls.'),
  subscribe: z
    .array(topicFilter)
    .default([])
    .describe('Topics that come into the room. They may have + and #.'),
  publish: z.array(topicName).default([]).describe("Topics that the room's messages go out to."),
  room: perTopic.shape.room.default('main'),
  payload: perTopic.shape.payload.default('text'),
  format: perTopic.shape.format.default('{sender}: {message}'),
  topics: z
    .record(z.string(), perTopic.partial())
    .default({})
    .describe('Settings for single entries of subscribe and publish. The top-level keys are their defaults.'),
  username: text.optional().describe('The name to log in with.'),
  password: z.string().min(1).max(16_384).optional().meta({ writeOnly: true }).describe('Its password.'),
  tls: z.boolean().default(false).describe("Connect with TLS, and verify the server's certificate."),
  tlsCa: text.optional().describe('A PEM file of the authorities to trust, instead of the usual ones.'),
  tlsCert: text.optional().describe('A PEM file with a client certificate.'),
  tlsKey: text.optional().describe('A PEM file with its private key, unless that is in tlsCert.'),
  clientId: text
    .optional()
    .describe(
      'Names the session in which the server keeps messages for the hub. Default: from the host name and data folder.',
    ),
  keepAliveSeconds: z
    .int()
    .min(1)
    .max(3600)
    .default(30)
    .describe('Ping a server that is silent for this long, and reconnect if it does not answer.'),
});

/** The settings of `mqtt`. */
export const mqttSchema = keys.superRefine((config, context) => {
  const complain = (message: string, ...path: string[]): void =>
    context.addIssue({ code: 'custom', message, path });
  const listed = [...config.subscribe, ...config.publish];
  if (listed.length === 0) complain('or publish must name a topic', 'subscribe');
  for (const topic of Object.keys(config.topics)) {
    if (!listed.includes(topic)) complain('must also be listed in subscribe or publish', 'topics', topic);
  }
  for (const key of ['tlsCa', 'tlsCert'] as const) {
    if (config[key] && !config.tls) complain('needs tls=true', key);
  }
  if (config.tlsKey && !config.tlsCert) complain('needs tlsCert', 'tlsKey');
  if (config.password && !config.username) complain('needs username', 'password');
});

/** The options of `connectMqtt`: the keys of `mqtt`. */
export type MqttOptions = z.input<typeof mqttSchema>;
export type MqttConfig = z.output<typeof mqttSchema>;

/** One entry of `subscribe` or `publish`, with the settings that apply to it. */
export type Route = z.output<typeof perTopic> & { readonly topic: string };

export function routeOf(config: MqttConfig, topic: string): Route {
  const { room = config.room, payload = config.payload, format = config.format } = config.topics[topic] ?? {};
  return { topic, room, payload, format };
}
