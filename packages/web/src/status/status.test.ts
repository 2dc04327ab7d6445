import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, test } from '@jest/globals';
import {
  ChatListener,
  createHealth,
  defineBundle,
  defineComponent,
  EndpointHealth,
  ProblemSource,
} from '@chat/api';
import journal from '@chat/journal';
import { freePort, isListening, later } from '@chat/rig';
import { until } from '@chat/testkit';
import { z } from 'zod';
import { Client, startWeb } from '../../test/client.fixture.js';

test('is 503 while an endpoint is not up, while the health check stays OK', async () => {
  const { hub, client } = await startWeb();
  const health = createHealth();
  hub.provide(EndpointHealth, health, { id: 'irc' });
  expect((await client.ask('/api/status')).body.problems).toEqual(['irc is connecting']);
  health.set('down', 'refused');
  expect(await client.ask('/api/status')).toMatchObject({
    status: 503,
    body: { ok: false, problems: ['irc is down: refused'] },
  });
  expect(await client.ask('/api/health')).toMatchObject({ status: 200, body: 'OK' });
  health.set('up');
  await hub.send('counted');
  expect(await client.ask('/api/status')).toMatchObject({
    status: 200,
    body: { ok: true, endpoints: [{ id: 'web', delivered: 1 }, { id: 'irc' }], journal: { state: 'absent' } },
  });
});

test('is 200 with an endpoint that is away, and 503 without a broker', async () => {
  const { hub, client } = await startWeb();
  await hub.provide(ChatListener, { onMessage() {} }, { id: 'old', durable: true })();
  expect(await client.ask('/api/status')).toMatchObject({
    status: 200,
    body: { endpoints: [{ id: 'web' }, { id: 'old', state: 'away' }] },
  });
  await hub.bundles.stop('broker');
  expect(await client.ask('/api/status')).toMatchObject({
    status: 503,
    body: {
      problems: ['broker is stopped: start broker', expect.stringMatching(/^web.chat waits for ChatBroker/)],
    },
  });
});

test('is 503 while a configured component is misconfigured or has failed', async () => {
  const broken = defineComponent({
    name: 'broken',
    config: { pid: 'broken', schema: z.object({ size: z.int() }), required: true },
    activate() {
      throw new Error('no luck');
    },
  });
  const { hub, client } = await startWeb({}, { bundles: { broken: defineBundle({ components: [broken] }) } });
  expect((await client.ask('/api/status')).status).toBe(200);
  for (const [size, reason] of [
    ['large', 'invalid settings'],
    [1, 'no luck'],
  ]) {
    await hub.configure('broken', { size });
    expect(await client.ask('/api/status')).toMatchObject({
      status: 503,
      body: { problems: [expect.stringContaining(String(reason))] },
    });
  }
});

