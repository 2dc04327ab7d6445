import { describe, expect, test } from '@jest/globals';
import journal from '@chat/journal';
import { until } from '@chat/testkit';
import { startWeb } from '../../test/client.fixture.js';

test('honours gateway and username in the URL, unless the body has them', async () => {
  const { hub, client } = await startWeb();
  const inbox = hub.listen();
  for (const body of ['{"text":"a"}', '{"text":"b","gateway":"ops","username":"bell"}']) {
    await client.ask('/api/message?gateway=dev&username=door', { body });
  }
  expect(inbox).toMatchObject([
    { room: 'dev', sender: 'door' },
    { room: 'ops', sender: 'bell' },
  ]);
});

test("gives posts an origin, and shows origins in Matterbridge's fields", async () => {
  const { hub, client } = await startWeb();
  const inbox = hub.listen();
  const [author, avatar] = ['u1', 'https://example.org/a.png'];
  await client.named('game').post({ text: 'a', userid: author, avatar });
  await client.named('page').post({ text: 'b' });
  await client.post({ text: 'c', avatar: 'not an address', parent_id: 'msg-parent-not-found' });
  expect(inbox.map(({ origin }) => origin)).toEqual([
    { protocol: 'api', network: 'game', channel: 'api', author, avatar },
    { protocol: 'web', network: 'web' },
    { protocol: 'api', network: 'api', channel: 'api' },
  ]);
  const { id } = await hub.send('d', {
    senderId: 'nats',
    origin: { protocol: 'xmpp', network: 'work', author, avatar },
  });
  const { body } = await client.ask(`/api/message/${id}?full=true`);
  expect(body).toMatchObject({ protocol: 'xmpp', network: 'work', userid: author, avatar });
});

describe.each([
  ['with a journal', { journal }],
  ['without one', {}],
])('%s', (_, bundles) => {
  test('replies, edits and deletes; a client that did not ask gets text in the fields that it knows', async () => {
    const { hub, client } = await startWeb({}, { bundles });
    const [plain, full] = [await client.stream(), await client.socket('/api/websocket?full=true')];
    const inbox = hub.listen();
    const parent = await hub.send('lunch?');
    const { id } = (await client.post({ text: 'yse', parent_id: parent.id })).body;
    const edit = (await client.edit(id, 'yes')).body;
    await client.edit(edit.id, 'yes!');
    await Promise.all([plain.upTo('(edit) yes!'), full.upTo('yes!')]);
    expect((await client.delete(edit.id)).body).toMatchObject({ event: 'msg_delete', deletes: id });
    await hub.send('end');
    expect(inbox.slice(1, 5)).toMatchObject([
      { replyTo: parent.id },
      { replaces: id },
      { replaces: id },
      { deletes: id },
    ]);

    expect(await plain.upTo('end')).toEqual(['lunch?', 'yse', '(edit) yes', '(edit) yes!', 'end']);
    expect(plain.lines[2].parent_id).toBe(parent.id);
    for (const line of plain.lines) expect(Object.keys(line)).toEqual(Object.keys(plain.lines[0]));
    await full.upTo('end');
    expect(full.lines.slice(3, 6)).toMatchObject([
      { text: 'yes', replaces: id },
      { replaces: id },
      { event: 'msg_delete', deletes: id },
    ]);
  });

  test('a deleted message is gone from every route, and a stream still resumes after it', async () => {
    const { hub, client } = await startWeb({}, { bundles });
    const first = await hub.send('first');
    const { id } = (await client.post({ text: 'oops' })).body;
    await client.edit(id, 'oops again');
    await hub.send('last');
    await client.delete(id);
    for (const path of ['history', 'history?limit=2', 'messages']) {
      expect(await client.named('other').texts(`/api/${path}`)).toEqual(['first', 'last']);
    }
    expect(await client.texts('/api/history?search=oops&full=true')).toEqual([]);
    for (const answer of [client.ask(`/api/message/${id}`), client.edit(id, 'x'), client.delete(id)]) {
      expect((await answer).body.code).toBe('UNKNOWN_MESSAGE');
    }
    for (const after of [first.id, id]) {
      const stream = await client.stream(`?after=${after}&full=true`);
      await until(() => stream.lines.length === 3);
      expect(stream.lines.slice(1)).toMatchObject([{ text: 'last' }, { deletes: id }]);
    }
  });
});

test('lets only the author change a message', async () => {
  const { hub, client, grant } = await startWeb();
  const [alice, bob] = [await grant('web:invite alice'), await grant('web:invite bob')];
  const { id } = (await alice.post({ text: 'mine' })).body;
  const fromIrc = await hub.send('theirs', { sender: 'alice' });
  const inbox = hub.listen();
  for (const [caller, target] of [
    [bob, id],
    [client, id],
    [client.named('alice'), id],
    [alice, fromIrc.id],
  ]) {
    expect((await caller.edit(target, 'forged')).status).toBe(403);
    expect((await caller.delete(target)).status).toBe(403);
  }
  expect((await alice.edit(id, '')).status).toBe(400);
  expect(inbox).toEqual([]);
});
