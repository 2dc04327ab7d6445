import { Readable } from 'node:stream';
import { expect, test } from '@jest/globals';
import { Body } from './body.js';

test('holds on to no chunk of a body that comes byte by byte', async () => {
  const text = 'Tür '.repeat(500);
  async function* throughOneBuffer() {
    const chunk = Buffer.alloc(1);
    for (const byte of Buffer.from(text)) yield chunk.fill(byte);
  }
  expect(await new Body({}, throughOneBuffer()).text()).toBe(text);
});

test('gives all values of a field that a multipart form repeats', async () => {
  const form = new FormData();
  for (const name of ['cat.png', 'dog.png']) form.append('keep', name);
  const encoded = new Response(form);
  const chunks = Readable.from([Buffer.from(await encoded.arrayBuffer())]);
  const fields = await new Body({}, chunks, encoded.headers.get('content-type')).multipart();
  expect(fields).toEqual({ keep: ['cat.png', 'dog.png'] });
});
