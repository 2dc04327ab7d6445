import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, test } from '@jest/globals';
import { ChatBroker, createMessage, type MessageDraft } from '@chat/api';
import { later } from '@chat/rig';
import { until } from '@chat/testkit';
import { startWeb, TOKEN } from '../../test/client.fixture.js';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

test("takes a Matterbridge client's post, with extra fields and a gateway that is new", async () => {
  const { hub, client } = await startWeb();
  const inbox = hub.listen();
  const { status, body } = await client.post({
    text: 'hello',
    username: 'steve',
    gateway: 'gateway1',
    avatar: null,
    userid: 7,
    event: null,
    id: 'chosen by the client',
    timestamp: '0001-01-01T00:00:00',
    Extra: { anything: [] },
  });
  const [{ id, time }] = inbox;
  expect(inbox).toMatchObject([{ senderId: 'web', sender: 'steve', message: 'hello', room: 'gateway1' }]);
  expect(id).not.toBe('chosen by the client');
  expect(status).toBe(200);
  expect(body).toEqual({
    text: 'hello',
    channel: 'api',
    username: 'steve',
    userid: '',
    avatar: '',
    account: 'api.web',
    event: '',
    protocol: 'api',
    gateway: 'gateway1',
    parent_id: '',
    timestamp: new Date(time).toISOString(),
    id,
    Extra: null,
    stored: false,
  });
});

