import { once } from 'node:events';
import { createServer } from 'node:net';
import mqttPacket from 'mqtt-packet';
import { freePort, later } from '@chat/rig';

const ANSWERS = {
  connect: () => ({ cmd: 'connack', reasonCode: 0, sessionPresent: false }),
  subscribe: ({ messageId }) => ({ cmd: 'suback', messageId, granted: [1] }),
  unsubscribe: ({ messageId }) => ({ cmd: 'unsuback', messageId, granted: [0] }),
  publish: ({ messageId, qos }) => qos === 1 && { cmd: 'puback', messageId, reasonCode: 0 },
};

/** An MQTT 5 server that agrees to everything. What `script` returns for a packet changes the answer; null withholds it. */
export async function startScripted(script: (packet) => object | null | undefined | false) {
  const [packets, sockets] = [[], []];
  const write = (packet) => sockets.at(-1).write(mqttPacket.generate(packet, { protocolVersion: 5 }));
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.push(socket.on('error', () => undefined));
    const parser = mqttPacket.parser({ protocolVersion: 5 });
    socket.on('data', (bytes) => parser.parse(bytes));
    parser.on('packet', (packet) => {
      packets.push(packet);
      const [answer, changes] = [ANSWERS[packet.cmd]?.(packet), script(packet)];
      if (answer && changes !== null) write({ ...answer, ...changes });
    });
  });
  const port = await freePort();
  await once(server.listen(port, '127.0.0.1'), 'listening');
  later(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { port, write, got: (cmd: string) => packets.filter((packet) => packet.cmd === cmd) };
}
