import { type Figure, inTurns, type Scale } from '../figure.js';
import { COPIES, folderWithHistory, LOOK_UPS, settled } from '../history.js';
import { startWebHub, type WebHub } from '../hub.js';

async function hubWith(count: number): Promise<{ hub: WebHub; count: number; importMs: number }> {
  const { dir, importMs } = await folderWithHistory(count);
  const hub = await startWebHub({}, dir);
  await settled(hub);
  return { hub, count, importMs };
}

export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  const [small, large] = [await hubWith(of(20_000)), await hubWith(of(200_000))];
  const figures: Figure[] = [];
  for (const [work, run] of Object.entries({ ...LOOK_UPS, ...COPIES })) {
    const timeOn =
      ({ hub, count }: typeof small) =>
      async () => {
        const began = performance.now();
        const own = await run(hub, count);
        return typeof own === 'number' ? own : performance.now() - began;
      };
    const isLookUp = work in LOOK_UPS;
    const pair = await inTurns(isLookUp ? rounds ** 2 : 1, timeOn(large), timeOn(small));
    figures.push({ work, unit: ' ms', target: isLookUp ? { atMost: 2 } : undefined, ...pair });
  }
  return [...figures, { work: 'Import', unit: ' ms', ours: large.importMs, baseline: small.importMs }];
}
