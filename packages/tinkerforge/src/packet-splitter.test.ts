import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { PacketSplitter } from './packet-splitter.js';

const packet = fc
  .uint8Array({ minLength: 8, maxLength: 80, size: 'max' })
  .map((bytes) => Buffer.from(bytes).fill(bytes.length, 4, 5));

test('finds the same packets wherever the stream is cut', () => {
  const property = fc.property(fc.array(packet), fc.integer({ min: 1, max: 200 }), (packets, step) => {
    const stream = Buffer.concat(packets);
    const splitter = new PacketSplitter();
    const found = [];
    for (let at = 0; at < stream.length; at += step)
      found.push(...splitter.split(stream.subarray(at, at + step)));
    expect(found.map((bytes) => bytes.toString('hex'))).toEqual(
      packets.map((bytes) => bytes.toString('hex')),
    );
  });
  fc.assert(property, { seed: 4223 });
});

test.each([0, 4, 7, 81, 255])('refuses the length %i as soon as it is read', (length) => {
  expect(() => [...new PacketSplitter().split(Buffer.of(1, 2, 3, 4, length))]).toThrow(`${length} bytes`);
});
