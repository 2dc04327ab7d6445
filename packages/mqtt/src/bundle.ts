import { type Connect, defineChannel } from '@chat/api/channel';
import { addressOf } from './address.js';
import { type MqttOptions, mqttSchema, topicsOf } from './config.js';

const mqtt = defineChannel({
  pid: 'mqtt',
  schema: mqttSchema,
  address: (config) => addressOf(config).name,
  describe: (config) => `MQTT server ${addressOf(config).name}`,
  liveKeys: ['subscribe', 'publish', 'topics', 'room', 'payload', 'format', 'qos', 'label'],
  channels: topicsOf,
  connect: async (config, hub) => (await import('./connection.js')).runConnection(config, hub),
});

export default mqtt;

/** Relays between MQTT topics and rooms. Resolves without waiting for the server, and reconnects until closed. */
export const connectMqtt: Connect<MqttOptions> = mqtt.connect;
