import { cleanUp } from '@chat/rig';
import { startBridge } from '../bridge.js';
import { beside, type Figure, type Scale } from '../figure.js';
import { type NetworkName, NETWORKS, startIrc, startSide } from '../networks.js';
import { Traffic } from '../traffic.js';

/**
 * Where one stream keeps the order, many posts can be under way, so a round needs more lines. All rounds together must fit
 * Prosody's archive of 10,000. Beyond that it keeps rewriting the file, which makes any two clients equally slow.
 */
const COUNTS: Partial<Record<NetworkName, number>> = { XMPP: 2_000, MQTT: 10_000 };

/** The hub gets its lines from IRC, and the bare client from its input. Each has a server to itself, without rate limits. */
export async function measure(scale: Scale): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const name of Object.keys(NETWORKS) as NetworkName[]) {
    const side = await startSide(name);
    const client = side.startBare?.();
    if (!client) continue;
    const { traffic: hub } = await startBridge(await startIrc(), await startSide(name));
    await client.shows('ready');
    const bare = new Traffic((text) => client.process.stdin.write(`${text}\n`));
    side.listen(bare.arrived);
    figures.push({
      work: name,
      unit: '/s',
      target: { atLeast: name === 'XMPP' ? 0.9 : 0.8 },
      ...(await beside(scale, COUNTS[name] ?? 1_000, hub.rate.bind(hub), bare.rate.bind(bare))),
    });
    await cleanUp();
  }
  return figures;
}
