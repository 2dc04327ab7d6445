import { useFeatures } from '../features.js';
import type { Figure, Scale } from '../figure.js';
import { startWebHub } from '../hub.js';
import { CHAT_NETWORKS, settingsOf, startSide } from '../networks.js';

/** One round each, with 3 and with 30 uses from every speaker, after one use to warm up. */
export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  const sides = await Promise.all(CHAT_NETWORKS.map((name) => startSide(name)));
  const { api } = await startWebHub(settingsOf(...sides));
  const first = await useFeatures(api, sides, 1);
  if (rounds === 1) return [...first].map(([work, ours]) => ({ work, unit: '/s', ours, baseline: ours }));
  const [small, large] = [await useFeatures(api, sides, of(3)), await useFeatures(api, sides, of(30))];
  return [...large].map(([work, ours]) => ({ work, unit: '/s', ours, baseline: small.get(work) ?? NaN }));
}
