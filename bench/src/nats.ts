import { ChatBroker, ChatHistory, ChatListener, createMessage } from '@chat/api';
import broker from '@chat/broker';
import journal from '@chat/journal';
import nats from '@chat/nats';
import { later, startNats } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import { AckPolicy, jetstream, jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { type Figure, medians, perSecond, type Scale } from './figure.js';
import { Traffic } from './traffic.js';

const UNDER_WAY = 200;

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

/** Two hubs in this process, as the bare client's two ends are. */
async function twoHubs(bundles: Parameters<typeof startHub>[0]['bundles'], rooms = 1): Promise<Contestant> {
  const servers = [`127.0.0.1:${(await startNats()).port}`];
  const start = async (node: string): ReturnType<typeof startHub> => {
    const hub = await startHub({ bundles, config: { nats: { servers, node } } });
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
  return { traffic, ...('journal' in bundles && { settle: () => Promise.all([from, to].map(search)) }) };
}

export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  const count = of(20_000);
  const rate = async ({ traffic, settle }: Contestant): Promise<() => Promise<number>> => {
    const round = async (): Promise<number> => {
      const result = await perSecond(count, () => traffic.run(count, UNDER_WAY));
      await settle?.();
      return result;
    };
    await round();
    return round;
  };
  const rates = await medians(rounds, {
    bare: await rate(await bareClient()),
    stored: await rate(await twoHubs({ broker, nats, journal })),
    unstored: await rate(await twoHubs({ broker, nats })),
    alternating: await rate(await twoHubs({ broker, nats, journal }, 2)),
  });
  const common = {
    unit: '/s',
    baseline: { name: 'bare JetStream client', value: rates.bare },
    target: { atLeast: 0.7 },
  };
  return [
    { work: 'Across NATS, a journal at each end', ours: rates.stored, ...common },
    { work: 'Across NATS, no journals', ours: rates.unstored, ...common },
    {
      work: 'Across NATS with journals, the room changing with each message',
      ours: rates.alternating,
      ...common,
    },
  ];
}
