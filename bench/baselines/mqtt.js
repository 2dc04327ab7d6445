// The baseline: the mqtt library alone, which publishes each line of its input with the hub's QoS and stores nothing.
import { createInterface } from 'node:readline';
import { connectAsync } from 'mqtt';

const [server, topic] = process.argv.slice(2);
const client = await connectAsync(`mqtt://${server}`);
client.stream.setNoDelay(true);
console.log('ready');
createInterface(process.stdin).on('line', (line) => client.publish(topic, `<alice> ${line}`, { qos: 1 }));
