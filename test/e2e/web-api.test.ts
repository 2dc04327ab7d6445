import { once } from 'node:events';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { Child, codeBlocks, describeWith, later, ROOT } from '@chat/rig';
import { until } from '@chat/testkit';
import { numbered, startWebHub } from './web.fixture.js';

test('500 open streams each receive all of 1,000 messages, in the order of the journal', async () => {
  const { url, token, ask } = await startWebHub();
  const open = async () => {
    const request = get(`${url}/api/stream`, { agent: false, headers: { authorization: `Bearer ${token}` } });
    later(() => request.destroy());
    const [response] = await once(request, 'response');
    const stream = { text: '' };
    response.setEncoding('utf8').on('data', (text: string) => (stream.text += text));
    response.on('error', () => undefined);
    return stream;
  };
  const streams = await Promise.all(Array.from({ length: 500 }, open));

  const texts = numbered('message ', 1_000);
  for (let sent = 0; sent < texts.length; sent += 50) {
    const posts = texts.slice(sent, sent + 50).map((text) => ask('/api/message', { text }));
    for (const answer of await Promise.all(posts)) expect(await answer.json()).toHaveProperty('id');
  }

  const stored = (await (await ask('/api/history?limit=1000')).json()) as { text: string }[];
  expect(stored.map(({ text }) => text).sort()).toEqual(texts.sort());
  const wanted = stored.map((message) => `${JSON.stringify(message)}\n`).join('');
  await until(() => streams.every(({ text }) => text.length > wanted.length), 60_000);
  await until(() => streams.every(({ text }) => text.slice(text.indexOf('\n') + 1) === wanted));
}, 120_000);

describeWith(['curl'], 'the examples of docs/http-api.md', () => {
  test('do what the page says', async () => {
    const hub = await startWebHub();
    const env = { ...process.env, HUB: hub.url, TOKEN: hub.token, no_proxy: '127.0.0.1' };
    const outputs: string[] = [];
    for (const example of codeBlocks('docs/http-api.md', 'sh')) {
      const shell = new Child('sh', ['-c', example], { env });
      // 28 is how curl ends a stream at --max-time.
      expect([await shell.exited, shell.stderr]).toEqual([example.includes('--max-time') ? 28 : 0, '']);
      outputs.push(shell.stdout);
    }
    expect(outputs).toHaveLength(8);
    const [posted, webhook, keyed, history, stream, polled, status, metrics] = outputs;
    const [shown] = codeBlocks('docs/http-api.md', 'json');
    expect(JSON.parse(posted)).toEqual({
      ...JSON.parse(shown),
      id: expect.any(String),
      timestamp: expect.any(String),
    });
    expect(JSON.parse(history)).toEqual([JSON.parse(keyed)]);
    expect(stream.split('\n')).toEqual([expect.stringContaining('api_connected'), webhook, keyed, '']);
    expect(polled).toBe(`[${posted},${webhook},${keyed}]`);
    expect(JSON.parse(status)).toMatchObject({ ok: true, journal: { state: 'storing' } });
    expect(metrics).toContain('chat_messages_delivered_total{endpoint="web"} 3\n');
    await hub.shows('ci: Build 214 passed');
  });
});

test("the example of the package's README serves a bot", async () => {
  const [example] = codeBlocks('packages/web/README.md', 'js');
  const script = new Child(process.execPath, ['--input-type=module', '-e', example], {
    cwd: join(ROOT, 'apps/all-in-one'),
    env: { ...process.env, PORT: '0' },
  });
  const [, url, token] = /(http:\S+)#token=(\S+)/.exec(await script.shows(/#token=\S+\n/))!;
  await fetch(`${url}api/message?token=${token}`, { method: 'POST', body: '{"text": "hello"}' });
  await until(async () => {
    const history = await (await fetch(`${url}api/history?token=${token}`)).json();
    expect(history).toMatchObject([{ text: 'hello' }, { username: 'bot', text: 'HELLO' }]);
  });
  expect(await script.kill('SIGINT')).toBe(0);
});
