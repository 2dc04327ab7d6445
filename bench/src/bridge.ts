import type { HubProcess } from '@chat/rig';
import { type Settings, startHub } from './hub.js';
import { settingsOf, type Side } from './networks.js';
import { Traffic } from './traffic.js';

/** What is said on one side must be heard on the other. */
export function between(from: Pick<Side, 'say'>, to: Pick<Side, 'listen'>): Traffic {
  const traffic = new Traffic(from.say);
  to.listen(traffic.arrived);
  return traffic;
}

/** A hub that relays from one side to the other. */
export async function startBridge(
  from: Side,
  to: Side,
  more: Settings = {},
): Promise<{ traffic: Traffic; hub: HubProcess }> {
  return { hub: await startHub({ ...settingsOf(from, to), ...more }), traffic: between(from, to) };
}
