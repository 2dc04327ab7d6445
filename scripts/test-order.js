import Sequencer from '@jest/test-sequencer';

function rank({ path, context }) {
  if (path.endsWith('.slow.test.ts')) return 0;
  return context.config.displayName?.name === 'unit' ? 2 : 1;
}

/** Slow tests go first, and unit tests fill the end. In a new clone jest goes by size, and a small file can take a minute. */
export default class TestOrder extends Sequencer {
  async sort(tests) {
    return (await super.sort(tests)).toSorted((a, b) => rank(a) - rank(b));
  }
}
