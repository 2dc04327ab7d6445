import { connectAsync, type IClientOptions } from 'mqtt';
import { later } from '@chat/rig';

/** Another client of the server, such as a sensor. It hears all topics, but not itself. */
export async function connectDevice(port: number, options: IClientOptions = {}) {
  const client = await connectAsync({
    host: '127.0.0.1',
    port,
    protocolVersion: 5,
    reconnectPeriod: 0,
    ...options,
  });
  later(() => client.endAsync(true));
  const packets = [];
  client.on('message', (_topic, _payload, packet) => packets.push(packet)).on('error', () => undefined);
  await client.subscribeAsync('#', { qos: 1, nl: true, rap: true });
  return {
    packets,
    heard: (): string[] => packets.map(({ topic, payload }) => `${topic} ${payload}`),
    say: (topic: string, payload: string | Buffer, more = {}) =>
      client.publishAsync(topic, payload, { qos: 1, ...more }),
  };
}
