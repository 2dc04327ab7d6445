import { connectAsync, type IClientOptions } from 'mqtt';
import { later } from '@chat/rig';

/** Another client of the server, such as a sensor. It hears all topics, but not itself. */
export async function connectDevice(port: number, options: IClientOptions = {}) {
  const dial = (protocolVersion) =>
    connectAsync({
      host: '127.0.0.1',
      port,
      protocolVersion,
      reconnectPeriod: 0,
      writeCache: false,
      ...options,
    });
  const client = await dial(5).catch(() => dial(4));
  client.stream.setNoDelay(true);
  later(() => client.endAsync(true));
  const packets = [];
  // MQTT 3.1.1 has no "no local".
  const said = [];
  client.on('error', () => undefined);
  client.on('message', (topic, payload, packet) => {
    const index = said.indexOf(`${topic} ${payload}`);
    if (index < 0) packets.push(packet);
    else said.splice(index, 1);
  });
  await client.subscribeAsync('#', { qos: 1, nl: true, rap: true });
  return {
    client,
    packets,
    heard: (): string[] => packets.map(({ topic, payload }) => `${topic} ${payload}`),
    say(topic: string, payload: string | Buffer, more = {}) {
      if (client.options.protocolVersion !== 5) said.push(`${topic} ${payload}`);
      return client.publishAsync(topic, payload, { qos: 1, ...more });
    },
  };
}
