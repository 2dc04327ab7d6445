import { createInterface } from 'node:readline';
import { createMessage } from '@chat/api';
import { connectIrc } from '@chat/irc';

const [server = '127.0.0.1', port = '6667'] = process.argv.slice(2);
const print = ({ sender, message }) => console.log(`${sender}: ${message}`);
const irc = await connectIrc({ server, port: Number(port), channel: ['#osgichat'] }, print, console);

for await (const message of createInterface({ input: process.stdin })) {
  if (!message) continue;
  // This waits through outages, until the server has accepted or refused the line.
  await irc.listener
    .onMessage(createMessage({ senderId: 'stdin', sender: 'me', message }))
    .catch((error) => console.error(`Not delivered: ${error.message}`));
}
await irc.close();
