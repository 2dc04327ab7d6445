import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { ChatListener, Command, createHealth, EndpointHealth, ProblemSource } from '@chat/api';
import journal from '@chat/journal';
import { freePort, tempDir } from '@chat/rig';
import { until } from '@chat/testkit';
import { Client, startWeb, TOKEN } from '../../test/client.fixture.js';

const GAME = 'the-token-of-a-game';

test('every route of the OpenAPI document answers each kind of token as it should', async () => {
  const { hub, port, client, grant } = await startWeb({
    clients: { game: { token: GAME, rooms: ['main'] } },
  });
  const revoked = await grant('web:invite gone');
  await hub.run('web:revoke gone');
  const known = {
    owner: client,
    named: client.named('script'),
    client: new Client(port, GAME),
    member: await grant('web:invite alice'),
    hook: await grant('web:hook ci main'),
  };
  const wrong = [null, 'wrong', `${TOKEN}x`, TOKEN.slice(0, -1), 'wrong:name', ':name', revoked.token];
  const owners = ['owner', 'named'];
  const readers = [...owners, 'client', 'member'];
  /** Who is let in, and what they get. */
  const routes: Record<string, [string[] | 'all', number]> = {
    'get /api/health': ['all', 200],
    'get /files/{id}/{name}': ['all', 404],
    'head /files/{id}/{name}': ['all', 404],
    'post /api/message': [[...readers, 'hook'], 200],
    'post /api/hook/{token}': [['hook'], 200],
    'get /api/message/{id}': [readers, 200],
    'patch /api/message/{id}': [readers, 200],
    'put /api/message/{id}/reactions/{emoji}': [readers, 200],
    'delete /api/message/{id}/reactions/{emoji}': [readers, 200],
    'delete /api/message/{id}': [readers, 200],
    'get /api/messages': [readers, 200],
    'get /api/history': [readers, 200],
    'post /api/unread': [readers, 400],
    'get /api/rooms': [readers, 200],
    'get /api/members': [readers, 200],
    'post /api/moderation/{order}': [owners, 400],
    'get /api/moderation/ignored': [owners, 503],
    'get /api/trace': [owners, 400],
    'get /api/me': [readers, 200],
    'get /api/stream': [readers, 200],
    'get /api/websocket': [readers, 400],
    'get /api/status': [owners, 200],
    'get /metrics': [owners, 200],
  };
  const { paths } = (await new Client(port, null).ask('/api/openapi.json')).body;
  const documented = Object.entries<object>(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method} ${path}`),
  );
  expect(documented.sort()).toEqual(Object.keys(routes).sort());

  const strangers = wrong.map((token) => ['stranger', new Client(port, token)] as const);
  for (const [kind, caller] of [...Object.entries(known), ...strangers]) {
    const refusal = kind === 'stranger' ? 401 : 403;
    const { id = 'none' } = (await caller.post({ text: 'mine' })).body;
    for (const [route, [allowed, status]] of Object.entries(routes)) {
      const [method, path] = route.split(' ');
      const url = path
        .replace('{id}', id)
        .replace('{name}', 'a')
        .replace('{emoji}', ':tada:')
        .replace('{order}', 'ignore')
        .replace('{token}', String(caller.token));
      const body = method.startsWith('p') ? '{"text": "x"}' : undefined;
      const { statusCode } = await caller.open(url, { method, body });
      expect([kind, route, statusCode]).toEqual([
        kind,
        route,
        allowed === 'all' || allowed.includes(kind) ? status : refusal,
      ]);
    }
    for (const [path, allowed] of [
      ['/api/websocket', readers],
      ['/page/outages', readers],
      ['/page/system', owners],
    ] as const) {
      const outcome = await caller.socket(path).then(
        () => 'open',
        ({ message }) => message.slice(-3),
      );
      expect([kind, path, outcome]).toEqual([kind, path, allowed.includes(kind) ? 'open' : String(refusal)]);
    }
  }
});

describe('a member', () => {
  test.each([
    ['a journal', { journal }],
    ['none', {}],
  ])('sees only their rooms on every route, with %s', async (_, bundles) => {
    const { hub, grant } = await startWeb({}, { bundles });
    const alice = await grant('web:invite alice dev "tea room"');
    const first = await hub.send('plan one', { room: 'dev' });
    const secret = await hub.send('plan secret', { room: 'board' });
    const readers = [
      await alice.stream(`?after=${first.id}`),
      await alice.socket(`/api/websocket?after=${first.id}&full=true`),
    ];
    await hub.send('plan secret too');
    await hub.send('plan two', { room: 'tea room' });
    for (const reader of readers) expect(await reader.upTo('plan two')).toEqual(['plan two']);
    for (const path of ['history', 'history?search=plan', 'history?full=true', 'messages']) {
      expect(await alice.texts(`/api/${path}`)).toEqual(['plan one', 'plan two']);
    }
    expect((await alice.ask('/api/rooms')).body).toEqual(['dev', 'tea room']);
    const attempts = [
      alice.ask(`/api/message/${secret.id}`),
      alice.edit(secret.id, 'x'),
      alice.delete(secret.id),
    ];
    for (const answer of attempts) expect((await answer).status).toBe(404);
    for (const path of ['history', 'stream'])
      expect((await alice.ask(`/api/${path}?gateway=board`)).status).toBe(403);
    await expect(alice.socket('/api/websocket?gateway=board')).rejects.toThrow('403');
  });

  test('is not told the ids by which networks know people, which the owner and clients are', async () => {
    const { hub, client, port, grant } = await startWeb({ clients: { game: { token: GAME } } });
    const alice = await grant('web:invite alice');
    const readers = [await alice.stream(), await alice.socket('/api/websocket?full=true')];
    const { id } = await hub.send('', {
      origin: { protocol: 'irc', network: 'libera', author: 'cy@home.test' },
      formatted: {
        text: 'hi bo',
        spans: [{ type: 'mention', start: 3, end: 5, network: 'libera', author: 'bo@home.test' }],
      },
    });
    for (const reader of readers) await reader.upTo('hi bo');
    const paths = ['messages', 'history', 'history?current=true', `message/${id}`];
    const answers = [
      ...(await Promise.all(paths.map((path) => alice.ask(`/api/${path}`)))),
      await alice.ask(`/api/message/${id}/reactions/:tada:`, { method: 'PUT' }),
    ];
    for (const seen of [...readers.map(({ lines }) => lines), ...answers.map(({ body }) => body)]) {
      expect(JSON.stringify(seen)).toContain('hi bo');
      expect(JSON.stringify(seen)).not.toContain('home.test');
    }
    for (const caller of [client, new Client(port, GAME)]) {
      expect((await caller.ask(`/api/message/${id}`)).body).toMatchObject({
        userid: 'cy@home.test',
        formatted: { spans: [{ author: 'bo@home.test' }] },
      });
    }
  });

  test('writes only in their rooms, under their name, and cannot quote another room', async () => {
    const { hub, grant } = await startWeb();
    const alice = await grant('web:invite alice dev');
    const secret = await hub.send('secret', { room: 'board' });
    const inbox = hub.listen();
    const claims = { username: 'boss', userid: 'boss', event: 'join_leave', parent_id: secret.id };
    await alice.named('boss').post({ text: 'one', ...claims });
    expect((await alice.post({ text: 'no', gateway: 'board' })).body.code).toBe('FORBIDDEN');
    expect((await alice.ask('/api/message?gateway=board', { body: '{"text":"no"}' })).status).toBe(403);
    const socket = await alice.socket();
    socket.say({ text: 'no', gateway: 'board' });
    socket.say({ text: 'two', ...claims });
    await until(() => inbox.length === 2);
    const origin = { protocol: 'web', network: 'web', author: 'alice' };
    expect(inbox).toMatchObject(
      ['one', 'two'].map((message) => ({ message, sender: 'alice', room: 'dev', kind: 'text', origin })),
    );
    expect(inbox.map(({ replyTo }) => replyTo)).toEqual([undefined, undefined]);
  });

  test('learns which networks of their rooms are away, but not why', async () => {
    const { hub, grant } = await startWeb();
    for (const room of ['dev', 'board']) {
      const [id, health] = [`irc://irc.test:6667/#${room}`, createHealth()];
      health.set('down', 'the password is wrong');
      hub.provide(EndpointHealth, health, { id });
      hub.provide(
        ChatListener,
        { onMessage: () => new Promise(() => {}) },
        { id, rooms: [room], catchUp: { maxAgeMs: 1e6, maxCount: 9 } },
      );
      await hub.send('waits', { room });
    }
    const { lines } = await (await grant('web:invite alice dev')).socket('/page/outages');
    expect(lines[0]).toEqual([{ name: 'irc #dev', rooms: ['dev'], waiting: 1 }]);
  });

  test('does not use up the rate of others at the same address', async () => {
    const { client, grant } = await startWeb({ requestsPerMinute: 1 });
    const alice = await grant('web:invite alice');
    const statuses = [];
    for (const each of [alice, alice, client, client.named('x')])
      statuses.push((await each.ask('/api/me')).status);
    expect(statuses).toEqual([200, 429, 200, 429]);
  });
});

