import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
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

/** One cycle in a new process, as an application meets it. */
function cold(count: number): () => Promise<number> {
  const module = JSON.stringify(new URL('component-cycle.js', import.meta.url));
  const script = `import { ours, timed } from ${module}; console.log(await timed(ours, ${count}, 1)());`;
  return async () =>
    Number((await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script])).stdout);
}

export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  const count = of(10_000);
  const times = await medians(rounds, {
    large: timed(ours, count, 5),
    small: timed(ours, count / 10, 50),
    coldLarge: cold(count),
    coldSmall: cold(count / 10),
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
    figure('Start and stop 10,000 components', times.large, 'Cordis', peer.cordis, 0.1),
    figure('The same, warmed up', times.large, 'our own 1,000', times.small, 12),
    figure('The same, in a new process', times.coldLarge, 'our own 1,000', times.coldSmall, 12),
  ];
}
