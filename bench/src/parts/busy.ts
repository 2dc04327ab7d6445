import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { later } from '@chat/rig';
import { useFeatures } from '../features.js';
import { type Figure, percentile, type Scale } from '../figure.js';
import { COPIES, folderWithHistory, LOOK_UPS, settled } from '../history.js';
import { type Settings, startWebHub } from '../hub.js';
import { folderWithBot, JOBS, postRate } from '../jobs.js';
import { CHAT_NETWORKS, settingsOf, startSide } from '../networks.js';

/**
 * One hub with all networks and 200,000 stored messages relays a line every 5 ms from IRC to IRC. Each kind of work runs
 * beside that in turn, again and again for at least a second. The worst one counts, and all are listed on standard error.
 */
export async function measure({ of }: Scale): Promise<Figure[]> {
  const probe = new Worker(new URL('../probe.js', import.meta.url));
  const answer = async <T>(): Promise<T> => ((await once(probe, 'message')) as [T])[0];
  const delaysOf = (count: number): Promise<number[]> => (probe.postMessage(count), answer());
  const probed = await answer<Settings>();
  later(() => delaysOf(0));

  const sides = await Promise.all(CHAT_NETWORKS.map((name) => startSide(name)));
  const stored = of(200_000);
  const { dir } = await folderWithHistory(stored);
  const hub = await startWebHub({ ...settingsOf(...sides), ...probed }, folderWithBot(dir));
  await settled(hub);

  const during = async (work: () => Promise<unknown>): Promise<number> => {
    const delays: number[] = [];
    const state = { isWorking: true };
    const repeated = async (): Promise<void> => {
      do await work();
      while (delays.length < of(200));
    };
    const sampled = async (): Promise<void> => {
      while (state.isWorking) delays.push(...(await delaysOf(of(50))));
    };
    await Promise.all([sampled(), repeated().finally(() => (state.isWorking = false))]);
    return percentile(delays, 0.99);
  };
  await delaysOf(of(200));
  const baseline = percentile(await delaysOf(of(600)), 0.99);

  const works = new Map<string, () => Promise<unknown>>();
  for (const [name, work] of Object.entries({ ...LOOK_UPS, ...COPIES }))
    works.set(name, () => work(hub, stored));
  works.set('All networks', () => useFeatures(hub.api, sides, of(10)));
  works.set('50 posts at once', () => postRate(hub.api, of(5_000), 50));
  for (const [name, { size, prepare }] of Object.entries(JOBS))
    works.set(name, (await prepare(hub)).bind(null, of(size)));

  let worst = { work: '', ours: 0 };
  for (const [name, work] of works) {
    const ours = await during(work);
    if (of(100) > 1) console.error(`  ${name}: ${ours.toFixed(1)} ms`);
    if (ours > worst.ours) worst = { work: `Worst: ${name}`, ours };
  }
  return [{ ...worst, unit: ' ms', baseline, target: { atMostMore: 50 } }];
}
