import { Readable } from 'node:stream';
import { expect, test } from '@jest/globals';
import { linesOf } from './lines.js';

const read = (chunks) => Readable.from(linesOf(Readable.from(chunks))).toArray();
const TEXT = '\ufeffä\u2028😀\r\n\n\u0a0a last';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-16', Buffer.from(TEXT, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(TEXT, 'utf16le').swap16()],
])('reads %s that comes byte by byte', async (_, bytes) => {
  expect(await read([...bytes].map((byte) => Buffer.of(byte)))).toEqual(['ä\u2028😀\r', '', '\u0a0a last']);
});

test('refuses other encodings, and a line without an end', async () => {
  await expect(read([Buffer.from('caf\xe9\n', 'latin1')])).rejects.toThrow('not UTF-8');
  await expect(read(Array(20).fill(Buffer.alloc(65_536, 'x')))).rejects.toThrow('1 MiB');
});
