import { describe, expect, test } from '@jest/globals';
import { ChatFilter, ChatListener, MessageHolder, createMessage, type Deletion } from '@chat/api';
import files from '@chat/files';
import journal from '@chat/journal';
import { until } from '@chat/testkit';
import { type Client, startWeb } from '../../test/client.fixture.js';

const react = (client: Client, id: string, emoji: string, method = 'PUT', query = '') =>
  client.ask(`/api/message/${id}/reactions/${encodeURIComponent(emoji)}${query}`, { method });

describe.each([
  ['with a journal', { journal }],
  ['without one', {}],
])('%s', (_, bundles) => {
  test('a retry does not bring back a post that was deleted meanwhile', async () => {
    const { client } = await startWeb({}, { bundles });
    const post = () => client.post({ text: 'hunter2' }, { 'idempotency-key': `line-${'a'.repeat(32)}` });
    const { id } = (await post()).body;
    expect(id).toMatch(/-line-a{32}$/);
    await client.delete(id);
    expect((await post()).status).toBe(200);
    expect(await client.texts('/api/history')).toEqual([]);
  });

  test('an edit that is sent again under its key is relayed once', async () => {
    const { hub, client } = await startWeb({}, { bundles });
    const inbox = hub.listen();
    const { id } = (await client.post({ text: 'one' })).body;
    const statuses = [];
    for (const text of ['two', 'two', 'three']) {
      const request = {
        method: 'PATCH',
        body: JSON.stringify({ text }),
        headers: { 'idempotency-key': 'k' },
      };
      statuses.push((await client.ask(`/api/message/${id}`, request)).status);
    }
    expect(statuses).toEqual([200, 200, 422]);
    expect(inbox.map(({ message }) => message)).toEqual(['one', 'two']);
  });

  test('reactions show on their message, and as messages only to those who ask', async () => {
    const { hub, client, grant } = await startWeb({}, { bundles });
    const ann = await grant('web:invite ann');
    const first = await hub.send('first');
    const [plain, asking] = [await client.stream(), await client.stream('?reactions=true')];
    const { id } = await hub.send('lunch?');
    await react(ann, id, '👍', 'PUT', '?username=boss');
    await react(ann, id, ':+1:');
    await react(ann, id, '❤');
    await react(client, id, '👍', 'PUT', '?username=bo');
    const reactions = [{ emoji: '👍', names: ['ann', 'bo'] }];
    expect((await react(ann, id, '❤️', 'DELETE')).body).toMatchObject({ id, reactions });
    await hub.send('end');

    expect(await plain.upTo('end')).toEqual(['lunch?', 'end']);
    expect(await asking.upTo('end')).toEqual(['lunch?', '👍', '❤️', '👍', '❤️', 'end']);
    expect(asking.lines[5]).toMatchObject({
      event: 'reaction',
      username: 'ann',
      reacts: { to: id, removed: true },
    });
    expect((await ann.ask('/api/history?limit=2')).body).toMatchObject([{ id, reactions }, { text: 'end' }]);
    expect((await ann.ask(`/api/message/${id}`)).body.reactions).toEqual(reactions);
    expect(await ann.texts('/api/history?reactions=true')).toHaveLength(7);
    expect(await client.named('bot').texts('/api/messages')).toEqual(['first', 'lunch?', 'end']);
    const resumed = await client.stream(`?after=${first.id}&full=true`);
    await resumed.upTo('end');
    expect(resumed.lines.slice(1)).toMatchObject([{ id, reactions }, { text: 'end' }]);
  });

  test('a deletion takes the reactions to a message and the quotations of it', async () => {
    const { client, grant } = await startWeb({}, { bundles });
    const ann = await grant('web:invite ann');
    const { id } = (await ann.post({ text: 'it is hunter2, I think' })).body;
    await react(client, id, '👀');
    const reply = (await client.post({ text: 'oops', parent_id: id, quote: 'hunter2' })).body;
    expect(reply.quote).toEqual({ username: 'ann', text: 'hunter2' });
    await client.edit(reply.id, 'oops!');
    await ann.delete(id);
    expect((await client.edit(reply.id, 'oops!!')).body.quote).toBeUndefined();
    for (const path of ['history?full=true&reactions=true', 'messages?full=true&reactions=true']) {
      const seen = JSON.stringify((await client.named('other').ask(`/api/${path}`)).body);
      expect(seen).toContain('oops!!');
      expect(seen).not.toMatch(/hunter2|👀|\bann\b/);
    }
  });

  test('gives messages as they stand now, if asked to', async () => {
    const { client } = await startWeb({}, { bundles });
    const { id } = (await client.post({ text: '**seven**', markup: 'markdown' })).body;
    await client.edit(id, 'eight');
    const now = (await client.ask(`/api/message/${id}?current=true`)).body;
    expect(now).toMatchObject({ id, text: 'eight', edited: expect.any(String) });
    expect(now.formatted).toBeUndefined();
    expect((await client.ask('/api/history?current=true')).body).toEqual([now]);
    expect(await client.texts('/api/history?current=true&search=seven')).toEqual([]);
  });
});

