import { cleanUp } from '@chat/rig';
import { BOB, HUB, startFakeMatrix } from '@chat/rig/matrix/fake';
import { between, startBridge } from '../bridge.js';
import { beside, type Figure, type Scale, type Sized } from '../figure.js';
import { startHub } from '../hub.js';
import { settingsOf, startIrc } from '../networks.js';
import { wordOfRank } from '../talk.js';

/** From IRC to IRC, through rules that each rewrite two words of their own. */
async function filtered(rules: number): Promise<Sized> {
  const keys = Array.from({ length: rules }, (_, index): [string, string][] => [
    [`rules.r${index}.pattern`, `(?i) (${wordOfRank(500 + index)}|${wordOfRank(900 + index)}[a-z]*) `],
    [`rules.r${index}.replace`, '…'],
  ]);
  const moderation = Object.fromEntries(keys.flat());
  const { traffic } = await startBridge(await startIrc(), await startIrc(), { moderation });
  return (count) => traffic.rate(count);
}

/** From IRC through one hub into a Matrix room, and through a second hub, which must be able to read it, to IRC. */
async function throughMatrix(encrypted: boolean): Promise<Sized> {
  const fake = await startFakeMatrix();
  if (encrypted) fake.encrypt();
  const [from, to] = [await startIrc(), await startIrc()];
  const as = (user: string): object => ({ ...fake.settings, token: fake.api.issueToken(user), encrypted });
  await Promise.all([
    startHub({ ...settingsOf(from), matrix: as(HUB) }),
    startHub({ ...settingsOf(to), matrix: as(BOB) }),
  ]);
  const traffic = between(from, to);
  return (count) => traffic.rate(count);
}

export async function measure(scale: Scale): Promise<Figure[]> {
  const [none, few, many] = await Promise.all([filtered(0), filtered(10), filtered(100)]);
  const figures: Figure[] = [
    { work: '10 filter rules', unit: '/s', ...(await beside(scale, 3_000, few, none)) },
    { work: '100 filter rules', unit: '/s', ...(await beside(scale, 3_000, many, none)) },
  ];
  await cleanUp();
  const [sealed, open] = await Promise.all([throughMatrix(true), throughMatrix(false)]);
  return [...figures, { work: 'Matrix encryption', unit: '/s', ...(await beside(scale, 300, sealed, open)) }];
}
