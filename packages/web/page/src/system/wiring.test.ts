import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { type Component, innerServices, spread } from './wiring.js';

test('centres services that crowd each other, and leaves the others where they want to be', () => {
  expect(spread([10, 50, 50, 50, 90], 10, 100)).toEqual([10, 40, 50, 60, 90]);
});

test('keeps services apart and inside the diagram', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -50, max: 150 }), { maxLength: 11 }), (wanted) => {
      const levels = spread(
        wanted.toSorted((a, b) => a - b),
        10,
        100,
      );
      expect(levels).toHaveLength(wanted.length);
      for (const [index, level] of levels.entries()) {
        expect(level - (levels[index - 1] ?? -10)).toBeGreaterThan(9.999);
        expect(level).toBeLessThan(100.001);
      }
    }),
    { seed: 1 },
  );
});

test('takes a service for inner only while one bundle is at both of its ends', () => {
  const component = (bundle: string, provides: string[], uses: string[]) =>
    ({ bundle, provides, references: uses.map((service) => ({ service })) }) as unknown as Component;
  const components = [
    component('a', ['Own', 'Shared', 'Unused'], []),
    component('a', [], ['Own', 'Shared', 'Missing']),
    component('b', [], ['Shared']),
  ];
  expect([...innerServices(components)]).toEqual([['Own', 'a']]);
});
