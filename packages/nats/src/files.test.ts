import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import { ChatBroker, ChatFiles } from '@chat/api';
import files from '@chat/files';
import journal from '@chat/journal';
import { describeWith, startNats, TcpProxy, tempDir } from '@chat/rig';
import { until } from '@chat/testkit';
import { Objm } from '@nats-io/obj';
import { isSent, join, numbered, outsider, plainNode, texts } from '../test/nats.fixture.js';
import { filesWith, leaves, reaches } from '../test/traces.fixture.js';

const withFiles = () => ({ bundles: { journal, files }, dataDir: tempDir() });
const bytesOf = (marker: string, size = 300_000) => Buffer.alloc(size, marker);
const save = (hub, id: string, bytes: Buffer) =>
  hub.get(ChatFiles).save({ name: 'cat.png', type: 'image/png', content: Readable.from([bytes]) }, [id]);
const read = async (hub, { id }) => buffer((await hub.get(ChatFiles).open(id)).content);

/** Makes a method of a hub's file store wait until the result is called. */
function stall(hub, method: 'open' | 'save') {
  const store = hub.get(ChatFiles);
  const real = store[method].bind(store);
  let go;
  const gate = new Promise((resolve) => (go = resolve));
  store[method] = (...args) => gate.then(() => real(...args));
  return go;
}

describeWith(['nats-server'], 'a file', () => {
  test("crosses as an object that NATS's own client reads, and goes with an edit or a deletion", async () => {
    const server = await startNats();
    const [a, b] = [await join(server, 'a', {}, withFiles()), await join(server, 'b', {}, withFiles())];
    const inbox = b.listen();
    const [first, second] = [await save(a, 'm', bytesOf('FIRST')), await save(a, 'm', bytesOf('SECOND'))];
    await a.send('look', { id: 'm', attachments: [{ ...first, spoiler: true }, second] });
    const { attachments } = await until(() => inbox[0]);
    expect(attachments).toMatchObject([{ name: 'cat.png', spoiler: true }, { size: 300_000 }]);
    expect((await read(b, attachments[0])).equals(bytesOf('FIRST'))).toBe(true);
    expect(filesWith(first.id, server.store)).toEqual([]);
    const bucket = await new Objm((await outsider(server)).connection).open('chat_files');
    const blobs = await Promise.all((await bucket.list()).map(({ name }) => bucket.getBlob(name)));
    expect(blobs.map((blob) => Buffer.from(blob).toString('utf8', 0, 5))).toEqual(['FIRST', 'SECON']);

    await a.send('look', { replaces: 'm', attachments: [second] });
    await until(() => expect(inbox[1].attachments).toEqual([attachments[1]]));
    await leaves('FIRST', server);
    await reaches('SECOND', server);
    // As the launcher does before it stops: the file store may still be noting the edit.
    await a.get(ChatBroker).drain({ timeoutMs: 30_000 });
    await a.stop();
    await b.send('', { deletes: 'm' });
    await leaves('SECOND', server);
    expect([...a.warnings(), ...b.warnings()]).toEqual([]);
  });

  test.each(['open', 'save'] as const)(
    'whose %s stalls holds up its own room, and no other',
    async (method) => {
      const server = await startNats();
      const [a, b] = [await join(server, 'a', {}, withFiles()), await join(server, 'b', {}, withFiles())];
      const inbox = b.listen();
      const attachments = [await save(a, 'm', bytesOf('x'))];
      const go = stall(method === 'open' ? a : b, method);
      await a.send('look', { id: 'm', attachments });
      await a.send('nice?');
      await Promise.all(numbered(500).map((text) => a.send(text, { room: 'dev' })));
      await until(() => expect(texts(inbox)).toEqual(numbered(500)));
      go();
      await until(() => expect(texts(inbox.slice(500))).toEqual(['look', 'nice?']));
      expect(inbox[500].attachments[0].id).toBeDefined();
    },
  );

  test.each(['open', 'save'] as const)('arrives although a hub stops during its %s', async (method) => {
    const server = await startNats();
    const options = { a: withFiles(), b: withFiles() };
    const hubs = { a: await join(server, 'a', {}, options.a), b: await join(server, 'b', {}, options.b) };
    const [name, inbox] = [method === 'open' ? 'a' : 'b', hubs.b.listen()];
    const attachments = [await save(hubs.a, 'm', bytesOf('x'))];
    const go = stall(hubs[name], method);
    await hubs.a.send('look', { id: 'm', attachments });
    await hubs.a.send('past it', { room: 'dev' });
    await until(() => inbox.length === 1);
    await isSent(hubs.a);
    await hubs[name].bundles.stop('nats');
    go();
    await hubs[name].bundles.start('nats');
    await until(() => expect(texts(inbox)).toEqual(['past it', 'look']));
    expect(await read(hubs.b, inbox[1].attachments[0])).toHaveLength(300_000);
  });

  test('arrives whole although its upload is cut off', async () => {
    const server = await startNats();
    const proxy = await TcpProxy.start(server.port);
    const [a, b] = [await join(proxy, 'a', {}, withFiles()), await join(server, 'b', {}, withFiles())];
    const [inbox, { connection }] = [b.listen(), await outsider(server)];
    connection.subscribe('$O.chat_files.C.*', { max: 1, callback: () => void proxy.cut() });
    await connection.flush();
    const bytes = bytesOf('0123456', 3_000_000);
    await a.send('look', { id: 'm', attachments: [await save(a, 'm', bytes)] });
    expect((await read(b, (await until(() => inbox[0])).attachments[0])).equals(bytes)).toBe(true);
    expect(a.warnings()).toEqual([expect.stringContaining('No connection')]);
  });

  test('that is too large for the bucket goes as its name, with a warning', async () => {
    const server = await startNats();
    const [a, b] = [
      await join(server, 'a', { filesMegabytes: 1 }, withFiles()),
      await join(server, 'b', {}, withFiles()),
    ];
    const [inbox, plain] = [b.listen(), await plainNode(server, 'plain')];
    await a.send('look', { id: 'm', attachments: [await save(a, 'm', bytesOf('x', 600_000))] });
    for (const heard of [inbox, plain.heard])
      await until(() =>
        expect(heard[0].attachments).toEqual([{ name: 'cat.png', type: 'image/png', size: 600_000 }]),
      );
    expect(a.warnings()).toEqual([expect.stringMatching(/without its bytes.*filesMegabytes/)]);
  });
});
