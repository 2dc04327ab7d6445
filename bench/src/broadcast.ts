import assert from 'node:assert/strict';
import { ChatBroker, ChatListener } from '@chat/api';
import broker from '@chat/broker';
import { later } from '@chat/rig';
import { startHub } from '@chat/testkit';
import mitt from 'mitt';
import moleculer from 'moleculer';
import { type Figure, medians, perSecond, type Scale } from './figure.js';

const LISTENERS = 10;
const draft = { senderId: 'bench', sender: 'alice', message: 'this is about as long as a line of chat' };

export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  let arrivals = 0;
  const hub = await startHub({ bundles: { broker } });
  const peer = new moleculer.ServiceBroker({ logger: false });
  const emitter = (mitt as unknown as typeof mitt.default)();
  for (let index = 0; index < LISTENERS; index++) {
    const onMessage = (): void => void arrivals++;
    hub.provide(ChatListener, { onMessage }, { id: `listener${index}` });
    peer.createService({ name: `listener${index}`, events: { message: onMessage } });
    emitter.on('message', onMessage);
  }
  await peer.start();
  later(() => Promise.all([hub.stop(), peer.stop()]));

  const rate = (count: number, sendAll: (count: number) => unknown) => async () => {
    arrivals = 0;
    const result = await perSecond(count, () => sendAll(count));
    assert.equal(arrivals, count * LISTENERS);
    return result;
  };
  const awaiting = (send: () => Promise<unknown>) => async (count: number) => {
    while (count-- > 0) await send();
  };
  const { send } = hub.get(ChatBroker);
  const rates = await medians(rounds * 3, {
    hub: rate(
      of(100_000),
      awaiting(() => send(draft)),
    ),
    moleculer: rate(
      of(30_000),
      awaiting(() => peer.broadcastLocal('message', draft)),
    ),
    mitt: rate(of(1_500_000), (count) => {
      while (count-- > 0) emitter.emit('message', draft);
    }),
  });
  const ours = { unit: '/s', ours: rates.hub };
  return [
    {
      work: 'Broadcast to 10 listeners',
      ...ours,
      baseline: { name: 'Moleculer', value: rates.moleculer },
      target: { atLeast: 3 },
    },
    { work: 'The same', ...ours, baseline: { name: 'mitt, the ceiling', value: rates.mitt } },
  ];
}
