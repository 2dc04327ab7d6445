import { getEventListeners, once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { afterEach, expect, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { createHttp } from './http.js';
import { openSocket } from './kit/socket.js';

const undo = [];
afterEach(() => undo.splice(0).forEach((step) => step()));

async function serve(answer) {
  const requests = [];
  const server = createServer((request, response) => requests.push(request) && answer(request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  undo.push(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

function open() {
  const stop = new AbortController();
  undo.push(() => stop.abort());
  return { http: createHttp({}, stop.signal), stop };
}

test('gives the whole answer, with the wait that it asks for', async () => {
  const { url, requests } = await serve((request, response) =>
    request.pipe(response.writeHead(429, { 'retry-after': '2' })),
  );
  const answer = await open().http.request(`${url}/a`, { json: { b: 1 }, query: { c: 'd e', f: undefined } });
  expect(answer).toMatchObject({ status: 429, ok: false, json: { b: 1 }, retryAfterMs: 2000 });
  expect(requests[0]).toMatchObject({ method: 'POST', url: '/a?c=d+e' });
});

test('sends a form as fields, or with a file as parts, and a stream with its length', async () => {
  const { url, requests } = await serve((request, response) => request.pipe(response));
  const { request } = open().http;
  const form = { a: 'b c', d: { e: 1 }, f: undefined };
  expect((await request(url, { form })).text).toBe('a=b+c&d=%7B%22e%22%3A1%7D');
  const { text } = await request(url, { form: { ...form, g: new File(['bytes'], 'g.txt') } });
  expect(text).toMatch(/name="d"\s+\{"e":1\}.*filename="g.txt".*bytes/s);
  const file = { content: Readable.from([Buffer.from('abc')]), size: 3, type: 'text/plain' };
  expect((await request(url, { file })).text).toBe('abc');
  expect(requests[2].headers).toMatchObject({ 'content-length': '3', 'content-type': 'text/plain' });
});

test('a request ends with its signal, and with the connection', async () => {
  const { url, requests } = await serve(() => undefined);
  const [{ http, stop }, own] = [open(), new AbortController()];
  const [first, second] = [http.request(url, { signal: own.signal }), http.request(url)];
  await until(() => requests.length === 2);
  own.abort(new Error('not wanted'));
  await expect(first).rejects.toThrow('not wanted');
  stop.abort();
  await expect(second).rejects.toThrow(/destroyed|closed/);
  await expect(http.request(url)).rejects.toThrow(/destroyed|closed/);
});

test('a request ends with its time, and the sockets with the connection', async () => {
  const { url, requests } = await serve((request, response) => request.url === '/' && response.end());
  const { http, stop } = open();
  await expect(http.request(`${url}/s3cret`, { timeoutMs: 20 })).rejects.toThrow(/^no answer in 0.02 s$/);
  await http.request(url);
  stop.abort();
  await until(() => requests.every(({ socket }) => socket.destroyed));
});

test('a download follows a redirection only where it may, and takes the token only to trusted hosts', async () => {
  const other = await serve((_, response) => response.end('bytes'));
  const own = await serve((_, response) => response.writeHead(302, { location: other.url }).end());
  const download = (options) =>
    open().http.download(own.url, { headers: { authorization: 'token' }, ...options });
  await expect(download()).rejects.toThrow('another host');
  expect(await (await download({ mayFollow: () => true })).text()).toBe('bytes');
  await (await download({ isTrusted: () => true })).text();
  expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, 'token']);
});

test('keeps nothing of a socket that has closed', async () => {
  const { url } = await serve((_, response) => response.writeHead(200, { connection: 'close' }).end());
  const { http, stop } = open();
  for (let count = 0; count < 5; count++) await http.request(url);
  expect(getEventListeners(stop.signal, 'abort')).toHaveLength(1);
});

test('a WebSocket that does not open names its host and the fix, and not its ticket', async () => {
  const { url, requests } = await serve((_, response) => response.writeHead(400).end());
  const { http, stop } = open();
  const options = { isGreeting: () => true, take() {}, failureOf: () => new Error('closed') };
  await expect(openSocket({ http, signal: stop.signal }, `${url}/?ticket=s3cret`, options)).rejects.toThrow(
    /^no WebSocket opens to 127\.0\.0\.1:\d+; a firewall must allow that, and a proxy must pass Upgrade on$/,
  );
  expect(requests).toMatchObject([{ url: '/?ticket=s3cret', headers: { host: new URL(url).host } }]);
});
