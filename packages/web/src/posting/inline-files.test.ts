import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import { tempDir } from '@chat/rig';
import fc from 'fast-check';
import { Body } from './body.js';
import { readPost } from './post.js';

test('takes files out of JSON whole, wherever the chunks end and whatever the text says', async () => {
  const host = { hub: { dataDir: tempDir() }, files: { current: { maxBytes: 1_000 } } };
  const text = fc.oneof(
    fc.string({ unit: 'grapheme', minLength: 1 }),
    fc.constant('he said "Data":"AAAA" \\'),
  );
  const files = fc.array(fc.uint8Array({ minLength: 1, maxLength: 200, size: 'max' }), { maxLength: 3 });
  const property = fc.asyncProperty(
    text,
    files,
    fc.integer({ min: 1, max: 90 }),
    async (text, files, size) => {
      const file = files.map((bytes) => ({ Data: Buffer.from(bytes).toString('base64'), Name: 'a.bin' }));
      // As PHP and .NET write them.
      const json = JSON.stringify({ Extra: { file }, text }, undefined, size % 2)
        .replaceAll('/', '\\/')
        .replaceAll('+', '\\u002B');
      const body = Buffer.from(json);
      const chunks = Array.from({ length: Math.ceil(body.length / size) }, (_, at) =>
        body.subarray(at * size, (at + 1) * size),
      );
      await new Body(host, Readable.from(chunks)).use(async (body) => {
        const post = await readPost(body);
        expect(post.text).toBe(text);
        const contents = await Promise.all(post.uploads.map((upload) => buffer(upload.content())));
        expect(contents).toEqual(files.map((bytes) => Buffer.from(bytes)));
      });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('holds no more than twenty files of the largest size for all requests together, and frees their room', async () => {
  const host = { hub: { dataDir: tempDir() }, files: { current: { maxBytes: 10 } } };
  const problemOfUpload = (others: number): Promise<string | undefined> =>
    new Body(host, []).use(async (body) => {
      const file = body.addUpload();
      await file.write(Buffer.alloc(10));
      return others > 0 ? problemOfUpload(others - 1) : file.problem;
    });
  expect(await problemOfUpload(20)).toBe('too many uploads are under way');
  expect(await problemOfUpload(19)).toBeUndefined();
});
