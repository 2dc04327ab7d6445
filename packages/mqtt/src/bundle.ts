import {
  ChatBroker,
  ChatListener,
  defineBundle,
  defineComponent,
  EndpointHealth,
  Hub,
  provideEndpoint,
} from '@chat/api';
import { connectMqtt, stableClientId } from './channel.js';
import { mqttSchema } from './config.js';

const mqtt = defineComponent({
  name: 'mqtt',
  needs: { broker: ChatBroker, hub: Hub },
  provides: [ChatListener, EndpointHealth],
  config: { pid: 'mqtt', schema: mqttSchema, required: true },
  async activate({ broker, hub }, { name, config, log, provide, defer }) {
    const clientId = config.clientId ?? stableClientId(hub.dataDir, name);
    const channel = await connectMqtt({ ...config, clientId }, broker.send, log);
    defer(channel.close);
    for (const endpoint of channel.endpoints) provideEndpoint(provide, endpoint);
  },
});

export default defineBundle({ components: [mqtt] });
