import { type Figure, type Scale, tenfold } from '../figure.js';
import { startWebHub } from '../hub.js';
import { folderWithBot, JOBS } from '../jobs.js';

export async function measure(scale: Scale): Promise<Figure[]> {
  const hub = await startWebHub({}, folderWithBot());
  const figures: Figure[] = [];
  for (const [work, { unit, size, prepare }] of Object.entries(JOBS))
    figures.push({ work, unit, ...(await tenfold(scale, size, await prepare(hub))) });
  return figures;
}
