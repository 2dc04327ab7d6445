import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { extendTrail } from './trail.js';

test('a trail stays short, keeps both ends, and has a mark not far before any entry', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 3_000 }), fc.nat(), (length, pick) => {
      const trail = [];
      for (let sequence = 0; sequence <= length; sequence++) extendTrail(trail, { sequence, time: 0 });
      const sequences = trail.map(({ sequence }) => sequence);
      expect([sequences[0], sequences.at(-1)]).toEqual([0, length]);
      expect(trail.length).toBeLessThanOrEqual(2 * Math.log2(length) + 3);
      const kept = pick % length;
      expect(kept - sequences.findLast((sequence) => sequence <= kept)).toBeLessThanOrEqual(length - kept);
    }),
    { seed: 6, numRuns: 30 },
  );
});
