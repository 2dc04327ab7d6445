import { expect, test } from '@jest/globals';
import { ChatFilter, ChatListener, type ChatMessage, defineComponent, ProblemSource } from '@chat/api';
import journal from '@chat/journal';
import { describeWith, startNats, TcpProxy, tempDir } from '@chat/rig';
import { until } from '@chat/testkit';
import { nanos } from '@nats-io/transport-node';
import {
  at,
  isDown,
  isSent,
  isUp,
  join,
  linkOf,
  numbered,
  outsider,
  plainNode,
  startNode,
  texts,
} from '../test/nats.fixture.js';

describeWith(['nats-server'], 'delivery across NATS', () => {
  test('a message keeps its id, time and kind, and is not passed on again', async () => {
    const server = await startNats();
    const [a, b] = [await join(server, 'a'), await join(server, 'b')];
    const [atA, atB] = [a.listen(), b.listen()];
    const sent = await a.send('waves', { kind: 'action', room: 'dev', time: 1_000 });
    await until(() => expect(atB).toEqual([{ ...sent, senderId: 'nats:chat' }]));
    await b.send('back');
    await until(() => expect(texts(atA)).toEqual(['waves', 'back']));
    expect(texts(await (await outsider(server)).stored('b'))).toEqual(['back']);
  });

  test('the order of an origin holds across rooms, while hubs publish at the same time', async () => {
    const server = await startNats();
    const nodes = { a: await plainNode(server, 'a'), b: await plainNode(server, 'b') };
    const c = await plainNode(server, 'c');
    const said = Object.entries(nodes).flatMap(([name, { say }]) =>
      numbered(1_000, name).map((text, n) => say(text, { room: `room${n % 7 < 3 ? 0 : n % 7}` })),
    );
    await Promise.all(said);
    await until(() => c.heard.length >= 2_000);
    for (const name of Object.keys(nodes)) {
      expect(texts(c.heard.filter(({ sender }) => sender === name))).toEqual(numbered(1_000, name));
    }
    expect([...nodes.a.warnings, ...nodes.b.warnings]).toEqual([]);
  });

  test('an entry that the server does not store is not overtaken by those that were sent with it', async () => {
    const server = await startNats();
    const far = await outsider(server);
    const config = { discard: 'new', discard_new_per_subject: true } as const;
    await far.streams.add({ name: 'chat', ...config, subjects: ['chat.>'], max_msgs_per_subject: 1 });
    const a = await plainNode(server, 'a');
    const said = numbered(30).map((text, n) => a.say(text, { room: `room${n === 20 ? 0 : n}` }));
    await until(() => a.warnings.length > 0);
    expect(texts(await far.stored('a'))).toEqual(numbered(20));
    await far.streams.update('chat', { max_msgs_per_subject: 10 });
    await Promise.all(said);
    expect(texts(await far.stored('a'))).toEqual(numbered(30));
  });

  test('a node that was away catches up, and a new one starts at the present', async () => {
    const server = await startNats();
    const [a, b] = [await plainNode(server, 'a'), await plainNode(server, 'b')];
    await a.say('before');
    await until(() => b.heard.length === 1);
    await b.close();
    for (const text of numbered(250)) await a.say(text);
    const [back, fresh] = [await plainNode(server, 'b'), await plainNode(server, 'c')];
    await a.say('after');
    await until(() => expect(texts(back.heard)).toEqual([...numbered(250), 'after']));
    await until(() => expect(texts(fresh.heard)).toEqual(['after']));
  });

  test('a listener that is slow to start still hears what its hub had missed', async () => {
    const server = await startNats();
    const far = await outsider(server);
    await (await plainNode(server, 'a')).close();
    await far.say('missed');
    const proxy = await TcpProxy.start(server.port);
    const heard: ChatMessage[] = [];
    const slow = defineComponent({
      name: 'slow',
      provides: [ChatListener],
      async activate(_, { provide }) {
        await until(() => proxy.connections > 0);
        await far.say('later');
        provide(ChatListener, { onMessage: (message) => void heard.push(message) }, { id: 'slow' });
      },
    });
    await startNode(proxy, 'a', {}, { bundles: { slow: { components: [slow] } } });
    await until(() => expect(texts(heard)).toEqual(['missed', 'later']));
  });

  test('connections that are cut again and again lose, repeat and reorder nothing', async () => {
    const server = await startNats();
    // So short that the server recognises no repeat.
    const stream = { name: 'chat', subjects: ['chat.>'], duplicate_window: nanos(100) };
    await (await outsider(server)).streams.add(stream);
    const proxy = await TcpProxy.start(server.port);
    const a = await plainNode(proxy, 'a');
    const accept = ({ message }: { message: string }) => Number(message) % 700 === 350 && proxy.cut();
    const b = await plainNode(proxy, 'b', { accept });
    await Promise.all(numbered(2_000).map((text, n) => a.say(text, { room: `room${n % 3 && 1}` })));
    await until(() => expect(texts(b.heard)).toEqual(numbered(2_000)));
    expect(a.warnings).not.toEqual([]);
  });

  test("an entry whose confirmation was lost is stored once, also after the server's duplicate window", async () => {
    const server = await startNats();
    const far = await outsider(server);
    await far.streams.add({ name: 'chat', subjects: ['chat.>'], duplicate_window: nanos(100) });
    const dataDir = tempDir();
    const proxy = await TcpProxy.start(server.port);
    const first = await join(proxy, 'a', {}, { bundles: { journal }, dataDir });
    await proxy.close();
    const { id, time } = await first.send('once');
    await first.send('next');
    await first.stop();
    // What the hub would have left in the stream, had it died between its publish and the answer.
    const messages = [{ id, time, sender: 'tester', message: 'once' }];
    await far.publish('chat.main.a', JSON.stringify({ v: 1, node: 'a', room: 'main', messages }));
    const second = await join(server, 'a', {}, { bundles: { journal }, dataDir });
    await until(() => expect(linkOf(second)).toMatchObject({ delivered: 2, waiting: 0 }));
    expect(texts(await far.stored('a'))).toEqual(['once', 'next']);
  });

  test('while NATS is away local chat goes on, and the backlog outlasts a restart and a new server list', async () => {
    const server = await startNats();
    const dataDir = tempDir();
    const b = await plainNode(server, 'b');
    const a = await join(server, 'a', {}, { bundles: { journal }, dataDir });
    const local = a.listen();
    await server.stop('SIGTERM');
    await isDown(a, /./);
    await Promise.all(numbered(500).map((text) => a.send(text)));
    expect(texts(local)).toEqual(numbered(500));
    await a.stop();
    await server.start();
    const servers = at(await TcpProxy.start(server.port), server);
    await startNode(server, 'a', { servers }, { bundles: { journal }, dataDir });
    await until(() => expect(texts(b.heard)).toEqual(numbered(500)));
    expect(b.warnings.join()).not.toContain('replaced');
  });

  test('a connection that falls silent is replaced', async () => {
    const server = await startNats();
    const proxy = await TcpProxy.start(server.port);
    const [a, b] = [await plainNode(server, 'a'), await plainNode(proxy, 'b')];
    proxy.silence();
    await a.say('still there?');
    await until(() => expect(texts(b.heard)).toEqual(['still there?']));
  });

  test('a message that is not accepted stays in the stream, for this run and the next', async () => {
    const server = await startNats();
    const a = await plainNode(server, 'a');
    let tries = 0;
    const accept = () => Promise.reject(new Error(`disk full ${++tries}`));
    const b = await plainNode(server, 'b', { accept });
    await a.say('keep me');
    await until(() => tries >= 2);
    expect(b.warnings[0]).toContain('a message was not accepted (disk full 1)');
    await b.close();
    const back = await plainNode(server, 'b');
    await until(() => expect(texts(back.heard)).toEqual(['keep me']));
  });

  test('a message is not acknowledged while its acceptance is pending', async () => {
    const server = await startNats();
    const a = await plainNode(server, 'a');
    let isPending = false;
    const b = await plainNode(server, 'b', { accept: () => new Promise(() => (isPending = true)) });
    await a.say('slow');
    await until(() => isPending);
    await b.close();
    const back = await plainNode(server, 'b');
    await until(() => expect(texts(back.heard)).toEqual(['slow']));
  });

  test('invalid entries are set aside and counted, with one warning, and block nothing', async () => {
    const server = await startNats();
    const hub = await join(server, 'a');
    const inbox = hub.listen();
    const far = await outsider(server);
    for (const data of ['not json', '{"v":2}', '']) await far.publish('chat.main.outsider', data);
    await far.say('fine');
    await until(() => expect(texts(inbox)).toEqual(['fine']));
    expect(hub.warnings()).toEqual([
      expect.stringContaining('Entry 1 of the stream (chat.main.outsider) is set aside: it is not JSON'),
    ]);
    await until(async () => expect(await hub.run('nodes')).toContain('3 set aside'));
  });

  test('one invalid message is set aside and counted, and the other 199 of its entry pass', async () => {
    const server = await startNats();
    const hub = await join(server, 'a');
    const inbox = hub.listen();
    const messages = numbered(200).map((id) => ({ id, time: 1, sender: id === '7' ? '' : 'o', message: id }));
    await (
      await outsider(server)
    ).publish('chat.main.o', JSON.stringify({ v: 1, node: 'o', room: 'main', messages }));
    await until(() => expect(texts(inbox)).toEqual(numbered(200).toSpliced(7, 1)));
    await until(async () => expect(await hub.run('nodes')).toContain('1 set aside'));
    expect(hub.warnings()).toEqual([
      expect.stringContaining(
        'Message 8 in entry 1 of the stream (chat.main.o) is set aside: sender must be text',
      ),
    ]);
    expect(linkOf(hub).dropped).toBe(1);
  });

  test('a message that the server can never take is refused, and the next goes through', async () => {
    const server = await startNats({ extra: 'max_payload: 2048' });
    const [a, b] = [await join(server, 'a'), await plainNode(server, 'b')];
    await Promise.all(['x'.repeat(3_000), ...numbered(100)].map((text) => a.send(text)));
    await until(() => expect(texts(b.heard)).toEqual(numbered(100)));
    await isSent(a);
    expect(linkOf(a)).toMatchObject({ refused: 1, lastRefusal: expect.stringContaining('max_payload') });
  });

  test('the plain function bounds its queue, and rejects what waits when it closes', async () => {
    const server = await startNats();
    const a = await plainNode(server, 'a');
    await server.stop();
    const waiting = Promise.allSettled(numbered(10_000).map((text) => a.say(text)));
    await expect(a.say('one more')).rejects.toMatchObject({ code: 'BUSY' });
    await a.close();
    const codes = (await waiting).map((outcome) => outcome.status === 'rejected' && outcome.reason.code);
    expect(new Set(codes)).toEqual(new Set(['CLOSED']));
  });
});

