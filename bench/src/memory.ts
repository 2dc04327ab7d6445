import assert from 'node:assert/strict';
import { type Child, freePort } from '@chat/rig';
import { hubRelay, ircSettings, residentMegabytes, startBridge } from './bridge.js';
import { type Figure, median, type Scale } from './figure.js';

const SAMPLES = 5;
const UNDER_WAY = 2_000;

/** RSS when a tenth of the messages are through, and when all are: each the median over the last 5,000. */
async function growth(
  total: number,
  child: Child,
  pass: (count: number) => Promise<void>,
): Promise<[number, number]> {
  const step = total / 1000;
  const after = async (count: number): Promise<number> => {
    await pass(count - step * SAMPLES);
    const sizes: number[] = [];
    while (sizes.length < SAMPLES) sizes.push(await pass(step).then(() => residentMegabytes(child)));
    return median(sizes);
  };
  return [await after(total / 10), await after(total - total / 10)];
}

async function relayed(total: number): Promise<[number, number]> {
  const { traffic, child } = await startBridge(hubRelay());
  const sizes = await growth(total, child, (count) => traffic.run(count, UNDER_WAY));
  await child.kill();
  return sizes;
}

/** The same with a third server that is never started, so that everything also waits for that. */
async function waiting(total: number): Promise<[number, number]> {
  const absent = await freePort();
  const { traffic, child } = await startBridge(hubRelay({ 'etc/connector.irc~c.cfg': ircSettings(absent) }));
  const sizes = await growth(total, child, (count) => traffic.run(count, UNDER_WAY));
  await child.kill();
  assert.ok(
    child.stderr.includes(`${total} messages for irc://127.0.0.1:${absent}/`),
    'all of them were waiting',
  );
  return sizes;
}

export async function measure({ of }: Scale): Promise<Figure[]> {
  const figure = (work: string, [early, late]: [number, number]): Figure => ({
    work,
    unit: 'MB',
    ours: late,
    baseline: { name: 'at 100,000', value: early },
    target: { atMost: 1.2 },
  });
  return [
    figure('RSS after 1,000,000 messages', await relayed(of(1_000_000))),
    figure('RSS with 1,000,000 waiting', await waiting(of(1_000_000))),
  ];
}
