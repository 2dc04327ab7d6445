import { MESSAGE_LIMITS } from '@chat/api';
import { type ChannelSettings, checkTls, sharedKeys, tlsKeys } from '@chat/api/channel';
import { z } from 'zod';
import { parseServer } from './address.js';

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

const PLACEHOLDERS = '{sender}, {message}, {room}, {network}, {protocol}, {channel} and {quietSender}';

/** What is set for all topics at the top level, and for one under `topics`. */
const perTopic = z.object({
  room: sharedKeys.room,
  payload: z
    .enum(['text', 'json'])
    .describe('Whether payloads are plain text, or JSON objects with a "message".'),
  format: text
    .includes('{message}', 'must contain {message}')
    .regex(
      /^(?!.*\{(?!(sender|message|room|network|protocol|channel|quietSender)\})\w+\})/s,
      `may only use the placeholders ${PLACEHOLDERS}`,
    )
    .describe(`A published text payload, made of ${PLACEHOLDERS}. In a JSON object they are escaped.`),
  qos: z
    .int()
    .min(0)
    .max(2)
    .describe('The quality of service. With 0 nothing is confirmed or kept. Subscriptions have at most 1.'),
});

/** What turns a sensor's readings into sentences. */
const sensorKeys = z.object({
  template: text
    .regex(/^([^{}]|\{[^{}]+\})*$/, 'must use braces only around the name of a field, as in {contact}')
    .describe('The text, with fields of a JSON payload in braces: {contact}, {AM2301.Temperature}.'),
  values: z
    .record(
      z.string(),
      z.string().max(1024).describe('The words that replace this text. Empty words say nothing.'),
    )
    .describe('Other words for a whole text, as in values.false=The door is open. Empty words say nothing.'),
  onChange: z.boolean().describe("Drop a text that equals the topic's last one, also after a restart."),
});

const keys = z.object({
  server: text
    .refine(
      (server) => parseServer(server) !== undefined,
      'must be a host name or address, with a port if you like, or start with ws:// or wss://. Leave out mqtt://, a login and a query',
    )
    .describe('The MQTT server: host, host:port, or ws://host:port/path or wss://… for WebSocket.'),
  port: z
    .int()
    .min(1)
    .max(65_535)
    .optional()
    .describe('Its port: 1883, or 8883 with tls; 80 for ws://, 443 for wss://.'),
  subscribe: z
    .array(topicFilter)
    .default([])
    .describe('Topics that come into the room. They may have + and #.'),
  publish: z.array(topicName).default([]).describe("Topics that the room's messages go out to."),
  room: perTopic.shape.room.default('main'),
  payload: perTopic.shape.payload.default('text'),
  format: perTopic.shape.format.default('{sender}: {message}'),
  qos: perTopic.shape.qos.default(1),
  label: sharedKeys.label.optional(),
  topics: z
    .record(z.string(), perTopic.extend(sensorKeys.shape).partial())
    .default({})
    .describe('Settings for single entries of subscribe and publish. The top-level keys are their defaults.'),
  availabilityTopic: topicName
    .optional()
    .describe('A topic that holds "online" while the hub is connected, and otherwise "offline".'),
  username: text.optional().describe('The name to log in with.'),
  password: z.string().min(1).max(16_384).optional().meta({ writeOnly: true }).describe('Its password.'),
  ...tlsKeys,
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
  const subscribed = filtersOf(config);
  const listed = new Set([...subscribed, ...config.publish]);
  if (listed.size === 0) complain('or publish must name a topic', 'subscribe');
  for (const topic of Object.keys(config.topics)) {
    if (!listed.has(topic)) complain('must also be listed in subscribe or publish', 'topics', topic);
    for (const { message } of topicFilter.safeParse(topic).error?.issues ?? [])
      complain(message, 'topics', topic);
  }
  if (listed.has(config.availabilityTopic ?? '')) complain('must be a topic of its own', 'availabilityTopic');
  const { protocol, port = config.port } = parseServer(config.server) ?? {};
  if (port !== (config.port ?? port)) complain('differs from the port in server. Remove one of them', 'port');
  if (protocol === 'ws' && config.tls) complain('needs wss:// in server, in place of ws://', 'tls');
  checkTls({ ...config, tls: config.tls || protocol === 'wss' }, context);
  if (config.password && !config.username) complain('needs username', 'password');
});

/** The options of `connectMqtt`: the keys of `mqtt`. */
export type MqttOptions = z.input<typeof mqttSchema>;
export type MqttConfig = z.output<typeof keys>;

/** One entry of `subscribe` or `publish`, with the settings that apply to it. */
export type Topic = ChannelSettings &
  Omit<z.output<typeof perTopic>, 'room'> &
  Partial<z.output<typeof sensorKeys>>;

export function topicsOf(config: MqttConfig): Topic[] {
  const [subscribed, published] = [new Set(filtersOf(config)), new Set(config.publish)];
  return [...new Set([...subscribed, ...published])].map((name) => {
    const own = config.topics[name] ?? {};
    const { room = config.room, payload = config.payload, format = config.format, qos = config.qos } = own;
    const direction = published.has(name) ? (subscribed.has(name) ? 'both' : 'out') : 'in';
    const forEngine = {
      rooms: [room],
      actionFormat: format,
      label: config.label,
      ignoreNicks: [],
      events: true,
    };
    return { ...own, ...forEngine, name, direction, payload, format, qos };
  });
}

/** The entries of `subscribe`, and the sensors, which need none. */
function filtersOf({ subscribe, topics }: MqttConfig): string[] {
  const sensors = Object.entries(topics).filter(
    ([, own]) => (own.template ?? own.values ?? own.onChange) !== undefined,
  );
  return [...subscribe, ...sensors.map(([name]) => name)];
}
