import { ChatBroker, ChatHistory, ChatListener, createMessage } from '@chat/api';
import broker from '@chat/broker';
import journal from '@chat/journal';
import nats from '@chat/nats';
import { later, startNats } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import { AckPolicy, jetstream, jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { beside, type Figure, type Scale, type Sized } from '../figure.js';
import { Traffic } from '../traffic.js';

interface Contestant {
  readonly traffic: Traffic;
  /** Finishes its background work, which would otherwise slow down whoever runs next in this process. */
  readonly settle?: () => Promise<unknown>;
}

/** One connection publishes JSON with an id, and another consumes it durably and acknowledges each message. */
async function bareClient(): Promise<Contestant> {
  const servers = `127.0.0.1:${(await startNats()).port}`;
  const [publishing, consuming] = [await connect({ servers }), await connect({ servers })];
  later(() => Promise.all([publishing.close(), consuming.close()]));
  const { streams, consumers } = await jetstreamManager(consuming);
  await streams.add({ name: 'bare', subjects: ['bare.>'] });
  await consumers.add('bare', { durable_name: 'reader', ack_policy: AckPolicy.Explicit });
  const publisher = jetstream(publishing);
  const traffic = new Traffic((text) => {
    const message = createMessage({ senderId: 'bench', sender: 'alice', message: text });
    publisher.publish('bare.main', JSON.stringify(message), { msgID: message.id }).catch(() => undefined);
  });
  const reader = await jetstream(consuming).consumers.get('bare', 'reader');
  const reading = await reader.consume({
    max_messages: 1_000,
    callback(received) {
      received.ack();
      traffic.arrived(received.json<{ message: string }>().message);
    },
  });
  later(() => reading.close());
  return { traffic };
}

/** Two hubs with journals in this process, as the bare client's two ends are. */
async function twoHubs(rooms: number): Promise<Contestant> {
  const servers = [`127.0.0.1:${(await startNats()).port}`];
  const start = async (node: string): ReturnType<typeof startHub> => {
    const hub = await startHub({ bundles: { broker, nats, journal }, config: { nats: { servers, node } } });
    later(() => hub.stop());
    await until(() =>
      hub
        .get(ChatBroker)
        .status()
        .endpoints.some(({ state }) => state === 'up'),
    );
    return hub;
  };
  const [from, to] = [await start('from'), await start('to')];
  const { send } = from.get(ChatBroker);
  let sent = 0;
  const traffic = new Traffic(
    (message) => void send({ senderId: 'bench', sender: 'alice', message, room: `room${sent++ % rooms}` }),
  );
  to.provide(ChatListener, { onMessage: ({ message }) => traffic.arrived(message) }, { id: 'reader' });
  // A search waits until the index is complete.
  const search = (hub: typeof from): Promise<unknown> =>
    hub.get(ChatHistory).list({ words: 'absent', limit: 1 });
  return { traffic, settle: () => Promise.all([from, to].map(search)) };
}

function rateOf({ traffic, settle }: Contestant): Sized {
  return (count) => traffic.rate(count).finally(settle);
}

/** Consecutive messages of one room share an entry of the stream, so rooms that alternate are the worst case. */
export async function measure(scale: Scale): Promise<Figure[]> {
  const bare = rateOf(await bareClient());
  const across = async (work: string, rooms: number): Promise<Figure> => ({
    work,
    unit: '/s',
    ...(await beside(scale, 10_000, rateOf(await twoHubs(rooms)), bare)),
  });
  return [await across('Across NATS', 1), await across('Rooms alternating', 2)];
}
