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
  ['text=Q&A=today at 5&username=bo b', { text: 'Q&A=today at 5', username: 'bo b' }],
  ['text=Door opened&token=secret', { text: 'Door opened', token: 'secret' }],
  ['text=see https://a.test/my%20file.pdf %26 more', { text: 'see https://a.test/my%20file.pdf & more' }],
  ['text=95%bad+T%FCr+T%C3%BCr', { text: '95%bad T%FCr Tür' }],
  ['payload={"text":"C++&x=1&channel=2"}&token=a', { payload: '{"text":"C++&x=1&channel=2"}', token: 'a' }],
  ['keep=a.png&keep=b.png&keep=c.png', { keep: ['a.png', 'b.png', 'c.png'] }],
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

test('takes line breaks and tabs inside the strings of JSON, and reads proper JSON as it is', () => {
  expect(parseJson('{\n\t"text": "a \\"b\\"\r\n\tc"\n}')).toEqual({ text: 'a "b"\r\n\tc' });
  fc.assert(
    fc.property(fc.array(anyText), (texts) => {
      expect(parseJson(JSON.stringify(texts, undefined, '\t'))).toEqual(texts);
    }),
    { seed: 1 },
  );
});
