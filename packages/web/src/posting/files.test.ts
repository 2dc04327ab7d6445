import { randomBytes } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import { ChatFiles, FileHost } from '@chat/api';
import files from '@chat/files';
import journal from '@chat/journal';
import { until } from '@chat/testkit';
import { Client, startWeb, TOKEN } from '../../test/client.fixture.js';

const bundles = { journal, files };
const photo = randomBytes(450_000);
const extra = (fields = {}) => ({ file: [{ Name: 'photo.jpg', Data: photo.toString('base64'), ...fields }] });
const picture = () => new File([photo], 'my (1) ü.png', { type: 'image/png' });

test("takes a Matterbridge client's photo, with a caption or alone, posted or on a WebSocket", async () => {
  const { hub, client } = await startWeb({}, { bundles });
  const inbox = hub.listen();
  await client.post({ text: 'look', Extra: extra() });
  await client.post({ text: '', Extra: extra() });
  const socket = await client.socket();
  socket.say({ Extra: extra({ Comment: 'a comment' }) });
  socket.say({
    text: 'a link',
    Extra: { file: [{ Name: 'a.png', Data: null, URL: 'https://example.org/a.png' }] },
  });
  await until(() => inbox.length === 4);
  expect(inbox.map(({ message }) => message)).toEqual([
    'look',
    'photo.jpg',
    'a comment',
    'a link\nhttps://example.org/a.png',
  ]);
  for (const { attachments } of inbox.slice(0, 3)) {
    expect(attachments).toMatchObject([{ name: 'photo.jpg', type: 'image/jpeg', size: 450_000 }]);
    const stored = await hub.get(ChatFiles).open(attachments![0].id!);
    expect(photo.equals(await buffer(stored!.content))).toBe(true);
  }
  expect(readdirSync(hub.dataDir).filter((name) => name.startsWith('web-upload'))).toEqual([]);
});

test.each([
  ['nothing stores files', {}],
  ['the file is too large', bundles],
])('passes the text, names the file and tells its sender when %s', async (_, bundles) => {
  const { hub, client } = await startWeb({}, { bundles });
  if ('files' in bundles) {
    hub.provide(ChatFiles, { ...hub.get(ChatFiles), maxBytes: 1_000 }, { ranking: 1 });
    await until(async () => (await client.ask('/api/me')).body.maxFileBytes <= 1_000);
  }
  const warning = expect.stringMatching(
    /\.(png|jpg) was not sent, only its name: .*(0\.00\d+ MiB|not running)/,
  );
  expect((await client.post({ text: 'look', Extra: extra() })).body.warnings).toEqual([warning]);
  const socket = await client.socket('/api/websocket?echo=true');
  socket.say({ Extra: extra() });
  await socket.upTo('[photo.jpg, 450 kB]');
  expect(socket.lines[1]).toMatchObject({ event: 'api_error', text: warning });
  expect((await client.upload({ file: picture(), text: 'after the file' })).body.warnings).toEqual([warning]);
  expect(await client.texts('/api/history')).toEqual([
    'look [photo.jpg, 450 kB]',
    '[photo.jpg, 450 kB]',
    'after the file [my (1) ü.png, 450 kB]',
  ]);
  expect((await client.ask('/api/status')).body.endpoints).toMatchObject([{ id: 'web', dropped: 3 }]);
});

test('serves an upload under publicUrl without a token, until its message is deleted', async () => {
  const { hub, client, port } = await startWeb({ publicUrl: 'https://chat.test/hub' }, { bundles });
  const { id, text } = (await client.upload({ text: 'look', file: picture() })).body;
  const [, path] = /^look https:\/\/chat.test\/hub(\/files\/[\w-]{22,}\/my%20%281%29%20%C3%BC.png)$/.exec(
    text,
  )!;
  const visitor = new Client(port, null);
  const response = await visitor.open(path, {
    headers: { host: 'chat.test', 'sec-fetch-site': 'cross-site' },
  });
  expect(response.headers).toMatchObject({ 'content-type': 'image/png', 'content-length': '450000' });
  expect(photo.equals(await buffer(response))).toBe(true);
  expect((await visitor.ask(path, { method: 'HEAD' })).headers['content-length']).toBe('450000');
  expect((await visitor.ask('/files/..%2Fjournal.db/a')).status).toBe(404);
  await client.delete(id);
  await until(async () => (await visitor.ask(path)).status === 404);

  await hub.configure('web', { port, token: TOKEN });
  expect(() => hub.get(FileHost)).toThrow('Nothing provides');
  expect((await client.upload({ file: picture() })).body.text).toBe('[my (1) ü.png, 450 kB]');
});

test('answers 404 for a file that has been removed from the disk', async () => {
  const { hub, client } = await startWeb({}, { bundles });
  const { attachments } = (await client.upload({ file: picture() }, '/api/message?full=true')).body;
  rmSync(join(hub.dataDir, 'files', attachments[0].path.split('/')[1]));
  expect(await client.ask(`/${attachments[0].path}`)).toMatchObject({
    status: 404,
    body: { code: 'UNKNOWN_FILE' },
  });
  expect((await client.ask(`/${attachments[0].path}`, { method: 'HEAD' })).status).toBe(404);
});

