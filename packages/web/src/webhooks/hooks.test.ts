import { afterEach, expect, jest, test } from '@jest/globals';
import { startWeb } from '../../test/client.fixture.js';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const issue = (action: string) =>
  JSON.stringify({
    action,
    repository: { full_name: 'a/b' },
    sender: { login: 'ann' },
    issue: { number: 1, title: 'Cold' },
  });

afterEach(() => void jest.restoreAllMocks());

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
  await hook.upload(
    { payload_json: '{"content": "three"}', file: new File(['log'], 'a.log') },
    `/api/hook/${hook.token}`,
  );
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

test("posts an alert's retry once, and its reminder again", async () => {
  const { send, texts } = await startHook();
  const start = Date.now();
  const counts = [];
  for (const minutes of [0, 0, 2, 5]) {
    jest.spyOn(Date, 'now').mockReturnValue(start + minutes * 60_000);
    await send('{"alerts": [{"status": "firing", "labels": {"alertname": "Down"}}]}');
    counts.push(texts().length);
  }
  expect(counts).toEqual([1, 1, 1, 2]);
});

test.each([
  ['plain text', (word: string) => word],
  ["Slack's format", (text: string) => JSON.stringify({ text })],
  ["Discord's format", (content: string) => JSON.stringify({ content })],
  ["Grafana's dashboard alerts", (state: string) => JSON.stringify({ ruleName: 'Door', state })],
])('posts a retry in %s once, and the same again after something else or later', async (_, bodyOf) => {
  const { send, texts } = await startHook();
  const start = Date.now();
  await Promise.all([send(bodyOf('open')), send(bodyOf('open'))]);
  for (const word of ['open', 'shut', 'open']) expect((await send(bodyOf(word))).body).toBe('ok');
  expect(texts().map((text) => /open|shut/.exec(text.toLowerCase())?.[0])).toEqual(['open', 'shut', 'open']);
  jest.spyOn(Date, 'now').mockReturnValue(start + 60_000);
  await send(bodyOf('open'));
  await send(bodyOf('open'), {}, '?repeats=true');
  expect(texts()).toHaveLength(5);
});

test('tells the sender and the owner when it takes a repeat for a retry', async () => {
  const { hub, client, send, texts } = await startHook();
  const dropped = async () =>
    (await client.ask('/api/status')).body.endpoints.find(({ id }: { id: string }) => id === 'web').dropped;
  const retries = async (...args: Parameters<typeof send>) =>
    [...(await Promise.all([send(...args), send(...args)])), await send(...args)].filter(
      ({ headers }) => headers['chat-retry'] === 'true',
    ).length;

  expect(await retries('Bell', { 'idempotency-key': '1' })).toBe(2);
  expect([await dropped(), hub.warnings()]).toEqual([undefined, []]);
  expect(await retries('Door opened')).toBe(2);
  expect([await dropped(), hub.warnings()]).toEqual([2, [expect.stringMatching(/hook ci .*\?repeats=true/)]]);
  expect(await retries('Door opened', {}, '?repeats=true')).toBe(0);
  expect(texts()).toEqual(['Bell', ...Array(4).fill('Door opened')]);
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