test('keeps the reactions of a message that only the journal has', async () => {
  const { hub, client } = await startWeb({}, { bundles: { journal } });
  const { id } = await hub.send('old');
  await react(client, id, '🎉');
  await hub.bundles.stop('web');
  await hub.bundles.start('web');
  await react(client.named('bo'), id, '🎉');
  await react(client, id, '🎉', 'DELETE');
  expect((await client.ask('/api/history')).body).toMatchObject([
    { reactions: [{ emoji: '🎉', names: ['bo'] }] },
  ]);
});

test('refuses a reaction that is no emoji, is in another room, or is one too many', async () => {
  const { hub, grant } = await startWeb();
  const ann = await grant('web:invite ann');
  const [{ id }, secret] = [await hub.send('hi'), await hub.send('secret', { room: 'board' })];
  for (const emoji of ['yes', '👍👍', ':a b:']) expect((await react(ann, id, emoji)).status).toBe(400);
  expect((await react(ann, secret.id, '👍')).status).toBe(404);
  for (let count = 0; count < 20; count++) expect((await react(ann, id, `:own${count}:`)).status).toBe(200);
  expect((await react(ann, id, '👍')).body.message).toContain('20 reactions');
});

test('forgets a message as soon as it is told, also one that has yet to reach it', async () => {
  const { hub, client } = await startWeb();
  const said = (id: string, more = {}) =>
    createMessage({ id, senderId: 'a', sender: 'a', message: id, ...more });
  hub.get(ChatListener).onMessage(said('early'));
  for (const deletes of ['early', 'late']) hub.get(MessageHolder).forget(said('d', { deletes }) as Deletion);
  for (const id of ['late', 'other']) hub.get(ChatListener).onMessage(said(id));
  expect(await client.texts('/api/history')).toEqual(['other']);
});

test('an edit takes away a caption or a file, or swaps the files, whose links then lead nowhere', async () => {
  const { client } = await startWeb({}, { bundles: { journal, files } });
  const file = (name: string) => new File([name], name);
  const posted = await client.upload(
    { text: 'pets', a: file('cat.png'), b: file('dog.png') },
    '/api/message?full=true',
  );
  const [cat, dog] = posted.body.attachments;
  const path = `/api/message/${posted.body.id}`;
  const patch = (body: object) => client.ask(path, { method: 'PATCH', body: JSON.stringify(body) });
  const statusOf = async (attachment: { path: string }) => (await client.ask(`/${attachment.path}`)).status;

  expect((await patch({ keep: ['cow.png'] })).status).toBe(400);
  expect((await patch({ keep: ['dog.png'] })).body).toMatchObject({ text: 'pets', attachments: [dog] });
  expect((await patch({ text: '' })).body).toMatchObject({ text: '', attachments: [dog] });
  expect((await patch({ keep: [] })).status).toBe(400);
  await until(async () => (await statusOf(cat)) === 404);
  expect(await statusOf(dog)).toBe(200);
  for (const route of ['history', 'messages'])
    expect((await client.named('other').texts(`/api/${route}`)).join()).not.toContain('cat.png');

  const swap = { text: 'a hen', Extra: { file: [{ Name: 'hen.png', Data: 'aGVu' }] } };
  const { attachments } = (await patch(swap)).body;
  expect(attachments).toMatchObject([{ name: 'hen.png' }]);
  await until(async () => (await statusOf(dog)) === 404);
  expect(await statusOf(attachments[0])).toBe(200);
  await client.delete(posted.body.id);
  await until(async () => (await statusOf(attachments[0])) === 404);
});

