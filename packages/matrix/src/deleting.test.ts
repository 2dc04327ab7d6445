import { expect, test } from '@jest/globals';
import { ChatBroker, ChatFiles, ChatHistory, EndpointStore } from '@chat/api';
import moderation from '@chat/moderation';
import { ALICE, BOB, HUB, startFakeMatrix } from '@chat/rig/matrix/fake';
import { until } from '@chat/testkit';
import { start } from '../test/matrix.fixture.js';

const CAROL = '@carol:hs.test';
const isGone = (fake, word) => until(() => expect(JSON.stringify(fake.rooms.stream)).not.toContain(word));
const editOf = (event_id, content) => ({
  'm.new_content': { msgtype: 'm.text', ...content },
  'm.relates_to': { rel_type: 'm.replace', event_id },
});

test('no event keeps a line that is deleted from a joined post, and the other lines stay', async () => {
  const { fake, hub, shows, posted } = await start();
  fake.network.limitRate();
  const [, secret] = await Promise.all(['one', 'secret', 'three'].map((line) => hub.send(line)));
  await shows({ delivered: 3 });
  expect(fake.network.posts().at(-1).text).toContain('secret\n');
  await hub.send('', { deletes: secret.id });
  await isGone(fake, 'secret');
  await posted(['<tester> one\n<tester> three']);
});

test('keeps no id of somebody whom a joined post has mentioned', async () => {
  const { fake, hub, shows, status } = await start();
  fake.network.limitRate();
  const [, { id }] = await Promise.all(['one', '@bob look', 'three'].map((line) => hub.send(line)));
  await shows({ delivered: 3 });
  expect(fake.network.posts().at(-1).notifies).toEqual([BOB]);
  const [{ note }] = await hub.get(EndpointStore).links(status().id, { messageId: id });
  expect(note).toContain('look');
  expect(note).not.toContain(BOB);
});

test('deletes a post whose answer was lost', async () => {
  const { fake, hub, posted } = await start();
  fake.network.loseAnswer();
  const { id } = await hub.send('secret');
  await posted(['<tester> secret']);
  await hub.send('', { deletes: id });
  await isGone(fake, 'secret');
});

test('a post that a moderator has removed stays removed when its author edits it, and only here', async () => {
  const { fake, hub, posted, inbox } = await start();
  const { id } = await hub.send('spam');
  await posted(['<tester> spam']);
  await fake.network.remove(fake.network.posts()[0].id);
  await hub.send('more spam', { replaces: id });
  await hub.send('next');
  await posted(['<tester> next']);
  await isGone(fake, 'spam');
  expect(inbox.filter(({ deletes }) => deletes)).toEqual([]);
});

test('after an upgrade, an earlier post is quoted in a reply, and the line for its edit goes with it', async () => {
  const { fake, hub, posted } = await start();
  const { id } = await hub.send('first');
  await posted(['<tester> first']);
  fake.rooms.upgrade(fake.room, ALICE);
  await hub.send('answer', { replyTo: id });
  await hub.send('quite another secret', { replaces: id });
  await posted([expect.stringMatching(/\(re tester: .* answer$/), expect.stringContaining('(edit)')]);
  expect(fake.network.posts()[0].replyTo).toBeUndefined();
  await hub.send('', { deletes: id });
  await isGone(fake, 'secret');
});

test.each([
  ['its creator', ALICE, {}, true],
  ['a moderator', CAROL, { users: { [CAROL]: 50 } }, true],
  ['somebody who may not delete', CAROL, { users: { [CAROL]: 50 }, redact: 100 }, false],
])('follows a ban that deletes as the room does, if it is by %s', async (_, by, power, isDeleted) => {
  const { fake, say, inbox } = await start();
  fake.rooms.setState(fake.room, ALICE, 'm.room.power_levels', power);
  say('spam', {}, BOB);
  await until(() => inbox.length === 1);
  const ban = { membership: 'ban', 'org.matrix.msc4293.redact_events': true };
  fake.rooms.setState(fake.room, by, 'm.room.member', ban, BOB);
  say('end');
  await until(() => inbox.some(({ message }) => message === 'end'));
  expect(inbox.flatMap(({ deletes }) => deletes ?? [])).toEqual(isDeleted ? [inbox[0].id] : []);
});

test('an edit keeps a picture, or takes it away', async () => {
  const { hub, fake, say, inbox } = await start();
  const picture = {
    msgtype: 'm.image',
    filename: 'a.png',
    url: fake.api.addMedia('image/png', Buffer.from('png')),
  };
  const id = say('caption', picture);
  say('*', editOf(id, { ...picture, body: 'new caption' }));
  await until(() => inbox.length === 2);
  const open = () => hub.get(ChatFiles).open(inbox[0].attachments[0].id);
  expect(await open()).toBeDefined();
  say('*', editOf(id, { body: 'only words' }));
  await until(async () => (await open()) === undefined);
});

test('an edit that is redacted alone goes everywhere, and the version before it stands again', async () => {
  const fake = await startFakeMatrix();
  fake.rooms.create(ALICE, { alias: '#other:hs.test' });
  const { hub, say } = await start({ fake, settings: { channel: ['#other:hs.test', '#lobby:hs.test'] } });
  await until(async () =>
    hub
      .get(ChatBroker)
      .status()
      .endpoints.every(({ state }) => state === 'up'),
  );
  const stands = (text) =>
    until(async () => {
      expect(fake.networkOf('#other:hs.test').posts()).toMatchObject([{ text: `<alice> ${text}` }]);
      expect(await hub.get(ChatHistory).list({ limit: 9, current: true })).toMatchObject([{ message: text }]);
    });
  const id = say('first');
  const [old, second, last] = ['old secret', 'second', 'new secret'].map((body) =>
    say('*', editOf(id, { body })),
  );
  await stands('new secret');
  for (const edit of [old, last]) fake.rooms.redact(fake.room, ALICE, edit);
  await stands('second');
  await isGone(fake, 'secret');
  expect(JSON.stringify(await hub.get(ChatHistory).list({ limit: 99 }))).not.toContain('secret');
  fake.rooms.redact(fake.room, ALICE, second);
  await stands('first');
  await isGone(fake, 'second');
  fake.rooms.redact(fake.room, ALICE, id);
  await isGone(fake, 'first');
});

test("the hub's moderator deletes the original with its edits, or is told which right is missing", async () => {
  const { fake, hub, say, inbox } = await start({ more: { moderation } });
  say('kept', {}, BOB);
  say('*', editOf(say('secret', {}, BOB), { body: 'still secret' }), BOB);
  await until(() => inbox.length === 3);
  expect(await hub.run(`delete ${inbox[0].id}`)).toContain(`Let ${HUB} remove messages`);
  fake.rooms.setState(fake.room, ALICE, 'm.room.power_levels', { users: { [HUB]: 50 } });
  await hub.run(`delete ${inbox[1].id}`);
  await isGone(fake, 'secret');
});

test('a reply does not bring back a message that the hub has deleted and Matrix still shows', async () => {
  const { hub, say, inbox } = await start({ more: { moderation } });
  const event_id = say('secret', {}, BOB);
  await until(() => inbox.length === 1);
  await hub.run(`delete ${inbox[0].id}`);
  say('answer', { 'm.relates_to': { 'm.in_reply_to': { event_id } } });
  const reply = await until(() => inbox.find(({ message }) => message === 'answer'));
  expect(reply.quote).toBeUndefined();
});
