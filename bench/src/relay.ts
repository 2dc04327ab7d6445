import { closeSync, fdatasyncSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { Child, ROOT, tempDir } from '@chat/rig';
import { hubRelay, type Relay, startBridge } from './bridge.js';
import { type Figure, median, medians, milliseconds, perSecond, type Scale } from './figure.js';
import type { Traffic } from './traffic.js';

const UNDER_WAY = 200;
const SATURATED = 2_000;

const bareRelay: Relay = (from, to) =>
  new Child(process.execPath, [join(ROOT, 'bench/bare-relay.js'), String(from), String(to)]);

async function medianTime(samples: number, work: () => unknown): Promise<number> {
  const times: number[] = [];
  while (times.length < samples) times.push(await milliseconds(work));
  return median(times);
}

export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  const [hub, bare] = [(await startBridge(hubRelay())).traffic, (await startBridge(bareRelay)).traffic];
  const count = of(20_000);
  for (const traffic of [hub, bare]) await traffic.run(count, UNDER_WAY);

  const throughput = (traffic: Traffic, underWay: number) => () =>
    perSecond(count, () => traffic.run(count, underWay));
  const rate = await medians(rounds, { hub: throughput(hub, UNDER_WAY), bare: throughput(bare, UNDER_WAY) });
  const flat = await medians(rounds, { hub: throughput(hub, SATURATED), bare: throughput(bare, SATURATED) });

  const file = openSync(join(tempDir(), 'probe'), 'w');
  const sync = (): void => {
    writeSync(file, Buffer.alloc(4096), 0, 4096, 0);
    fdatasyncSync(file);
  };
  const latency = (work: () => unknown) => () => medianTime(of(500), work);
  const delay = await medians(rounds, {
    hub: latency(() => hub.run(1, 1)),
    bare: latency(() => bare.run(1, 1)),
    sync: latency(sync),
  });
  closeSync(file);

  const name = 'bare irc-framework';
  return [
    {
      work: 'IRC to IRC, 200 under way',
      unit: '/s',
      ours: rate.hub,
      baseline: { name, value: rate.bare },
      target: { atLeast: 0.8 },
    },
    {
      work: 'IRC to IRC, 2,000 under way',
      unit: '/s',
      ours: flat.hub,
      baseline: { name, value: flat.bare },
      target: { atLeast: 0.8 },
    },
    {
      work: 'IRC to IRC, one at a time',
      unit: 'ms',
      ours: delay.hub,
      baseline: { name, value: delay.bare },
      target: { atMost: 2 },
    },
    {
      work: 'The same',
      unit: 'ms',
      ours: delay.hub,
      baseline: { name: 'one sync of this disk', value: delay.sync },
    },
  ];
}
