import { expect, test } from '@jest/globals';
import { MessageHolder, ProblemSource } from '@chat/api';
import journal from '@chat/journal';
import { describeWith, startNats, TcpProxy, tempDir } from '@chat/rig';
import { until } from '@chat/testkit';
import {
  isDown,
  isSent,
  join,
  numbered,
  outsider,
  plainNode,
  texts,
  watcherOf,
} from '../test/nats.fixture.js';
import { filesWith, leaves, reaches } from '../test/traces.fixture.js';

const talk = (messages) => texts(messages.filter(({ deletes }) => !deletes));
const entry = (...messages) =>
  JSON.stringify({
    v: 1,
    node: 'o',
    room: 'main',
    messages: messages.map((each) => ({ time: 1, sender: 'o', message: each.id, ...each })),
  });

describeWith(['nats-server'], 'a deletion', () => {
  test.each([[undefined], [['main', 'dev']]])(
    "takes the text off the server's disk, and a hub with rooms %j that was away gets the rest in order",
    async (rooms) => {
      const server = await startNats();
      await (await plainNode(server, 'away', { rooms })).close();
      const [a, b] = [await plainNode(server, 'a'), await plainNode(server, 'b')];
      await Promise.all([
        a.say('one'),
        a.say('SECRET', { id: 's' }),
        a.say('two'),
        a.say('SECRET too', { id: 't' }),
      ]);
      await a.say('elsewhere', { room: 'other' });
      await a.say('SECRET, edited', { replaces: 's' });
      await a.say('', { sender: 'SECRET admirer', reacts: { to: 's', emoji: '👍' } });
      await a.say('oops', { replyTo: 's', quote: { sender: 'a', text: 'SECRET' } });
      await Promise.all(numbered(300).map((text) => a.say(text)));
      await until(() => texts(b.heard).includes('299'));
      await a.close();
      await reaches('SECRET', server);
      await b.say('', {
        deletes: 's',
        sender: 'SECRET',
        origin: { protocol: 'irc', network: 'n', author: 'SECRET' },
      });
      await until(() => expect(filesWith('SECRET, edited', server.store)).toEqual([]));
      await b.say('', { deletes: 't' });
      await leaves('SECRET', server);
      await server.stop();
      await server.start();

      const [back, again] = [await plainNode(server, 'away', { rooms }), await plainNode(server, 'a')];
      await again.say('end');
      const expected = ['one', 'two', ...(rooms ? [] : ['elsewhere']), 'oops', ...numbered(300), 'end'];
      await until(() => expect(talk(back.heard)).toEqual(expected));
      expect(JSON.stringify(back.heard)).not.toContain('SECRET');
      expect([...back.warnings, ...again.warnings]).toEqual([]);
    },
  );

  test("of a hub's newest entry, and the stream's only one, is not taken for a loss", async () => {
    const server = await startNats();
    await (await plainNode(server, 'away')).close();
    const [a, b] = [await plainNode(server, 'a'), await plainNode(server, 'b')];
    await a.say('SECRET', { id: 's' });
    await a.close();
    await b.say('', { deletes: 's' });
    await leaves('SECRET', server);
    const nodes = [await plainNode(server, 'away'), await plainNode(server, 'a')];
    await b.say('end');
    for (const { heard } of nodes) await until(() => expect(talk(heard)).toEqual(['end']));
    expect(nodes.flatMap(({ warnings }) => warnings)).toEqual([]);
  });

  test('that nobody has carried out yet is honoured, and carried out, by a hub that comes back', async () => {
    const server = await startNats();
    await (await plainNode(server, 'away')).close();
    const far = await outsider(server);
    await far.publish('chat.main.o', entry({ id: 'before' }, { id: 's', message: 'SECRET' }));
    for (const text of numbered(300)) await far.say(text);
    await far.publish('chat.main.o', entry({ id: 'd', deletes: 's' }));
    const { heard } = await plainNode(server, 'away');
    await until(() => expect(talk(heard)).toEqual(['before', ...numbered(300)]));
    await leaves('SECRET', server);
  });

  test('by several hubs at once in one entry brings nothing back', async () => {
    const server = await startNats();
    await (await plainNode(server, 'away')).close();
    const nodes = [await plainNode(server, 'a'), await plainNode(server, 'b'), await plainNode(server, 'c')];
    const all = numbered(60).map((id, n) => ({ id, message: n % 4 < 3 ? 'SECRET' : id }));
    await (await outsider(server)).publish('chat.main.o', entry(...all));
    await Promise.all(all.map(({ id }, n) => nodes[n % 4]?.say('', { deletes: id })));
    await leaves('SECRET', server);
    const back = await plainNode(server, 'away');
    await until(() => expect(talk(back.heard)).toEqual(texts(all.filter((_, n) => n % 4 === 3))));
  });

  test('drops what waits to be published, and outlasts an outage and a restart', async () => {
    const server = await startNats();
    const [proxy, b] = [await TcpProxy.start(server.port), await plainNode(server, 'b')];
    const options = { bundles: { journal }, dataDir: tempDir() };
    const a = await join(proxy, 'a', {}, options);
    const published = await a.send('SECRET');
    await isSent(a);
    await b.close();
    await proxy.close();
    await isDown(a, /./);
    const waiting = await a.send('UNSENT');
    await a.send('kept', { replyTo: waiting.id, quote: { sender: 'me', text: 'UNSENT' } });
    await a.send('', { deletes: waiting.id });
    const { connection } = await outsider(server);
    const seen = [];
    connection.subscribe('chat.>', { callback: (_, message) => void seen.push(message.string()) });
    await connection.flush();
    await proxy.open();
    await until(() => seen.join().includes('kept'));
    expect(seen.join()).not.toContain('UNSENT');

    await proxy.close();
    await a.send('', { deletes: published.id });
    await a.stop();
    await reaches('SECRET', server);
    await join(server, 'a', {}, options);
    await leaves('SECRET', server);
  });

  test('that NATS forbids is shown, still crosses, and is carried out after a restart with the right', async () => {
    const login = { user: 'al', password: 'secret' };
    const allowing = (rule) =>
      `authorization { users: [{ user: al, password: secret, permissions: { publish: ${rule} } }] }`;
    const server = await startNats({ extra: allowing('{ deny: "$JS.API.STREAM.MSG.DELETE.>" }') });
    const options = { bundles: { journal }, dataDir: tempDir() };
    const holders = watcherOf(MessageHolder);
    const a = await join(server, 'a', login, { ...options, bundles: { journal, watcher: holders.bundle } });
    const { id } = await a.send('SECRET');
    await isSent(a);
    const deletion = await a.send('', { deletes: id });
    await isSent(a);
    const leftovers = await Promise.all(holders.all().map((each) => each.leftovers?.([deletion]) ?? []));
    expect(leftovers.flat()).toEqual([expect.stringMatching(/NATS may still have.*Permissions Violation/)]);
    expect(a.get(ProblemSource).problems()).toMatchObject([{ level: 'fault' }]);
    await a.stop();
    server.reload(allowing('">"'));
    await join(server, 'a', login, options);
    await leaves('SECRET', server);
  });
});
