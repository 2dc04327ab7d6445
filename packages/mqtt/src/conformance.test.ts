import { test } from '@jest/globals';
import broker from '@chat/broker';
import { describeWith, startMosquitto, TcpProxy } from '@chat/rig';
import { conformanceSuite, type FarSide } from '@chat/testkit';
import { connectDevice } from './device.fixture.js';
import mqtt from './index.js';

async function startFarSide(payload: 'text' | 'json'): Promise<FarSide> {
  const server = await startMosquitto();
  const proxy = await TcpProxy.start(server.port);
  const device = await connectDevice(server.port);
  return {
    config: {
      mqtt: { server: '127.0.0.1', port: proxy.port, subscribe: ['chat'], publish: ['chat'], payload },
    },
    say: (text) => device.say('chat', text),
    heard: () => device.heard(),
    goAway: () => proxy.close(),
    comeBack: () => proxy.open(),
    isConnected: () => proxy.connections > 0,
    close: () => server.stop(),
  };
}

for (const payload of ['text', 'json'] as const) {
  describeWith(['mosquitto'], `MQTT with ${payload} payloads`, () => {
    const options = { bundles: { broker, mqtt }, channel: 'mqtt', startFarSide: () => startFarSide(payload) };
    for (const [name, check] of conformanceSuite(options)) test(name, check);
  });
}
