import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { tempDir } from '@chat/rig';
import { type TestHub, until } from '@chat/testkit';
import { Client, startWeb, TOKEN } from '../../test/client.fixture.js';

const generated = { token: undefined };
const announcedToken = (hub: TestHub) => /#token=(\S+)$/.exec(hub.announcements.join())?.[1] ?? '';

test('takes the token from the URL of a webhook, and a token that has a colon', async () => {
  const { port } = await startWeb({ token: 'a:b' });
  const post = (token: string) =>
    new Client(port, null).ask(`/api/message?token=${token}`, { body: '{"text":"x"}' });
  expect((await post('a:b')).body.account).toBe('api.web');
  expect((await post('a:b:ci')).body.account).toBe('api.ci');
});

test("refuses another site's page, even with the token", async () => {
  const { client, port } = await startWeb();
  const foreign: Record<string, string>[] = [
    { origin: 'https://other.example' },
    { origin: `http://127.0.0.1:${port + 1}` },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
  ];
  for (const headers of foreign) {
    const answer = await client.post({ text: 'x' }, headers);
    expect(answer).toMatchObject({ status: 403, body: { code: 'FOREIGN_ORIGIN' } });
    expect(answer.headers['access-control-allow-origin']).toBeUndefined();
    await expect(client.socket(undefined, headers)).rejects.toThrow('403');
  }
  const own = { origin: `http://127.0.0.1:${port}`, 'sec-fetch-site': 'same-origin' };
  expect((await client.post({ text: 'x' }, own)).status).toBe(200);
});

test('takes a default port that a proxy writes for no difference', async () => {
  const { client } = await startWeb({ allowedHosts: ['chat.test'] });
  const status = async (host: string, origin: string) =>
    (await client.post({ text: 'x' }, { host, origin })).status;
  expect(await status('chat.test:443', 'https://chat.test')).toBe(200);
  expect(await status('chat.test:80', 'http://chat.test')).toBe(200);
  expect(await status('chat.test:443', 'http://chat.test')).toBe(403);
  expect(await status('chat.test:8443', 'https://chat.test')).toBe(403);
});

test('takes the name and the origin of publicUrl for its own', async () => {
  const { client } = await startWeb({ publicUrl: 'https://chat.test:8443/hub' });
  for (const host of ['chat.test', '127.0.0.1']) {
    expect((await client.post({ text: 'x' }, { host, origin: 'https://chat.test:8443' })).status).toBe(200);
  }
  expect((await client.ask('/api/openapi.json')).body.servers).toEqual([
    { url: 'https://chat.test:8443/hub' },
  ]);
});

test('limits wrong tokens, and still lets the right one in', async () => {
  const { client, port } = await startWeb({ requestsPerMinute: 5 });
  const statuses = [];
  for (let count = 0; count < 30; count++)
    statuses.push((await new Client(port, `wrong${count}`).ask('/api/rooms')).status);
  expect(statuses).toEqual([...Array(5).fill(401), ...Array(25).fill(429)]);
  expect((await client.ask('/api/rooms')).status).toBe(200);
});

test('answers only to addresses, localhost and the allowed names', async () => {
  const { client } = await startWeb({ allowedHosts: ['Chat.example'] });
  const status = async (host: string) => (await client.ask('/', { headers: { host } })).status;
  for (const host of ['localhost:1', '[::1]:1', '127.0.0.1', 'chat.example', 'CHAT.example:443']) {
    expect([host, await status(host)]).toEqual([host, 200]);
  }
  for (const host of ['other.example', 'localhost.other.example', '127.0.0.1.other.example']) {
    expect([host, await status(host)]).toEqual([host, 403]);
  }
});

test('sends a strict content security policy with the page, with data and with refusals', async () => {
  const { client } = await startWeb();
  for (const path of ['/', '/api/history', '/api/stream', '/nowhere', '/page/../../package.json']) {
    const { headers, statusCode } = await client.open(path);
    expect(statusCode).toBe(path === '/' || path.startsWith('/api') ? 200 : 404);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
    expect(headers['content-security-policy']).not.toMatch(/unsafe|\*|http/);
    expect(headers['x-content-type-options']).toBe('nosniff');
  }
});

test('limits the rate of requests and WebSocket posts, and strangers do not use it up', async () => {
  const { hub, client, port } = await startWeb({ requestsPerMinute: 3 });
  const inbox = hub.listen();
  for (let count = 0; count < 5; count++) await new Client(port, 'wrong').post({ text: 'x' });
  const socket = await client.socket();
  for (const text of ['1', '2', '3']) socket.say({ text });
  await until(() => socket.events.includes('api_error'));
  expect(await client.post({ text: '4' })).toMatchObject({
    status: 429,
    headers: { 'retry-after': expect.stringMatching(/^\d+$/) },
    body: { code: 'RATE_LIMITED', message: expect.stringContaining('3 requests a minute') },
  });
  expect(inbox.map(({ message }) => message)).toEqual(['1', '2']);
});

test('limits the open streams, and frees the place of one that closes', async () => {
  const { client } = await startWeb({ maxStreams: 2, requestsPerMinute: 0 });
  const readers = [await client.stream(), await client.socket()];
  expect(await client.ask('/api/stream')).toMatchObject({ status: 429, body: { code: 'TOO_MANY_STREAMS' } });
  await expect(client.socket()).rejects.toThrow('429');
  for (const reader of readers) reader.close();
  await until(async () => (await client.ask('/metrics')).body.includes('chat_web_streams 0\n'));
});

test('keeps a generated token in a private file, and shows it only in the link', async () => {
  const dataDir = join(tempDir(), 'data');
  const { hub, port } = await startWeb(generated, { dataDir });
  const token = announcedToken(hub);
  expect(hub.announcements).toEqual([`Chat in your browser: http://127.0.0.1:${port}/#token=${token}`]);
  expect((await new Client(port, token).ask('/api/history')).status).toBe(200);
  expect(JSON.stringify(hub.log)).not.toContain(token);
  expect(readFileSync(join(dataDir, 'web-token'), 'utf8')).toBe(`${token}\n`);
  expect(statSync(join(dataDir, 'web-token')).mode & 0o077).toBe(0);
  await hub.stop();
  expect(announcedToken((await startWeb(generated, { dataDir })).hub)).toBe(token);
});

test('never shows a configured token', async () => {
  const { hub, port } = await startWeb();
  expect(hub.announcements.join()).toContain(`http://127.0.0.1:${port}/`);
  expect(JSON.stringify([hub.announcements, hub.log])).not.toContain(TOKEN);
});

test.each([
  ['the token file is empty', 'web-token', '', 'held no usable token'],
  ['the data folder cannot be made', 'file', 'file/data', 'Cannot keep the token'],
])('warns and runs on a fresh token when %s', async (_, file, folder, warning) => {
  const dir = tempDir();
  writeFileSync(join(dir, file), '');
  const { hub, port } = await startWeb(generated, { dataDir: join(dir, folder) });
  expect(hub.warnings()).toEqual([expect.stringContaining(warning)]);
  expect((await new Client(port, null).ask('/api/history')).status).toBe(401);
  expect((await new Client(port, announcedToken(hub)).ask('/api/history')).status).toBe(200);
});

test('does not repeat the token of a URL that it refuses', async () => {
  const { client } = await startWeb();
  for (const [path, code] of [
    ['/%zz', 'INVALID_REQUEST'],
    ['/nowhere', 'UNKNOWN_ROUTE'],
  ]) {
    const { body } = await client.ask(`${path}?token=${TOKEN}`);
    expect(body).toEqual({ code, message: expect.not.stringContaining(TOKEN) });
  }
});
