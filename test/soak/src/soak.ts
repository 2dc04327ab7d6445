import { type Fault, FAULTS } from './faults.js';
import { Scene, type Side } from './scene.js';
import { seeded } from './seeded.js';
import type { Verdict } from './verdict.js';

/** The share of faults that wait for delivery to resume. The others hit hubs that have not recovered yet. */
const WAIT_FOR_DELIVERY = 0.8;
/** The faults that wait seconds for a process to start. Every other deck is without them, to keep a long run short. */
const SLOW = /kill|restart|NATS/;

export interface SoakOptions {
  /** Decides the faults and their places. The timing is the machine's. */
  readonly seed: number;
  readonly messages: number;
  readonly faults: number;
  /** By name. Default: all. */
  readonly kinds?: Readonly<Record<string, Fault>>;
  readonly progress?: (text: string) => void;
}

export interface SoakResult extends Record<Side, Verdict> {
  readonly accepted: number;
  /** How often each kind struck. */
  readonly faults: Record<string, number>;
}

/** Sends messages through two hubs, NATS and faults to a real IRC server. The rig's `cleanUp` ends what it started. */
export async function soak({
  seed,
  messages,
  faults,
  kinds = FAULTS,
  progress,
}: SoakOptions): Promise<SoakResult> {
  const random = seeded(seed);
  const scene = await Scene.start();
  const { sender, arrivals } = scene;
  const tally: Record<string, number> = {};
  const share = messages / (faults + 1);
  let decks = 0;
  let deck: [string, Fault][] = [];
  for (let index = 0; index < faults; index++) {
    const at = (part: number): number => Math.ceil((index + part) * share);
    // Drawn like cards, so that even a short run has every kind.
    while (deck.length === 0) {
      const isFull = decks++ % 2 === 0;
      deck = Object.entries(kinds).filter(([name]) => isFull || !SLOW.test(name));
    }
    for (const [name, strike] of deck.splice(Math.floor(random() * deck.length), 1)) {
      await sender.reach(at(0.2));
      if (random() < WAIT_FOR_DELIVERY) await scene.delivered(/^(far|NATS):/.test(name) ? 'far' : 'near');
      sender.aimAt(at(0.6));
      await sender.reach(at(0.25 + random() / 4));
      progress?.(`fault ${index + 1} of ${faults}: ${name}, at message ${sender.accepted.highest}`);
      tally[name] = (tally[name] ?? 0) + 1;
      await strike(scene, (part = 1) => sender.reach(at(part)));
    }
  }

  await sender.reach(messages);
  // If the last one never comes, the verdict says what is missing.
  await Promise.allSettled([scene.delivered('near'), scene.delivered('far')]);
  const { accepted } = sender;
  return {
    accepted: accepted.size,
    faults: tally,
    near: arrivals.near.judge(accepted),
    far: arrivals.far.judge(accepted),
  };
}
