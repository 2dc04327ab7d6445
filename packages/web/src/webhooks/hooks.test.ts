import { expect, test } from '@jest/globals';
import { startWeb } from '../../test/client.fixture.js';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const issue = (action: string) =>
  JSON.stringify({
    action,
    repository: { full_name: 'a/b' },
    sender: { login: 'ann' },
    issue: { number: 1, title: 'Cold' },
  });

async function startHook() {
  const { hub, grant, client } = await startWeb();
  const hook = await grant('web:hook ci builds');
  const inbox = hub.listen();
  const send = (body: string, headers: Record<string, string> = {}, query = '') =>
    client.ask(`/api/hook/${hook.token}${query}`, { body, headers });
  return { hub, client, hook, send, inbox, texts: () => inbox.map(({ message }) => message) };
}

test('posts plain text and forms to its room, under its name', async () => {
  const { hook, send, inbox, texts } = await startHook();
  expect(await send('[backup] 100% & a=b\n', FORM)).toMatchObject({
    status: 200,
    body: 'ok',
    headers: { 'chat-stored': 'false' },
  });
  await send(
    `payload=${encodeURIComponent('{"text": "two", "username": "boss", "channel": "#board"}')}`,
    FORM,
  );
  const { body } = await hook.upload(
    { payload_json: '{"content": "three"}', file: new File(['log'], 'a.log') },
    `/api/hook/${hook.token}`,
  );
  expect(body).toMatch(/^ok\na.log was not sent.*@chat\/files is not running/);
  expect(texts()).toEqual(['[backup] 100% & a=b', 'two', 'three [a.log, 3 B]']);
  for (const message of inbox)
    expect(message).toMatchObject({ sender: 'ci', room: 'builds', origin: { protocol: 'webhook' } });
});

test("posts a forge's retry once, and only the actions that the URL names", async () => {
  const { send, texts } = await startHook();
  for (const [action, delivery, status] of [
    ['opened', '1', 200],
    ['opened', '1', 200],
    ['labeled', '2', 202],
    ['closed', '3', 200],
  ] as const) {
    const headers = { 'x-github-event': 'issues', 'x-github-delivery': delivery };
    expect((await send(issue(action), headers, '?actions=opened,closed')).status).toBe(status);
  }
  expect(await send('{}', { 'x-github-event': 'star' })).toMatchObject({
    status: 202,
    body: expect.stringContaining('"star"'),
  });
  expect(texts()).toEqual(['[a/b] ann opened issue #1: Cold', '[a/b] ann closed issue #1: Cold']);
});

test.each([
  'Door opened',
  '{"text": "Door opened"}',
  '{"alerts": [{"status": "firing", "labels": {"alertname": "Down"}}]}',
])('posts %s as often as it comes, unless a key says that it is a retry', async (body) => {
  const { send, texts } = await startHook();
  const retries = async (headers = {}) =>
    [...(await Promise.all([send(body, headers), send(body, headers)])), await send(body, headers)].filter(
      (answer) => answer.headers['chat-retry'] === 'true',
    ).length;
  expect([await retries(), texts().length]).toEqual([0, 3]);
  expect([await retries({ 'idempotency-key': '1' }), texts().length]).toEqual([2, 4]);
});

test.each([
  'see https://wiki.example/edit?id=5&content=raw',
  'https://wiki.example/edit?id=5&text=raw&payload=x',
  'status=down, see https://wiki.example/edit?id=5&content=raw',
  '[{job}] failed',
])('posts the sentence %s as typed, though curl calls it a form', async (sentence) => {
  const { send, texts } = await startHook();
  await send(sentence, FORM);
  expect(texts()).toEqual([sentence]);
});

test.each([
  ['payload={"text": "PROBLEM: R&D=down\nsince 5"}', 'PROBLEM: R&D=down\nsince 5'],
  [
    '{"title": "Backup", "text": "failed", "message": "The disk is full"}',
    'Backup\nfailed\nThe disk is full',
  ],
  ['{"title": "Backup", "text": "Backup failed", "message": "Backup failed"}', 'Backup failed'],
  ['{"event_name": "deploy", "message": "Version 2 is live"}', 'Version 2 is live'],
  ['{"embeds": [{"title": "Errors", "description": 5}]}', 'Errors · 5'],
])('posts all that %s says', async (body, said) => {
  const { send, texts } = await startHook();
  await send(body, FORM);
  expect(texts()).toEqual([said]);
});

test('reads a body in the character set that it names', async () => {
  const { hook, texts } = await startHook();
  const headers = { 'content-type': 'text/plain; charset=ISO-8859-1' };
  await hook.ask(`/api/hook/${hook.token}`, { body: Buffer.from('Tür', 'latin1'), headers });
  expect(texts()).toEqual(['Tür']);
});

test("posts Uptime Kuma's webhook, as JSON and as a form, and skips a system hook of GitLab", async () => {
  const { hook, send, texts } = await startHook();
  const data = JSON.stringify({
    heartbeat: { status: 0 },
    monitor: { name: 'shop' },
    msg: '[shop] [Down] 502',
  });
  await send(data);
  await hook.upload({ data }, `/api/hook/${hook.token}`);
  expect((await send('{"event_name": "user_create", "name": "Ann"}')).status).toBe(202);
  expect(texts()).toEqual(['[shop] [Down] 502', '[shop] [Down] 502']);
});

test.each([
  ['30,000 objects', `{"alerts": [${'{},'.repeat(600_000)}{}]}`],
  ['100,000 values', `{"alerts": [${'1,'.repeat(600_000)}1]}`],
  ['64 levels', `{"text": "a", "x": ${'['.repeat(10_000)}${']'.repeat(10_000)}}`],
  ['64 levels', `payload=${'['.repeat(10_000)}`],
  ['250 cards', JSON.stringify({ embeds: Array(251).fill({}) })],
  ['1,000 fields', `text=a${'&a=1'.repeat(5_000)}`],
  ['64 KiB', JSON.stringify({ embeds: [{ description: 'word '.repeat(20_000) }] })],
])('refuses a body of more than %s', async (limit, body) => {
  const { send, texts } = await startHook();
  expect(await send(body, FORM)).toMatchObject({
    status: 413,
    body: { message: expect.stringContaining(limit) },
  });
  expect(texts()).toEqual([]);
});

test('posts different events that come under one name', async () => {
  const { send, texts } = await startHook();
  for (const text of ['one', 'two', 'one']) {
    expect((await send(text, { 'x-gitlab-event-uuid': '1' })).status).toBe(200);
  }
  expect(texts()).toEqual(['one', 'two']);
});

test('says what it accepts when it does not know a body, and never repeats its token', async () => {
  const { hook, send, texts } = await startHook();
  for (const answer of [
    await send('{"a": 1}'),
    await send(''),
    await send('<a/>', { 'content-type': 'text/xml' }),
  ]) {
    expect(answer).toMatchObject({
      status: 400,
      body: { message: expect.stringMatching(/GitHub.*Grafana.*plain text/) },
    });
  }
  expect((await send('{"text": ')).body.message).toContain('not JSON');
  expect((await hook.ask(`/api/hook/${hook.token}`)).body.message).not.toContain(hook.token);
  expect(texts()).toEqual([]);
});
