import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { ChatBroker, ChatListener } from '@chat/api';
import broker from '@chat/broker';
import journal from '@chat/journal';
import { tempDir } from '@chat/rig';
import { startHub } from '@chat/testkit';
import { type Figure, medians, type Scale } from './figure.js';

const draft = { senderId: 'bench', sender: 'alice', message: 'this is about as long as a line of chat' };

/** Microseconds of CPU for each message, at 1,000 a second, with the journal and one durable listener in each room. */
async function cpuPerMessage(rooms: number, count: number): Promise<number> {
  const hub = await startHub({ dataDir: tempDir(), bundles: { broker, journal } });
  const service = hub.get(ChatBroker);
  let arrivals = 0;
  for (let index = 0; index < rooms; index++) {
    const onMessage = (): Promise<number> => Promise.resolve(arrivals++);
    hub.provide(
      ChatListener,
      { onMessage },
      { id: `listener${index}`, rooms: [`room${index}`], durable: true },
    );
  }
  await service.drain({ timeoutMs: 60_000 });
  const [start, before] = [performance.now(), process.cpuUsage()];
  for (let sent = 0; sent < count; sent += 10) {
    await sleep(Math.max(0, start + sent - performance.now()));
    const burst = Array.from({ length: 10 }, (_, index) => `room${(sent + index) % rooms}`);
    await Promise.all(burst.map((room) => service.send({ ...draft, room })));
  }
  await service.drain({ timeoutMs: 60_000 });
  const { user, system } = process.cpuUsage(before);
  await hub.stop();
  assert.equal(arrivals, count);
  return (user + system) / count;
}

export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  // Long enough for the broker's housekeeping, which comes every five seconds.
  const count = 10 * of(600);
  const { few, many } = await medians(Math.min(rounds, 3), {
    few: () => cpuPerMessage(10, count),
    many: () => cpuPerMessage(1_000, count),
  });
  return [
    {
      work: 'CPU for each message, over 1,000 rooms and endpoints',
      unit: 'µs',
      ours: many,
      baseline: { name: '10 rooms and endpoints', value: few },
      target: { atMost: 2 },
    },
  ];
}