test('keeps the words of an internal error for the log', async () => {
  const { hub, client } = await startWeb();
  const fail = () => Promise.reject(Object.assign(new Error('open /srv/hub/data'), { code: 'EACCES' }));
  hub.provide(ChatFiles, { maxBytes: 1e6, save: fail, open: fail });
  await until(async () => (await client.ask('/api/me')).body.maxFileBytes > 0);
  const answers = [await client.ask('/files/a/b'), await client.upload({ file: picture() })];
  expect(answers).toMatchObject([
    { status: 500, body: { code: 'INTERNAL' } },
    { body: { warnings: { length: 1 } } },
  ]);
  expect(JSON.stringify(answers)).not.toMatch(/srv|EACCES/);
  expect(hub.warnings()).toEqual(Array(2).fill(expect.stringContaining('/srv/hub/data')));
});

test('gives a file with a long name a link that fits on a line, and serves an empty file', async () => {
  const { client } = await startWeb({}, { bundles });
  const file = new File([], `${'猫'.repeat(45)}.png`);
  const [{ path }] = (await client.upload({ file }, '/api/message?full=true')).body.attachments;
  expect(path).toMatch(/^files\/[\w-]+\/file.png$/);
  expect(await client.ask(`/${path}`)).toMatchObject({
    status: 200,
    headers: { 'content-type': 'image/png' },
  });
});

test('never serves a file as a page or a script', async () => {
  const { client } = await startWeb({}, { bundles });
  for (const type of [
    'text/html',
    'image/svg+xml',
    'text/javascript',
    'application/xhtml+xml',
    'application/pdf',
  ]) {
    const { attachments } = (
      await client.upload({ file: new File(['<p>hi'], 'a.html', { type }) }, '/api/message?full=true')
    ).body;
    expect((await client.ask(`/${attachments[0].path}`)).headers).toMatchObject({
      'content-type': 'application/octet-stream',
      'content-disposition': expect.stringMatching(/^attachment;/),
      'content-security-policy': expect.stringMatching(/^default-src 'none'.*sandbox$/),
      'x-content-type-options': 'nosniff',
    });
  }
});

test('gives files in Extra to clients that ask: a small one inside, a large one by its address', async () => {
  const game = { token: 'the-token-of-a-game', files: true };
  const { client, port } = await startWeb({ clients: { game } }, { bundles });
  const [plain, asking] = [await client.stream(), await client.stream('?files=true')];
  await client.upload({ text: 'two', a: picture(), b: new File([Buffer.alloc(600_000)], 'big.bin') });
  await Promise.all([asking.upTo('two'), plain.upTo('two [my (1) ü.png, 450 kB] [big.bin, 600 kB]')]);
  expect(plain.lines[1].Extra).toBeNull();
  const [small, large] = asking.lines[1].Extra!.file;
  expect(small.Data === photo.toString('base64')).toBe(true);
  expect(large).toMatchObject({ Name: 'big.bin', Data: null, Size: 600_000 });
  expect((await (await fetch(large.URL)).arrayBuffer()).byteLength).toBe(600_000);
  expect((await new Client(port, game.token).ask('/api/messages')).body[0].Extra.file).toHaveLength(2);
});

test('posts a retried upload once, keeps ten files of twelve, and refuses a form that breaks off', async () => {
  const { hub, client } = await startWeb({}, { bundles });
  const inbox = hub.listen();
  const twelve = Object.fromEntries(
    Array.from({ length: 12 }, (_, at) => [at, new File(['x'], `${at}.txt`)]),
  );
  for (let tries = 0; tries < 2; tries++) {
    expect(
      (await client.upload({ text: 'many', ...twelve }, undefined, { 'idempotency-key': 'k' })).status,
    ).toBe(200);
  }
  const body = '--b\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\nhalf';
  for (const type of ['multipart/form-data; boundary=b', 'multipart/form-data']) {
    expect((await client.ask('/api/message', { body, headers: { 'content-type': type } })).status).toBe(400);
  }
  expect((await client.upload({ text: 'x'.repeat(600_000), file: picture() })).status).toBe(413);
  expect(inbox).toMatchObject([{ message: 'many [10.txt, 1 B] [11.txt, 1 B]', attachments: { length: 10 } }]);
});

test('lets a plain text open in the browser, as text', async () => {
  const { client } = await startWeb({}, { bundles });
  const file = new File(['<p>ü'], 'paste.txt', { type: 'text/plain' });
  const { attachments } = (await client.upload({ file }, '/api/message?full=true')).body;
  expect(await client.ask(`/${attachments[0].path}`)).toMatchObject({
    body: '<p>ü',
    headers: {
      'content-type': 'text/plain; charset=utf-8',
      'content-disposition': expect.stringMatching(/^inline;/),
      'x-content-type-options': 'nosniff',
    },
  });
});
