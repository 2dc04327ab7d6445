import { between } from '../bridge.js';
import { type Figure, type Scale, tenfold } from '../figure.js';
import { startHub } from '../hub.js';
import { type NetworkName, NETWORKS, settingsOf, startIrc, startSide } from '../networks.js';

/** A member says 1,000 lines at once, or 100, and one hub takes them from each network in turn to IRC. */
export async function measure(scale: Scale): Promise<Figure[]> {
  const names = Object.keys(NETWORKS) as NetworkName[];
  const [to, sides] = [await startIrc(), await Promise.all(names.map((name) => startSide(name)))];
  const inward = sides.map((side) => ({
    ...side,
    settings: { ...side.settings, ...(side.pid === 'mqtt' ? { publish: '' } : { direction: 'in' }) },
  }));
  await startHub(settingsOf(to, ...inward));
  const figures: Figure[] = [];
  for (const [index, side] of sides.entries()) {
    const traffic = between(side, to);
    const pair = await tenfold(scale, 1_000, (count) => traffic.rate(count, count));
    figures.push({ work: names[index] ?? '', unit: '/s', ...pair });
  }
  return figures;
}
