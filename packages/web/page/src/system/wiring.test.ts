import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { spread } from './geometry.js';
import { type Component, innerServices } from './wiring.js';

test('orders services by the mean level of their components', () => {
  const ends = [...'abac'].map((service, index) => ({ service, y: [0, 30, 80, 90][index] }));
  expect(Object.fromEntries(spread(ends, 60))).toEqual({ b: 10, a: 30, c: 50 });
});

test('keeps services apart and inside the diagram', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -50, max: 150 }), { maxLength: 10 }), (wanted) => {
      const levels = [
        ...spread(
          wanted.map((y, index) => ({ service: `${index}`, y })),
          100,
        ).values(),
      ];
      expect(levels).toHaveLength(wanted.length);
      for (const [index, level] of levels.entries()) {
        expect(level - (levels[index - 1] ?? -5)).toBeGreaterThan(9.999);
        expect(level).toBeLessThan(95.001);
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