describeWith(['nats-server'], 'rooms across NATS', () => {
  test('a limited hub is sent only its rooms, whatever their names, and shares only those', async () => {
    const server = await startNats();
    const rooms = ['*', 'a.b >', '日'.repeat(85)];
    const [all, some] = [await plainNode(server, 'all'), await join(server, 'some', { rooms })];
    const inbox = some.listen();
    for (const room of ['main', 'a', '%2A', ...rooms]) await all.say(room, { room });
    await until(() => expect(inbox.map(({ room }) => room).sort()).toEqual([...rooms].sort()));
    const consumers = await (await outsider(server)).consumers.list('chat').next();
    const own = consumers.filter(({ name }) => name.startsWith('some-'));
    expect(own.reduce((sum, { delivered }) => sum + delivered.consumer_seq, 0)).toBe(3);
    await some.send('private');
    await some.send('shared', { room: '*' });
    await until(() => expect(texts(all.heard)).toEqual(['shared']));
  });

  test('only a room that NATS denies waits, also across a restart, and follows once it is allowed, without what is withheld', async () => {
    const login = { user: 'al', password: 'secret' };
    const allowing = (rule) => `no_auth_user: all
      authorization { users: [{ user: all }, { user: al, password: secret, permissions: { publish: ${rule} } }] }`;
    const server = await startNats({ extra: allowing('{ deny: "chat.locked.*" }') });
    const options = { bundles: { journal }, dataDir: tempDir() };
    const [a, b] = [await join(server, 'a', login, options), await plainNode(server, 'b')];
    await Promise.all(numbered(600).map((text, n) => a.send(text, { room: n % 2 ? 'locked' : 'main' })));
    const every = (odd) => numbered(600).filter((_, n) => n % 2 === odd);
    await until(() => expect(texts(b.heard)).toEqual(every(0)));
    await isSent(a);
    await a.stop();
    const back = await join(server, 'a', login, options);
    const problems = () => back.get(ProblemSource).problems();
    await until(() =>
      expect(problems()).toMatchObject([
        { level: 'fault', text: expect.stringMatching(/publish to chat\.locked\.a\..* wait: 300/) },
      ]),
    );
    const plain = await plainNode(server, 'c', login);
    await expect(plain.say('no journal', { room: 'locked' })).rejects.toMatchObject({ code: 'NATS_DENIED' });
    await back.send('spam', { room: 'locked', sender: 'troll' });
    await isSent(back);
    const withholds = ({ sender }) => (sender === 'troll' ? 'its author is ignored' : undefined);
    back.provide(ChatFilter, { apply: (message) => message, withholds });
    server.reload(allowing('">"'));
    await back.send('last', { room: 'locked' });
    await until(() => expect(texts(b.heard)).toEqual([...every(0), ...every(1), 'last']));
    await until(() => expect(problems()).toEqual([]));
  });

  test('a change of rooms loses nothing that waited', async () => {
    const server = await startNats();
    const [a, b] = [await plainNode(server, 'a'), await join(server, 'b')];
    const inbox = b.listen();
    await b.configure('nats', undefined);
    await a.say('waited');
    await b.configure('nats', { servers: at(server), node: 'b', rooms: ['main', 'dev'] });
    await isUp(b);
    await until(() => expect(texts(inbox)).toEqual(['waited']));
  });
});