test("gives metrics in Prometheus's format, with labels escaped", async () => {
  const { hub, client } = await startWeb();
  hub.listen({ id: 'a"b\\c\nd' });
  await hub.send('one');
  const { headers, body } = await client.ask('/metrics');
  const lines: string[] = body.trimEnd().split('\n');
  expect(headers['content-type']).toBe('text/plain; version=0.0.4; charset=utf-8');
  expect(lines).toEqual(
    expect.arrayContaining([
      '# TYPE chat_messages_delivered_total counter',
      'chat_messages_delivered_total{endpoint="a\\"b\\\\c\\nd"} 1',
      'chat_endpoint_up{endpoint="web"} 1',
      'chat_component_state{component="web.chat",bundle="web",state="active"} 1',
      'chat_healthy 1',
    ]),
  );
  expect(lines.filter((line) => !/^(# (HELP|TYPE) \w+ .+|\w+(\{.+})? \d+)$/.test(line))).toEqual([]);
});

test('makes the OpenAPI document from the schemas of the routes', async () => {
  const { client } = await startWeb();
  const { openapi, paths } = (await client.ask('/api/openapi.json')).body;
  const { requestBody, parameters, responses } = paths['/api/message'].post;
  expect(openapi).toBe('3.1.0');
  expect(requestBody.content['application/json'].schema.properties).toHaveProperty('text');
  expect(parameters).toContainEqual(
    expect.objectContaining({ in: 'header', name: 'idempotency-key', required: false }),
  );
  expect(responses[200].content['application/json'].schema.required).toEqual(
    Object.keys((await client.post({ text: 'x' })).body).filter((key) => key !== 'stored'),
  );
  expect(paths['/api/history'].get.parameters).toContainEqual(
    expect.objectContaining({
      name: 'limit',
      required: false,
      schema: expect.objectContaining({ maximum: 1_000 }),
    }),
  );
});

test('a port in use fails the web component alone, which recovers once the port is free', async () => {
  const port = await freePort();
  const occupant = createServer().listen(port, '127.0.0.1');
  later(() => occupant.close());
  await once(occupant, 'listening');
  const { hub } = await startWeb({ port });
  expect(hub.components.list().map(({ name, state }) => `${name} ${state}`)).toEqual([
    'broker active',
    'web failed',
    'web.chat waiting',
  ]);
  expect(hub.components.diagnose('web')).toContain(`127.0.0.1:${port}: the port is in use`);
  occupant.close();
  await until(async () => (await new Client(port).post({ text: 'x' })).status === 200);
});

test('shows what an endpoint has dropped, in the status and the metrics', async () => {
  const { hub, client } = await startWeb();
  hub.provide(EndpointHealth, Object.assign(createHealth(), { dropped: 3 }), { id: 'mqtt' });
  expect((await client.ask('/api/status')).body.endpoints).toMatchObject([
    { id: 'web' },
    { id: 'mqtt', dropped: 3 },
  ]);
  expect((await client.ask('/metrics')).body).toContain('chat_messages_dropped_total{endpoint="mqtt"} 3\n');
});

test('moves to another port when the settings change, and fails with the reason if that is in use', async () => {
  const { hub, client } = await startWeb();
  const [free, taken] = [await freePort(), await freePort()];
  const occupant = createServer().listen(taken, '127.0.0.1');
  later(() => occupant.close());
  await client.post({ text: 'kept' });
  await hub.configure('web', { port: free, token: 'another-token' });
  expect(await new Client(free, 'another-token').texts('/api/history')).toEqual(['kept']);
  expect((await new Client(free).ask('/api/history')).status).toBe(401);
  await hub.configure('web', { port: free, clients: { game: { port: taken } } });
  expect(hub.components.diagnose('web')).toContain('set web.clients.game.port to another');
  expect([await isListening(client.port), await isListening(free)]).toEqual([false, false]);
});

test("shows a bundle's own problems in the status and on the page, and only a fault makes it 503", async () => {
  const { hub, client } = await startWeb();
  const problems = [{ subject: 'brain', text: 'The brain is nearly full.', level: 'hint' }];
  hub.provide(ProblemSource, { problems: () => problems });
  expect(await client.ask('/api/status')).toMatchObject({
    status: 200,
    body: { problems: [], hints: ['The brain is nearly full.'] },
  });
  problems.push({ subject: 'access', text: 'All are shut out.', level: 'fault' });
  expect(await client.ask('/api/status')).toMatchObject({
    status: 503,
    body: { problems: ['All are shut out.'] },
  });
  const { lines } = await client.socket('/page/system');
  await until(() => expect(lines[0].problems).toEqual(problems.toReversed()));
});

test.each([[undefined], [['dev', 'board']]])(
  'a member is told only how much of their own rooms waits for an endpoint of the rooms %j',
  async (rooms) => {
    const { hub, client, grant } = await startWeb({}, { bundles: { journal } });
    const health = createHealth();
    health.set('down', 'refused');
    hub.provide(EndpointHealth, health, { id: 'nats' });
    const stuck = { onMessage: () => new Promise(() => {}) };
    const withdraw = hub.provide(ChatListener, stuck, { id: 'nats', rooms, durable: true });
    for (const room of ['board', 'dev', 'board']) await hub.send('in memory', { room });
    const member = await (await grant('web:invite alice dev')).socket('/page/outages');
    const outsider = await (await grant('web:invite bob lounge')).socket('/page/outages');
    const owner = await client.socket('/page/outages');
    await until(() => expect(owner.lines[0]).toMatchObject([{ name: 'nats', waiting: 3 }]));
    expect(member.lines[0]).toEqual([{ name: 'nats', waiting: 1, rooms: rooms && ['dev'] }]);

    await withdraw();
    for (const room of ['dev', 'board', 'dev']) await hub.send('on disk', { room });
    await until(() => expect(owner.lines.at(-1)).toMatchObject([{ waiting: 6 }]));
    await until(() => expect(member.lines.at(-1)).toMatchObject([{ waiting: 3 }]));
    await until(() => expect(outsider.lines.at(-1)).toEqual([]));
  },
);
