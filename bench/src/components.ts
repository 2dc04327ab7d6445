import assert from 'node:assert/strict';
import { defineComponent } from '@chat/api';
import { Runtime } from '@chat/runtime';
import { type Figure, medians, milliseconds, type Scale } from './figure.js';

/** The little that is used of Cordis, whose own types do not resolve under NodeNext. */
interface Cordis {
  plugin(plugin: { name: string; apply(context: Cordis): void }): { dispose(): void };
  on(event: 'dispose', listener: () => void): void;
  start(): Promise<void>;
  stop(): Promise<void>;
}

const { Context } = (await import('cordis')) as unknown as { Context: new () => Cordis };

/** Each component counts its start, and registers one effect that counts its stop. */
type Cycle = (names: readonly string[], started: () => void, stopped: () => void) => Promise<void>;

const ours: Cycle = async (names, started, stopped) => {
  const unused = (): never => assert.fail('nothing is loaded');
  const runtime = new Runtime({
    logger: () => console,
    source: { load: unused, reload: unused, prepare: () => Promise.resolve() },
  });
  const components = names.map((name) =>
    defineComponent({
      name,
      activate(_, { defer }) {
        started();
        defer(stopped);
      },
    }),
  );
  await runtime.start([{ name: 'bench', version: '1.0.0', bundle: { components } }]);
  await runtime.stop();
};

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

/** The mean of `repeats` cycles, so that both sizes do the same work and meet the garbage collector alike. */
function timed(cycle: Cycle, count: number, repeats: number): () => Promise<number> {
  const names = Array.from({ length: count }, (_, index) => `component${index}`);
  return async () => {
    let [starts, stops] = [0, 0];
    const time = await milliseconds(async () => {
      for (let repeat = 0; repeat < repeats; repeat++)
        await cycle(
          names,
          () => starts++,
          () => stops++,
        );
    });
    assert.deepEqual([starts, stops], [count * repeats, count * repeats]);
    return time / repeats;
  };
}

export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  const count = of(10_000);
  const own = await medians(rounds, { large: timed(ours, count, 5), small: timed(ours, count / 10, 50) });
  const peer = await medians(Math.min(rounds, 3), { cordis: timed(cordis, count, 1) });
  const figure = { unit: 'ms', ours: own.large };
  return [
    {
      work: 'Start and stop 10,000 components',
      ...figure,
      baseline: { name: 'Cordis', value: peer.cordis },
      target: { atMost: 0.1 },
    },
    {
      work: 'The same',
      ...figure,
      baseline: { name: 'our own 1,000', value: own.small },
      target: { atMost: 12 },
    },
  ];
}
