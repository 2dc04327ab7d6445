import { type Cycle, ours, timed } from './component-cycle.js';
import { type Figure, medians, type Scale } from './figure.js';

/** The little that is used of Cordis, whose own types do not resolve under NodeNext. */
interface Cordis {
  plugin(plugin: { name: string; apply(context: Cordis): void }): { dispose(): void };
  on(event: 'dispose', listener: () => void): void;
  start(): Promise<void>;
  stop(): Promise<void>;
}

const { Context } = (await import('cordis')) as unknown as { Context: new () => Cordis };

const cordis: Cycle = async (names, started, stopped) => {
  const root = new Context();
  await root.start();
  const scopes = names.map((name) =>
    root.plugin({
      name,
      apply(context) {
        started();
        context.on('dispose', stopped);
      },
    }),
  );
  for (const scope of scopes) scope.dispose();
  await root.stop();
};

export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  const count = of(10_000);
  const times = await medians(rounds, {
    usual: timed(ours, count, 5),
    large: timed(ours, count * 10, 1),
  });
  const peer = await medians(Math.min(rounds, 3), { cordis: timed(cordis, count, 1) });
  const figure = (work: string, own: number, name: string, value: number, atMost: number): Figure => ({
    work,
    unit: 'ms',
    ours: own,
    baseline: { name, value },
    target: { atMost },
  });
  return [
    figure('Start and stop 10,000 components', times.usual, 'Cordis', peer.cordis, 0.1),
    // Linear work gives 10, and quadratic work 100.
    figure('Start and stop 100,000 components', times.large, 'our own 10,000', times.usual, 15),
  ];
}
