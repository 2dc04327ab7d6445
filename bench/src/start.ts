import { once } from 'node:events';
import { startNgircd } from '@chat/rig';
import { APPS, BASELINES, folderWith, startApp } from './apps.js';
import { type Figure, medians, type Scale } from './figure.js';

export async function measure({ rounds }: Scale): Promise<Figure[]> {
  const { port } = await startNgircd();
  const untilReady = (args: readonly string[]): (() => Promise<number>) => {
    const dir = folderWith({ 'connector.irc': { server: '127.0.0.1', port } });
    return async () => {
      const began = performance.now();
      const child = startApp(args, dir);
      const signal = AbortSignal.timeout(60_000);
      while (!child.stdout.includes('ready')) await once(child.process.stdout, 'data', { signal });
      const time = performance.now() - began;
      await child.kill();
      return time;
    };
  };
  const time = await medians(rounds * 3, {
    hub: untilReady(APPS.hub),
    smaller: untilReady(APPS.smaller),
    bare: untilReady(APPS.bare),
  });
  const figure = (work: string, baseline: keyof typeof BASELINES, atMost: number): Figure => ({
    work,
    unit: 'ms',
    ours: time.hub,
    baseline: { name: BASELINES[baseline], value: time[baseline] },
    target: { atMost },
  });
  return [figure('Start to prompt', 'bare', 8), figure('The same', 'smaller', 1.15)];
}
