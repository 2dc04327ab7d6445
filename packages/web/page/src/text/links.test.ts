import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { splitLinks } from './links.js';

const linksOf = (text: string) => splitLinks(text).filter((_, index) => index % 2);

test.each([
  ['see https://example.org/a?b=c#d.', ['https://example.org/a?b=c#d']],
  ['(http://example.org/a), HTTPS://example.org/b!', ['http://example.org/a', 'HTTPS://example.org/b']],
  ['(https://example.org/wiki/Hub_(disambiguation))', ['https://example.org/wiki/Hub_(disambiguation)']],
  ['<a href="https://example.org/ü">', ['https://example.org/ü']],
  ['https://example.org/\u202efdp.exe', ['https://example.org/']],
  ['javascript:alert(1) data:text/html,x file:///etc https://... http://[', []],
])('finds the links in %j', (text, links) => {
  expect(linksOf(text)).toEqual(links);
});

test('loses no text, and links only to http and https', () => {
  const part = fc.oneof(fc.string(), fc.webUrl(), fc.constantFrom('http://', 'javascript:', ')', '. '));
  fc.assert(
    fc.property(fc.array(part), (parts) => {
      const text = parts.join('');
      expect(splitLinks(text).join('')).toBe(text);
      for (const link of linksOf(text)) expect(new URL(link).protocol).toMatch(/^https?:$/);
    }),
    { seed: 1 },
  );
});