test.each([
  ['JSON', '{"text": "a=b & ü"}', { 'content-type': 'application/json; charset=utf-8' }],
  ['JSON with a byte order mark', '\ufeff{"text": "a=b & ü"}', { 'content-type': 'application/json' }],
  ['JSON with no content type', '{"text": "a=b & ü"}', {}],
  ['JSON labelled as a form, as curl -d does', '{"text": "a=b & ü"}', FORM],
  ['JSON with names in another letter case', '{"Text": "a=b & ü"}', {}],
  ['a form', 'text=a%3Db+%26+%C3%BC', FORM],
  ["Slack's payload form", `payload=${encodeURIComponent('{"text": "a=b & ü"}')}`, FORM],
  [
    "JSON with the offer of HTTP/2 that Java's client makes",
    '{"text": "a=b & ü"}',
    { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' },
  ],
])('a bare text is enough, sent as %s', async (_, body, headers) => {
  const { hub, client } = await startWeb({ room: 'lobby' });
  const inbox = hub.listen();
  expect((await client.ask('/api/message', { body, headers })).status).toBe(200);
  expect(inbox).toMatchObject([{ sender: 'web', message: 'a=b & ü', room: 'lobby', kind: 'text' }]);
});

test("maps Matterbridge's events to kinds, and does not relay those that say nothing", async () => {
  const { hub, client } = await startWeb();
  const inbox = hub.listen();
  for (const event of ['user_action', 'notice_irc', 'join_leave', 'topic_change', 'new', 'msg_delete']) {
    expect((await client.post({ text: event, event })).status).toBe(200);
  }
  expect((await client.post({ event: 'user_typing' })).body).toMatchObject({ id: '' });
  expect(inbox.map(({ kind }) => kind)).toEqual(['action', 'notice', 'event', 'event', 'text']);
});

test('answers only once the broker has accepted the message', async () => {
  const { hub, client } = await startWeb();
  let accept: (() => void) | undefined;
  const submit = (draft: MessageDraft) =>
    new Promise((resolve) => (accept = () => resolve({ message: createMessage(draft), stored: true })));
  hub.provide(ChatBroker, { submit } as ChatBroker);
  await hub.bundles.stop('broker');
  let isAnswered = false;
  const answer = client.post({ text: 'slow' }).finally(() => (isAnswered = true));
  await until(() => accept !== undefined);
  await client.ask('/api/health');
  expect(isAnswered).toBe(false);
  accept?.();
  expect((await answer).status).toBe(200);
});

test('refuses a malformed or oversized post with the reason, and takes the largest good one', async () => {
  const { hub, client } = await startWeb();
  const inbox = hub.listen();
  const cases: [string | Buffer, number, string][] = [
    ['', 400, 'The body must be a JSON object'],
    ['{"text": ', 400, 'not JSON'],
    [Buffer.from('{"text": "\xe4"}', 'latin1'), 400, 'UTF-8'],
    ['[]', 400, 'must be a JSON object'],
    ['{}', 400, 'text is missing'],
    ['{"text": ""}', 400, 'text is missing'],
    ['{"text": 5}', 400, 'text must be text'],
    [JSON.stringify({ text: 'é'.repeat(32_769) }), 413, 'text has 65538 bytes; the limit is 64 KiB'],
    [JSON.stringify({ text: 'x', username: 'n'.repeat(257) }), 413, 'username has 257 bytes'],
    [JSON.stringify({ text: 'x', gateway: 'g'.repeat(257) }), 413, 'gateway has 257 bytes'],
  ];
  for (const [body, status, reason] of cases) {
    expect(await client.ask('/api/message', { body })).toMatchObject({
      status,
      body: { message: expect.stringContaining(reason) },
    });
  }
  const announced = { body: '{', headers: { 'content-length': String(2 ** 30) } };
  expect(await client.ask('/api/message', announced)).toMatchObject({
    status: 413,
    body: { code: 'MESSAGE_TOO_LARGE', message: expect.stringContaining('512 MiB') },
  });
  expect(inbox).toEqual([]);
  expect((await client.post({ text: '\x01'.repeat(65_536) })).status).toBe(200);
  expect(hub.warnings()).toEqual([]);
});

test('a client that is still sending a huge body gets its 413 rather than a broken pipe', async () => {
  const { port } = await startWeb();
  const socket = connect(port, '127.0.0.1');
  later(() => socket.destroy());
  const size = 32 * 1024 * 1024;
  socket.write(`POST /api/message?token=${TOKEN} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n`);
  socket.write(`Content-Length: ${size}\r\n\r\n`);
  socket.end(Buffer.alloc(size));
  await once(socket, 'finish');
  expect(String(await once(socket, 'data'))).toMatch(/^HTTP\/1.1 413 /);
});

test('refuses posts while the broker is stopped, and keeps its streams open', async () => {
  const { hub, client } = await startWeb();
  const stream = await client.stream();
  await hub.bundles.stop('broker');
  expect(await client.post({ text: 'no' })).toMatchObject({ status: 503, body: { code: 'NO_BROKER' } });
  await hub.bundles.start('broker');
  await client.post({ text: 'yes' });
  expect(await stream.upTo('yes')).toEqual(['yes']);
});

describe('Idempotency-Key', () => {
  const key = { 'idempotency-key': 'deploy-17' };

  test('gives retries the first answer, also when they overlap', async () => {
    const { hub, client } = await startWeb();
    const inbox = hub.listen();
    const answers = await Promise.all([1, 2, 3].map(() => client.post({ text: 'once' }, key)));
    answers.push(await client.post({ text: 'once' }, key));
    expect(answers.map(({ body }) => body)).toEqual(Array(4).fill(answers[0].body));
    expect(inbox).toMatchObject([{ id: answers[0].body.id }]);
  });

  test('refuses another message under the same key, unless it is from another client', async () => {
    const { client } = await startWeb();
    await client.post({ text: 'one' }, key);
    expect(await client.post({ text: 'two' }, key)).toMatchObject({
      status: 422,
      body: { code: 'KEY_REUSED' },
    });
    expect((await client.named('ci').post({ text: 'two' }, key)).status).toBe(200);
  });

  test('does not use the key up on a post that failed', async () => {
    const { hub, client } = await startWeb();
    await hub.bundles.stop('broker');
    expect((await client.post({ text: 'again' }, key)).status).toBe(503);
    await hub.bundles.start('broker');
    await client.post({ text: 'again' }, key);
    expect(await client.texts('/api/history')).toEqual(['again']);
  });
});
