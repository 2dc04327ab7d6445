import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { lineReader, MAX_LINE_BYTES } from './line-reader.js';

function read(chunks: Buffer[], encoding = 'windows-1252') {
  const lines: string[] = [];
  chunks.forEach(lineReader(encoding, (line) => lines.push(line)));
  return lines;
}

function paramsWith(text: Iterable<number>, encoding?: string) {
  const line = [Buffer.from('@time=x :a!b@c PRIVMSG #café :'), Buffer.from([...text]), Buffer.from('\r\n')];
  return read(line, encoding)[0].split(' PRIVMSG ')[1].split(' :');
}

test('reads text in the fallback encoding, and the name before it as UTF-8', () => {
  expect(paramsWith([0x63, 0x61, 0x66, 0xe9])).toEqual(['#café', 'café']);
  expect(paramsWith([0x35, 0x80])).toEqual(['#café', '5€']);
  expect(paramsWith([0xc4, 0xc1], 'koi8-r')).toEqual(['#café', 'да']);
});

test('keeps UTF-8 that a server cut off inside a character', () => {
  expect(paramsWith(Buffer.from('日本語').subarray(0, -1))[1]).toBe('日本\ufffd');
});

test('takes a line up to the limit, and no byte more, whether or not it ends', () => {
  const full = Buffer.alloc(MAX_LINE_BYTES, 'x');
  expect(read([full, Buffer.from('\n')])).toHaveLength(1);
  for (const more of ['x', 'x\n']) expect(() => read([full, Buffer.from(more)])).toThrow('more than 16 KiB');
});

test('any bytes give the same lines however they are cut, one for each line feed', () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 20 }),
    fc
      .constantFrom('\r\n', '\n', '\r', ' :', '@', ':a!b@c PRIVMSG #x', '日😀')
      .map((text) => Buffer.from(text)),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), fc.array(fc.nat(300)), (pieces, cuts) => {
      const bytes = Buffer.concat(pieces);
      const starts = [0, ...cuts.sort((a, b) => a - b)];
      const lines = read(starts.map((start, index) => bytes.subarray(start, starts[index + 1])));
      expect(lines).toEqual(read([bytes]));
      expect(lines).toHaveLength(bytes.filter((byte) => byte === 0x0a).length);
      expect(lines.join()).not.toMatch(/[\r\n\0]/);
    }),
    { seed: 4, numRuns: 500 },
  );
});
