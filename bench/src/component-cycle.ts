import assert from 'node:assert/strict';
import { defineComponent } from '@chat/api';
import { Runtime } from '@chat/runtime';
import { milliseconds } from './figure.js';

/** Each component counts its start, and registers one effect that counts its stop. */
export type Cycle = (names: readonly string[], started: () => void, stopped: () => void) => Promise<void>;

export const ours: Cycle = async (names, started, stopped) => {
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

/** The mean of `repeats` cycles, in milliseconds. */
export function timed(cycle: Cycle, count: number, repeats: number): () => Promise<number> {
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
