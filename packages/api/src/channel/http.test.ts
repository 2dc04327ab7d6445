import { getEventListeners, once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, expect, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { createHttp } from './http.js';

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
