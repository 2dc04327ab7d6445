import { expect, test } from '@jest/globals';
import { defineService, optional } from '@chat/api';
import { bundle, host } from '../../test/host.fixture.js';

const LENGTH = 10_000;
const link = (index: number) => defineService(`S${index}`);
const indexes = Array.from({ length: LENGTH }, (_, index) => index);

/** Link 0 needs the host's S0. The last link is declared first, which is the worst order. */
function chain(record: number[], reference = (service) => service) {
  const components = indexes.map((index) => ({
    name: `link${index}`,
    needs: { below: reference(link(index)) },
    provides: [link(index + 1)],
    activate(_, { provide, defer }) {
      record.push(index);
      defer(() => record.push(index));
      provide(link(index + 1), index);
    },
  }));
  return bundle('chain', components.reverse());
}

test('a chain of 10,000 goes up and down in order, and can be diagnosed', async () => {
  const record: number[] = [];
  const withdraw = host.runtime.provide(link(0), 0);
  await host.runtime.start([chain(record)]);
  expect(record.splice(0)).toEqual(indexes);
  await withdraw();
  expect(record).toEqual(indexes.toReversed());
  const diagnosis = host.runtime.components.diagnose('link9999');
  expect(diagnosis).toMatch(/^link9999 waits for S9999, .{100,500}… S0, which no installed bundle provides/);
});

test.each([
  ['mandatory', undefined],
  ['optional', optional],
])('a chain of 10,000 %s references starts and stops in order with the runtime', async (_, reference) => {
  const record: number[] = [];
  host.runtime.provide(link(0), 0);
  await host.runtime.start([chain(record, reference)]);
  await host.runtime.stop();
  expect(record).toEqual([...indexes, ...indexes.toReversed()]);
});
