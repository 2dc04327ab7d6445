import { join } from 'node:path';
import { freePort, tempDir } from '@chat/rig';
import { beside, type Figure, type Scale } from '../figure.js';
import { Api, startBaseline, startWebHub } from '../hub.js';
import { postRate } from '../jobs.js';

export async function measure(scale: Scale): Promise<Figure[]> {
  const [{ api }, port] = [await startWebHub(), await freePort()];
  await startBaseline('route', port, join(tempDir(), 'posts')).shows('ready');
  const bare = new Api(port);
  const posts = async (work: string, size: number, underWay: number, atLeast: number): Promise<Figure> => {
    const rateOf = (server: Api) => (count: number) => postRate(server, count, underWay);
    return {
      work,
      unit: '/s',
      target: { atLeast },
      ...(await beside(scale, size, rateOf(api), rateOf(bare))),
    };
  };
  return [await posts('Posts in sequence', 3_000, 1, 0.5), await posts('50 at once', 10_000, 50, 0.8)];
}
