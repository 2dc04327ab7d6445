import { describe, test } from '@jest/globals';
import broker from '@chat/broker';
import { describeWith, startMosquitto, TcpProxy } from '@chat/rig';
import { startAedes } from '@chat/rig/aedes';
import { conformanceSuite, type FarSide } from '@chat/testkit';
import { connectDevice } from '../test/device.fixture.js';
import mqtt from './index.js';

async function startFarSide(payload: 'text' | 'json', start = startMosquitto): Promise<FarSide> {
  const server = await start();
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
    close: () => proxy.close(),
  };
}

for (const payload of ['text', 'json'] as const) {
  describeWith(['mosquitto'], `MQTT with ${payload} payloads`, () => {
    const options = { bundles: { broker, mqtt }, channel: 'mqtt', startFarSide: () => startFarSide(payload) };
    for (const [name, check] of conformanceSuite(options)) test(name, check);
  });
}

describe('MQTT 3.1.1', () => {
  const options = {
    bundles: { broker, mqtt },
    channel: 'mqtt',
    startFarSide: () => startFarSide('text', startAedes),
  };
  for (const [name, check] of conformanceSuite(options)) test(name, check);
});
