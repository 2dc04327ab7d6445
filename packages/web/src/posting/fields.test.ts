import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseForm, parseJson } from './fields.js';

const anyText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'&=+%?/ "\\[{,'),
    fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 }),
  ),
});

test('reads every encoded form as it was written', () => {
  const forms = fc.dictionary(fc.stringMatching(/^[a-z_]{1,8}$/), anyText, { noNullPrototype: true });
  fc.assert(
    fc.property(forms, (form) => {
      expect(parseForm(new URLSearchParams(form).toString())).toEqual(form);
    }),
    { seed: 1 },
  );
});

test.each([
  ['text=salt & pepper', { text: 'salt & pepper' }],
  ['text=AT&T&username=bo', { text: 'AT&T', username: 'bo' }],
  ['text=make && C++ at 100%', { text: 'make && C++ at 100%' }],
  ['text=a+b&other=1&', { text: 'a b', other: '1' }],
  ['text=see https://a.test/?id=5&x=1&y=2 now&z=3', { text: 'see https://a.test/?id=5&x=1&y=2 now', z: '3' }],
  ['text=https://a.test/e?id=5&gateway=dev', { text: 'https://a.test/e?id=5', gateway: 'dev' }],
])('loses nothing of the typed form %s', (typed, fields) => {
  expect(parseForm(typed)).toEqual(fields);
});

test('counts the depth of JSON, and nothing that stands in its strings', () => {
  fc.assert(
    fc.property(fc.integer({ min: 60, max: 68 }), anyText, (depth, text) => {
      const json = '['.repeat(depth) + JSON.stringify(text.repeat(9)) + ']'.repeat(depth);
      if (depth > 64) expect(() => parseJson(json)).toThrow('64 levels');
      else expect(JSON.stringify(parseJson(json))).toBe(json);
    }),
    { seed: 1 },
  );
});
