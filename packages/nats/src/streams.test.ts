import { expect, test } from '@jest/globals';
import { describeWith, startNats } from '@chat/rig';
import { until } from '@chat/testkit';
import { nanos } from '@nats-io/transport-node';
import {
  isDown,
  isUp,
  join,
  linkOf,
  numbered,
  outsider,
  plainNode,
  startNode,
  texts,
} from '../test/nats.fixture.js';

describeWith(['nats-server'], 'the stream', () => {
  test('is created when missing, with bounded retention, and is then left as it is', async () => {
    const server = await startNats();
    const far = await outsider(server);
    await join(server, 'a', { maxDays: 2, maxMegabytes: 3 });
    const { config } = await far.streams.info('chat');
    expect(config).toMatchObject({ max_age: nanos(2 * 86_400_000), max_bytes: 3 * 2 ** 20, storage: 'file' });
    const b = await join(server, 'b', { maxDays: 9, replicas: 3 });
    expect((await far.streams.info('chat')).config).toEqual(config);
    expect(b.warnings()).toEqual(['replicas is 3, but the stream chat exists with 1 and is left as it is.']);
  });

  test.each([{ subjects: ['orders.>'] }, { subjects: ['chat.>'], retention: 'interest' as const }])(
    'is refused with advice if it has %j',
    async (config) => {
      const server = await startNats();
      await (await outsider(server)).streams.add({ name: 'chat', ...config });
      await isDown(await startNode(server, 'a'), /needs the subject chat\.\*\.\* and the retention "limits"/);
    },
  );

  test('that the server cannot create is reported with the keys to check', async () => {
    await isDown(
      await startNode(await startNats(), 'a', { replicas: 3 }),
      /cannot be created \(replicas.*check/,
    );
  });

  test('of another name is another network', async () => {
    const server = await startNats();
    const [a, b] = [await plainNode(server, 'a'), await plainNode(server, 'b', { stream: 'lab' })];
    const c = await plainNode(server, 'a', { stream: 'lab' });
    await a.say('for chat');
    await c.say('for lab');
    await until(() => expect(texts(b.heard)).toEqual(['for lab']));
  });

  test('that is full keeps messages waiting until it has room', async () => {
    const server = await startNats();
    const far = await outsider(server);
    await far.streams.add({ name: 'chat', subjects: ['chat.>'], max_msgs: 1, discard: 'new' });
    await far.say('filler');
    const a = await join(server, 'a');
    await a.send('patient');
    await isDown(a, /maximum messages exceeded/);
    await far.streams.update('chat', { max_msgs: 10 });
    await until(async () => expect(texts(await far.stored('a'))).toEqual(['patient']));
  });

  test.each([[undefined], [['main']], [['main', 'dev']]])(
    'tells a node with rooms %j what it dropped meanwhile',
    async (rooms) => {
      const server = await startNats();
      const far = await outsider(server);
      await far.streams.add({ name: 'chat', subjects: ['chat.>'], max_msgs: 3 });
      const hub = await join(server, 'a', { rooms });
      const inbox = hub.listen();
      await hub.bundles.stop('nats');
      for (const text of numbered(10)) await far.say(text);
      await hub.bundles.start('nats');
      const line =
        'Messages from other hubs may be missing here: NATS dropped 7 entries before this hub had read them.';
      await until(() =>
        expect(texts(inbox.filter(({ room }) => room === 'main'))).toEqual([line, '7', '8', '9']),
      );
      expect(linkOf(hub).dropped).toBe(7);
      expect(hub.warnings()).toEqual([
        expect.stringContaining('dropped 7 entries that this hub had not read'),
      ]);
      await until(async () => expect(await hub.run('nodes')).toContain('7 dropped unread'));
    },
  );

  test.each([[undefined], [['main']]])(
    'with a limit for each subject tells a node with rooms %j of the holes',
    async (rooms) => {
      const server = await startNats();
      const far = await outsider(server);
      await far.streams.add({ name: 'chat', subjects: ['chat.>'], max_msgs_per_subject: 2 });
      await far.say('the oldest stays', 'dev');
      await (await plainNode(server, 'a', { rooms })).close();
      for (const text of numbered(5)) await far.say(text);
      const back = await plainNode(server, 'a', { rooms });
      await until(() => expect(texts(back.heard)).toEqual(['3', '4']));
      expect(back.warnings).toEqual([expect.stringContaining('dropped 3 entries')]);
    },
  );

  test('tells a node that is connected but too slow what it dropped', async () => {
    const server = await startNats();
    const far = await outsider(server);
    await far.streams.add({ name: 'chat', subjects: ['chat.>'], max_msgs: 150 });
    let open = () => {};
    const gate = new Promise<void>((resolve) => (open = resolve));
    const slow = await plainNode(server, 'slow', { accept: () => gate });
    for (const text of numbered(400)) await far.say(text);
    open();
    await until(() => slow.heard.at(-1)?.message === '399');
    expect(slow.heard.length).toBeLessThan(400);
    expect(slow.warnings).toEqual([expect.stringContaining(`dropped ${400 - slow.heard.length} entries`)]);
  });

  test('may drop the entries of other rooms without alarming a node in a quiet one', async () => {
    const server = await startNats();
    const far = await outsider(server);
    const hub = await join(server, 'a', { rooms: ['quiet'] });
    for (const text of numbered(5)) await far.say(text);
    await until(async () => {
      const record = await far.streams.getMessage('chat_nodes', { last_by_subj: 'chat_nodes.a' });
      expect(record?.string()).toContain('"sequence":5');
    });
    await hub.bundles.stop('nats');
    await far.streams.purge('chat');
    await hub.bundles.start('nats');
    await isUp(hub);
    expect(hub.warnings()).toEqual([]);
  });

  test('that was replaced is read from its start, with a warning', async () => {
    const server = await startNats();
    const far = await outsider(server);
    const b = await plainNode(server, 'b');
    await far.say('old');
    await until(() => b.heard.length === 1);
    await b.close();
    await far.streams.delete('chat');
    const a = await plainNode(server, 'a');
    for (const text of numbered(3)) await a.say(text);
    const back = await plainNode(server, 'b');
    await until(() => expect(texts(back.heard)).toEqual(numbered(3)));
    expect(back.warnings).toEqual([expect.stringContaining('The stream chat was replaced')]);
  });

  test('that is deleted under running hubs is made again', async () => {
    const server = await startNats();
    const [a, b] = [await plainNode(server, 'a'), await plainNode(server, 'b')];
    await (await outsider(server)).streams.delete('chat');
    await a.say('anew');
    await until(() => expect(texts(b.heard)).toEqual(['anew']));
  });
});
