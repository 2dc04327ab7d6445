import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { splitLine } from './line-splitter.js';

const seeded = { seed: 4, numRuns: 300 };
const graphemesOf = (text: string) => [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);

test('cuts between words, and keeps the space for the next part', () => {
  expect(splitLine('one two three four', 10)).toEqual(['one two', ' three', ' four']);
});

test('fills a line to the last byte', () => {
  expect(splitLine('ääää', 8)).toEqual(['ääää']);
  expect(splitLine('aääää', 8)).toEqual(['aäää', 'ä']);
});

test('any text becomes parts that fit, add up to it, and hold whole code points', () => {
  const unit = fc.oneof(
    fc.constantFrom(' ', 'a', '\u0301', '😀'),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  fc.assert(
    fc.property(
      fc.string({ unit, maxLength: 400, size: 'max' }),
      fc.integer({ min: 4, max: 450 }),
      (text, max) => {
        const parts = splitLine(text, max);
        expect(parts.map((part) => Buffer.from(part).toString()).join('')).toBe(text);
        expect(parts.filter((part) => !part || Buffer.byteLength(part) > max)).toEqual([]);
      },
    ),
    seeded,
  );
});

test('never cuts inside an accented letter, a flag or a family that would fit', () => {
  const unit = fc.constantFrom(' ', 'a', 'e\u0301', '日', '🇩🇪', '👍🏽', '👩‍👩‍👧');
  fc.assert(
    fc.property(
      fc.string({ unit, maxLength: 100, size: 'max' }),
      fc.integer({ min: 18, max: 90 }),
      (text, max) => {
        expect(splitLine(text, max).flatMap(graphemesOf)).toEqual(graphemesOf(text));
      },
    ),
    seeded,
  );
});
