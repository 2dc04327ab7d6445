import { once } from 'node:events';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import {
  Child,
  codeBlocks,
  describeWith,
  freePort,
  HubProcess,
  later,
  ROOT,
  tempDir,
  writeFiles,
} from '@chat/rig';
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

test('gives 1,000 messages of 60 kB to several readers at once, within a heap of 256 MB', async () => {
  const hub = await startWebHub({ args: ['--headless'], env: { NODE_OPTIONS: '--max-old-space-size=256' } });
  const first = (await (await hub.ask('/api/message', { text: 'first' })).json()) as { id: string };
  const texts = numbered(`${'x'.repeat(60_000)} `, 1_000);
  for (let sent = 0; sent < texts.length; sent += 20) {
    await Promise.all(
      texts
        .slice(sent, sent + 20)
        .map(async (text) => (await hub.ask('/api/message', { text })).arrayBuffer()),
    );
  }
  /** Each message has one pair of braces. */
  const count = async (path: string, most: number) => {
    let objects = 0;
    for await (const chunk of (await hub.ask(path)).body!) {
      objects += Buffer.from(chunk).toString('latin1').split('}').length - 1;
      if (objects >= most) break;
    }
    return objects;
  };
  const histories = [1, 2, 3].map(() => count('/api/history?limit=1000', Infinity));
  expect(await Promise.all([...histories, count(`/api/stream?after=${first.id}`, 1_001)])).toEqual([
    1_000, 1_000, 1_000, 1_001,
  ]);
  expect((await hub.ask('/api/status')).status).toBe(200);
}, 120_000);

test('answers the largest bodies of every kind, many at once, within a heap of 256 MB', async () => {
  const hub = await startWebHub({ env: { NODE_OPTIONS: '--max-old-space-size=256' } });
  const [hook] = /http\S+/.exec(await hub.run('web:hook ci main'))!;
  const many = (item: string, count: number) => Array(count).fill(item).join();
  const bodies: [string, number][] = [
    [`{"alerts": [${many('{}', 600_000)}]}`, 413],
    [`{"alerts": [${many('{}', 29_000)}]}`, 400],
    [`{"alerts": [${many('1', 99_000)}]}`, 400],
    [`{"attachments": [${many('{}', 29_000)}]}`, 413],
    [`{"text": "${'<https://'.repeat(200_000)}"}`, 413],
    [`{"content": "${'*a* '.repeat(100_000)}"}`, 413],
    [' '.repeat(2_000_000), 400],
  ];
  const answers = [1, 2].flatMap(() =>
    bodies.map(async ([body, status]) =>
      expect((await fetch(hook, { method: 'POST', body })).status).toBe(status),
    ),
  );
  await Promise.all(answers);
  expect((await hub.ask('/api/status')).status).toBe(200);
}, 120_000);

test('warns of a short token, and shows a broken bundle in the status until it is mended', async () => {
  const port = await freePort();
  const hub = new HubProcess({
    files: { 'etc/web.cfg': `port=${port}\ntoken=hunter2`, 'etc/bundles/bot.mjs': 'export default {' },
  });
  const status = async () => (await fetch(`http://127.0.0.1:${port}/api/status?token=hunter2`)).json();
  await until(async () =>
    expect(await status()).toMatchObject({
      ok: false,
      brokenBundles: [{ problem: expect.stringContaining('bot.mjs:1') }],
    }),
  );
  expect(hub.output).toContain('is short enough to be guessed');
  expect(hub.output).not.toContain('hunter2');
  hub.write({ 'etc/bundles/bot.mjs': 'export default { components: [] };' });
  await until(async () => expect(await status()).toMatchObject({ ok: true, brokenBundles: [] }));
});

test("loads none of the server's libraries until it is started", async () => {
  const code = `
    import { createRequire } from 'node:module';
    const isLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('fastify'));
    const { connectWeb } = await import('@chat/web');
    const before = isLoaded();
    await (await connectWeb({ port: 0 }, () => {})).close();
    console.log(JSON.stringify([before, isLoaded()]));`;
  const script = new Child(process.execPath, ['--input-type=module', '-e', code], {
    cwd: join(ROOT, 'apps/all-in-one'),
  });
  expect([await script.exited, script.output]).toEqual([0, '[false,true]\n']);
});

describeWith(['curl'], 'the examples of docs/http-api.md', () => {
  test('do what the page says', async () => {
    const hub = await startWebHub();
    const [HOOK] = /http\S+/.exec(
      await hub.run(codeBlocks('docs/http-api.md', 'text')[0].replace('g! ', '')),
    )!;
    const cwd = tempDir();
    writeFiles(cwd, { 'cat.png': 'a cat' });
    const env = { ...process.env, HUB: hub.url, TOKEN: hub.token, HOOK, no_proxy: '127.0.0.1' };
    const outputs: string[] = [];
    for (const example of codeBlocks('docs/http-api.md', 'sh')) {
      const shell = new Child('sh', ['-c', example], { env, cwd });
      // 28 is how curl ends a stream at --max-time.
      expect([await shell.exited, shell.stderr]).toEqual([example.includes('--max-time') ? 28 : 0, '']);
      outputs.push(shell.stdout);
    }
    expect(outputs).toHaveLength(11);
    const [posted, webhook, keyed, history, stream, polled, status, metrics, changed, uploaded, hooked] =
      outputs;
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
    expect(changed).toMatch(
      /"text":"See you at nine".*"replaces":"(.+?)".*"event":"msg_delete".*"deletes":"\1"/,
    );
    expect(JSON.parse(uploaded)).toMatchObject({ text: 'Our cat [cat.png, 5 B]' });
    expect(hooked).toBe('ok');
    await hub.shows('monitor: The disk is nearly full');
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