describe('the commands', () => {
  test('web:revoke ends open streams at once, and only theirs', async () => {
    const { hub, grant } = await startWeb();
    const [alice, bob] = [await grant('web:invite alice'), await grant('web:invite bob *')];
    const [ended, other] = [[await alice.stream(), await alice.socket()], await bob.stream()];
    expect(await hub.run('web:revoke Alice')).toBe('The member alice has no access any more.');
    await hub.send('after', { room: 'any' });
    await other.upTo('after');
    await until(() => ended.every(({ isOpen }) => !isOpen));
    expect(ended.flatMap(({ texts }) => texts)).toEqual([]);
  });

  test('show a secret once, and keep only its hash across a restart', async () => {
    const dataDir = tempDir();
    const first = await startWeb({ publicUrl: 'https://chat.test/hub' }, { dataDir });
    expect(await first.hub.run('web:hook ci builds')).toMatch(
      /^https:\/\/chat.test\/hub\/api\/hook\/[\w-]{32}\n/,
    );
    const [{ token }, gone] = [
      await first.grant('web:invite alice dev ops'),
      await first.grant('web:invite gone'),
    ];
    await first.hub.run('web:revoke gone');
    await first.hub.stop();
    const { hub, port } = await startWeb({}, { dataDir });
    const listing = await hub.run('web:access');
    expect(listing).toMatch(/^ci {5}hook {4}since \S+ {2}builds\nalice {2}member {2}since \S+ {2}dev, ops$/);
    const file = join(dataDir, 'web-access.json');
    expect(JSON.stringify([listing, first.hub.log, readFileSync(file, 'utf8')])).not.toContain(token);
    expect(statSync(file).mode & 0o077).toBe(0);
    expect((await new Client(port, token).ask('/api/me')).body).toMatchObject({
      role: 'member',
      name: 'alice',
    });
    expect((await new Client(port, gone.token).ask('/api/me')).status).toBe(401);
  });

  test('say what is wrong with their arguments', async () => {
    const { hub } = await startWeb();
    await hub.run('web:invite alice');
    for (const [line, problem] of [
      ['web:invite', 'Usage: web:invite NAME'],
      ['web:invite a:b', 'A name has'],
      ['web:hook ci', 'Usage: web:hook NAME ROOM'],
      ['web:hook ci *', 'A hook posts to one room'],
      ['web:invite bo "tea room', 'A quote is not closed'],
      ['web:hook ALICE main', 'first: web:revoke alice'],
      ['web:revoke bob', 'no member or hook bob'],
    ]) {
      await expect(hub.run(line)).rejects.toThrow(problem);
    }
  });

  test.each([
    ['dev, main', ['dev', 'main']],
    ['dev,main', ['dev', 'main']],
    [`'my room' “a, b” joe's`, ['my room', 'a, b', "joe's"]],
  ])('take the rooms %s as they are meant', async (typed, rooms) => {
    const { grant } = await startWeb();
    expect((await (await grant(`web:invite dave ${typed}`)).ask('/api/me')).body.rooms).toEqual(rooms);
  });

  test("keep a room together that the system's shell has unquoted, and warn of one that is new", async () => {
    const { hub } = await startWeb();
    await hub.send('hello', { room: 'design' });
    const lines: string[] = [];
    const caller = { room: 'main', cwd: '/', words: ['jo', 'my room,', 'design'] };
    const invite = hub.all(Command).find(({ name }) => name === 'invite');
    await invite.run('jo my room, design', (line) => lines.push(line), caller);
    expect(lines.slice(1)).toEqual([
      expect.stringContaining('into my room, design.'),
      'Warning: the room "my room" is new, and no channel is in it.',
    ]);
    expect(await hub.run('web:hook ci desing')).toMatch(/"desing" is new.*Did you mean "design"/);
  });

  test('report a damaged file and leave it as it is, and let members in as soon as it is restored', async () => {
    const dataDir = tempDir();
    const file = join(dataDir, 'web-access.json');
    const first = await startWeb({}, { dataDir });
    const { token } = await first.grant('web:invite alice');
    await first.hub.stop();
    const whole = readFileSync(file, 'utf8');
    writeFileSync(file, '[{"role"');
    const { hub, client, port } = await startWeb({}, { dataDir });
    const text = expect.stringContaining(`Cannot read ${file}`);
    expect(hub.get(ProblemSource).problems()).toEqual([{ subject: 'web-access.json', text, level: 'fault' }]);
    await expect(hub.run('web:invite bob')).rejects.toThrow('Restore or delete it');
    expect(readFileSync(file, 'utf8')).toBe('[{"role"');
    expect((await client.ask('/api/me')).status).toBe(200);
    const { status, body } = await new Client(port, token).ask('/api/me');
    expect([status, body.message]).toEqual([503, expect.not.stringContaining(dataDir)]);
    writeFileSync(file, `\ufeff${whole}`);
    await until(async () => (await new Client(port, token).ask('/api/me')).status === 200);
    expect(hub.get(ProblemSource).problems()).toEqual([]);
  });
});

