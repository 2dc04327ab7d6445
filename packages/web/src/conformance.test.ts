import { test } from '@jest/globals';
import broker from '@chat/broker';
import { freePort, isListening } from '@chat/rig';
import { conformanceSuite, type FarSide } from '@chat/testkit';
import { Client, type Following, TOKEN } from '../test/client.fixture.js';
import web from './index.js';

/** A script that follows the stream, and resumes after the last id that it has seen. */
async function startFarSide(): Promise<FarSide> {
  const client = new Client(await freePort());
  const streams: Following[] = [];
  const messages = () => streams.flatMap(({ lines }) => lines).filter(({ id }) => id);
  let last: string | undefined;
  const connect = async () => {
    last = messages().at(-1)?.id ?? last;
    streams.push(await client.stream(last ? `?after=${last}` : ''));
  };
  const disconnect = async () => streams.at(-1)?.close();
  return {
    config: { web: { port: client.port, token: TOKEN } },
    connect,
    comeBack: connect,
    async goAway() {
      last = (await client.post({ text: 'leaving' })).body.id;
      await disconnect();
    },
    say: (text) => client.post({ text }),
    heard: () => messages().map(({ text }) => text),
    isConnected: () => isListening(client.port),
    close: disconnect,
  };
}

const options = {
  bundles: { broker, web },
  channel: 'web',
  startFarSide,
  isServer: true,
  showsOwnWords: true,
};
for (const [name, check] of conformanceSuite(options)) test(name, check);