test('reads Markdown only when told to, and gives Matterbridge clients the plain text', async () => {
  const { client } = await startWeb();
  const [plain, full] = [await client.stream(), await client.stream('?full=true')];
  const typed = 'at ~~7~~ **8**, ||he dies||';
  expect((await client.post({ text: typed })).body.text).toBe(typed);
  const { body } = await client.post({ text: typed, markup: 'markdown' });
  const text = 'at ~7~ 8, [spoiler: he dies]';
  const spans = [
    { type: 'strike', start: 3, end: 4 },
    { type: 'bold', start: 5, end: 6 },
    { type: 'spoiler', start: 8, end: 15 },
  ];
  expect(body).toMatchObject({ text, formatted: { text: 'at 7 8, he dies', spans } });
  await Promise.all([plain.upTo(text), full.upTo(text)]);
  expect(Object.keys(plain.lines[2])).toEqual(Object.keys(plain.lines[0]));
  expect(full.lines[2].formatted).toEqual(body.formatted);
  expect((await client.post({ text: 'a', markup: 'html' })).body.message).toBe(
    'markup must be markdown or plain.',
  );
  for (const quote of ['he dies', 'I resign']) {
    expect((await client.post({ text: 'what?', parent_id: body.id, quote })).status).toBe(400);
  }
});

test('marks a hidden file, and does not hand it to a client that would show it', async () => {
  const { client } = await startWeb({}, { bundles: { files } });
  await client.upload({ spoiler: 'true', file: new File(['x'], 'end.png') });
  await client.upload({ a: new File(['x'], 'SPOILER_end.png'), b: new File(['x'], 'start.png') });
  const { body } = await client.ask('/api/history?full=true');
  expect(body).toMatchObject([
    { attachments: [{ spoiler: true }] },
    { attachments: [{ spoiler: true }, {}] },
  ]);
  expect((await client.ask('/api/history?files=true')).body).toMatchObject([
    { text: '[spoiler] [end.png, 1 B]', Extra: { file: [] } },
    { text: '[spoiler] [SPOILER_end.png, 1 B]', Extra: { file: [{ Name: 'start.png' }] } },
  ]);
});

test('tells a sender that a filter dropped the post, and knows the retry of one that a filter changed', async () => {
  const { hub, client, grant } = await startWeb();
  hub.provide(ChatFilter, {
    apply: (message) =>
      message.message === 'spam' ? { drop: 'it is spam' } : { ...message, message: '***' },
  });
  const warning = 'The message was not relayed: it is spam.';
  await until(async () => expect((await client.post({ text: 'spam' })).body.warnings).toEqual([warning]));
  const hook = await grant('web:hook ci main');
  expect(await hook.ask(`/api/hook/${hook.token}`, { body: 'spam' })).toMatchObject({
    status: 202,
    body: warning,
  });
  const socket = await client.socket();
  socket.say({ text: 'spam' });
  await until(() => socket.events.includes('api_error'));
  const post = async (text: string) => (await client.post({ text }, { 'idempotency-key': 'k' })).status;
  expect([await post('darn'), await post('darn'), await post('other')]).toEqual([200, 200, 422]);
});