describe('a client of the settings', () => {
  test('has its own port and token, keeps to its rooms, and does not hear itself', async () => {
    const port = await freePort();
    const { hub } = await startWeb({
      clients: { game: { token: GAME, port, rooms: ['mc'], label: 'Minecraft' } },
    });
    const inbox = hub.listen();
    const game = new Client(port, GAME);
    const stream = await game.stream();
    await game.post({ text: 'mine', username: 'steve', gateway: 'mc' }, { host: 'bridge:4242' });
    await hub.send('elsewhere');
    await hub.send('theirs', { room: 'mc' });
    expect(await stream.upTo('theirs')).toEqual(['theirs']);
    expect(inbox[0]).toMatchObject({ sender: 'steve', origin: { protocol: 'api', network: 'Minecraft' } });
    expect((await game.post({ text: 'x', gateway: 'main' })).status).toBe(403);
    expect((await new Client(port, TOKEN).ask('/api/history')).status).toBe(401);
  });

  test('needs no token on its own port if it has none, and gets nothing without one elsewhere', async () => {
    const own = await freePort();
    const { port } = await startWeb({ clients: { game: { port: own } } });
    expect((await new Client(own, null).post({ text: 'x' })).body.account).toBe('api.game');
    expect((await new Client(own, null).post({ text: 'x' }, { host: 'other.example' })).status).toBe(403);
    expect((await new Client(own, null).ask('/metrics')).status).toBe(403);
    expect((await new Client(port, null).post({ text: 'x' })).status).toBe(401);
  });

  test.each([
    [{ game: {} }, 'needs a token or a port'],
    [{ game: { token: TOKEN } }, 'must differ from other tokens'],
    [{ a: { port: 1 }, b: { port: 1 } }, 'must differ from the other ports'],
    [{ page: { token: GAME } }, 'not "page"'],
  ])('is refused as %j', async (clients, problem) => {
    const { hub } = await startWeb({ clients });
    expect(hub.components.diagnose('web')).toContain(problem);
  });
});

test('one member cannot take all streams from the others', async () => {
  const { grant } = await startWeb({ maxStreams: 41 });
  const [ann, bob] = [await grant('web:invite ann'), await grant('web:invite bob')];
  const [first] = await Promise.all(Array.from({ length: 40 }, () => ann.stream()));
  expect((await ann.open('/api/stream')).statusCode).toBe(429);
  expect((await bob.stream()).events).toEqual(['api_connected']);
  first.close();
  await until(async () => expect((await ann.open('/api/stream')).statusCode).toBe(200));
});
