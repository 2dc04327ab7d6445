import { setTimeout as sleep } from 'node:timers/promises';
import type { HubProcess } from '@chat/rig';
import { type NetworkName, type NetworkSide, startAllNetworks, untilUp } from '@chat/rig/all-networks';
import { until } from '@chat/testkit';
import { PATIENCE_MS } from './patience.js';
import { seeded } from './seeded.js';
import type { SoakOptions } from './soak.js';
import { Arrivals, NumberSet } from './verdict.js';

const JUDGE_EVERY_MS = 1_000;

interface Scene {
  /** One network, chosen by the seed. */
  readonly victim: NetworkSide;
  readonly sides: readonly NetworkSide[];
  /** Cuts the victim off. */
  readonly cutOff: () => Promise<void>;
  /** Has each network that can replay say its share. */
  readonly talk: () => Promise<void>;
  /** Ends the hub, runs `meanwhile`, and starts it again. */
  readonly restart: (signal: NodeJS.Signals, meanwhile?: () => Promise<void>) => Promise<void>;
}

/** Each has the networks talk once. */
export const FAULTS: Record<string, (scene: Scene) => Promise<void>> = {
  'kill -9 while it relays': async ({ talk, restart }) => talk().then(() => restart('SIGKILL')),
  'kill -9, and talk while it is away': ({ talk, restart }) => restart('SIGKILL', talk),
  async 'an outage of one network'({ victim, cutOff, talk }) {
    await cutOff();
    await talk();
    await victim.comeBack();
  },
  async 'rate limits'({ sides, talk }) {
    for (const { network } of sides) await network.limitRate?.();
    await talk();
  },
  async 'lost answers'({ sides, talk }) {
    for (const { network } of sides) await network.loseAnswer?.();
    await talk();
  },
};

/** What one network got of what the others said. */
export type NetworkVerdict = Record<'arrived' | 'missing' | 'outOfOrder' | 'duplicates', number>;

/** Has all networks in one room say numbered lines through faults, and holds what each gets against what the others said. */
export async function soakNetworks({ seed, messages, faults, progress }: SoakOptions): Promise<{
  faults: Record<string, number>;
  verdicts: Record<string, NetworkVerdict>;
}> {
  const { sides, startHub } = await startAllNetworks();
  const names = Object.keys(sides) as NetworkName[];
  const random = seeded(seed);
  const share = Math.floor(messages / names.length / faults);
  const said = new NumberSet();
  const struck: Record<string, number> = {};
  let hub: HubProcess = await startHub();

  const say = async (name: NetworkName, numbers: number[]): Promise<void> => {
    for (const number of numbers) await sides[name].network.post(`${name}x${number}x`);
  };
  const deck: [string, (scene: Scene) => Promise<void>][] = [];
  for (let round = 1; round <= faults; round++) {
    const numbers = Array.from({ length: share }, (_, index) => said.size + index + 1);
    for (const number of numbers) said.add(number);
    // A plain IRC server cannot replay, so IRC speaks while the hub listens.
    await untilUp(hub, ['irc']);
    await say('irc', numbers);
    await hub.shows(`ircx${said.size}x`, 0, PATIENCE_MS);
    if (deck.length === 0) deck.push(...Object.entries(FAULTS));
    for (const [name, strike] of deck.splice(Math.floor(random() * deck.length), 1)) {
      progress?.(`fault ${round} of ${faults}: ${name}`);
      struck[name] = (struck[name] ?? 0) + 1;
      const victim = sides[names[Math.floor(random() * names.length)] ?? 'irc'];
      await strike({
        victim,
        sides: Object.values(sides),
        async cutOff() {
          await victim.goAway();
          // Until the hub notices, its status would let IRC speak to nobody.
          const hasNoticed = async (): Promise<boolean> =>
            !/^irc:\S+ +up /m.test(await hub.run('status --all'));
          if (victim === sides.irc) await until(hasNoticed, PATIENCE_MS);
        },
        talk: async () => void (await Promise.all(names.slice(1).map((other) => say(other, numbers)))),
        async restart(signal, meanwhile) {
          await hub.kill(signal);
          await meanwhile?.();
          hub = await startHub(hub.dir);
        },
      });
    }
  }

  const judgeAll = async (): Promise<Record<string, NetworkVerdict>> =>
    Object.fromEntries(
      await Promise.all(names.map(async (name) => [name, await judge(name, sides, said)] as const)),
    );
  // Past the limit, the verdict says what is missing.
  await until(async () => {
    // The fakes run in this process, and could not answer the hub while it judges without a pause.
    await sleep(JUDGE_EVERY_MS);
    return Object.values(await judgeAll()).every(({ missing }) => missing === 0);
  }, PATIENCE_MS).catch(async () => progress?.(await hub.run('status --all')));
  return { faults: struck, verdicts: await judgeAll() };
}

async function judge(
  name: NetworkName,
  sides: Record<NetworkName, NetworkSide>,
  said: NumberSet,
): Promise<NetworkVerdict> {
  const heard = (await sides[name].network.posts()).map(({ text }) => text).join('\n');
  const verdict = { arrived: 0, missing: 0, outOfOrder: 0, duplicates: 0 };
  for (const source of Object.keys(sides).filter((other) => other !== name)) {
    const arrivals = new Arrivals();
    for (const [, number] of heard.matchAll(new RegExp(`\\b${source}x(\\d+)x`, 'g')))
      arrivals.message(Number(number));
    const { arrived, missingUnannounced, outOfOrder, duplicates } = arrivals.judge(said);
    verdict.arrived += arrived;
    verdict.missing += missingUnannounced.count;
    verdict.outOfOrder += outOfOrder.count;
    verdict.duplicates += duplicates;
  }
  return verdict;
}
