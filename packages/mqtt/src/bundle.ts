import {
  ChatBroker,
  ChatListener,
  defineBundle,
  defineComponent,
  EndpointHealth,
  provideEndpoint,
} from '@chat/api';
import { connectMqtt, stableClientId } from './channel.js';
import { mqttSchema } from './config.js';

const mqtt = defineComponent({
  name: 'mqtt',
  needs: { broker: ChatBroker },
  provides: [ChatListener, EndpointHealth],
  config: { pid: 'mqtt', schema: mqttSchema, required: true },
  async activate({ broker }, { name, config, log, provide, defer }) {
    const clientId = config.clientId ?? stableClientId(name);
    const channel = await connectMqtt({ ...config, clientId }, broker.send, log);
    defer(channel.close);
    for (const endpoint of channel.endpoints) provideEndpoint(provide, endpoint);
  },
});

export default defineBundle({ components: [mqtt] });
