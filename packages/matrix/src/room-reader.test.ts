import { expect, test } from '@jest/globals';
import { ALICE, BOB } from '@chat/rig/matrix/fake';
import { until } from '@chat/testkit';
import { start } from '../test/matrix.fixture.js';

const FILE = { name: 'note.txt', type: 'text/plain', bytes: Buffer.from('hello') };
const editOf = (event_id, body) => ({
  'm.new_content': { msgtype: 'm.text', body },
  'm.relates_to': { rel_type: 'm.replace', event_id },
});

test('reads the body of each kind, and cuts only the quotation that an old client adds to a reply', async () => {
  const { fake, say, inbox } = await start();
  const id = say('> quoted\n\nkept', { formatted_body: '<script>' });
  say('> <@alice:hs.test> a\n> b\n\n> yes', { 'm.relates_to': { 'm.in_reply_to': { event_id: id } } });
  fake.rooms.send(
    fake.room,
    BOB,
    { 'm.relates_to': { rel_type: 'm.annotation', event_id: id } },
    'm.reaction',
  );
  say('waves', { msgtype: 'm.emote' });
  say('built', { msgtype: 'm.notice' });
  say('Here', { msgtype: 'm.location', geo_uri: 'geo:1,2' });
  await until(() =>
    expect(inbox).toMatchObject([
      { message: '> quoted\n\nkept', sender: 'alice', origin: { author: ALICE } },
      { message: '> yes', replyTo: inbox[0].id },
      { message: 'waves', kind: 'action' },
      { message: 'built', kind: 'notice' },
      { message: 'Here geo:1,2' },
    ]),
  );
});

test('counts what is malformed, and goes on', async () => {
  const { fake, say, hears, shows } = await start();
  const event = { room_id: fake.room, sender: BOB, type: 'm.room.message', unsigned: {} };
  fake.rooms.append({ ...event, content: { body: 7 } });
  fake.rooms.append({ ...event, content: editOf('$\ud800', 'x') });
  fake.rooms.append({ ...event, type: 7, content: {} });
  say('fine', { 'm.relates_to': 'odd', info: 1 });
  await hears(['fine']);
  await shows({ state: 'up', dropped: 3 });
});

test("relays no edit of a deleted message, of an edit, or of a stranger's that it never saw", async () => {
  const { fake, say, hears, whileStopped, shows } = await start({ settings: { ignorePattern: 'ignored' } });
  await whileStopped(async () => {
    const id = say('secret');
    say('*', editOf(id, 'still secret'));
    await fake.network.remove(id);
    say('*', editOf(say('*', editOf(say('one'), 'two')), 'three'));
    say('*', editOf(say('ignored'), 'forged'), BOB);
    say('end');
  });
  await hears(['one', 'two', 'end']);
  await shows({ dropped: 3 });
});

test.each(['redacts', 'content'])("takes a moderator's deletion that has its target in %s", async (where) => {
  const { fake, say, inbox } = await start();
  const redacts = say('spam', {}, BOB);
  await until(() => inbox.length === 1);
  const target = where === 'content' ? { content: { redacts } } : { content: {}, redacts };
  fake.rooms.append({ room_id: fake.room, sender: ALICE, type: 'm.room.redaction', unsigned: {}, ...target });
  await until(() => expect(inbox[1]).toMatchObject({ deletes: inbox[0].id }));
});

test('relays a thread as replies, and answers in it', async () => {
  const { fake, hub, say, inbox, posted } = await start();
  const root = say('root');
  const inThread = (event_id, is_falling_back) => ({
    'm.relates_to': { rel_type: 'm.thread', event_id: root, is_falling_back, 'm.in_reply_to': { event_id } },
  });
  const first = say('first', inThread(root, true));
  say('second', inThread(first, true));
  say('re first', inThread(first, false));
  await until(() => inbox.length === 4);
  expect(inbox.map(({ replyTo }) => replyTo)).toEqual([undefined, inbox[0].id, inbox[0].id, inbox[1].id]);
  await hub.send('answer', { replyTo: inbox[1].id });
  await posted(['<tester> answer']);
  expect(fake.rooms.stream.at(-1).content).toMatchObject(inThread(first, false));
});

test('tells apart members of one name, and relays comings and goings as events', async () => {
  const { fake, say, inbox } = await start({ settings: { events: true } });
  const carol = '@carol:hs.test';
  fake.rooms.setMember(fake.room, BOB, 'join', { name: 'alice' });
  say('who am I', {}, BOB);
  fake.rooms.join(fake.room, carol);
  fake.rooms.setMember(fake.room, carol, 'leave', { by: ALICE });
  fake.rooms.setMember(fake.room, BOB, 'join', { name: ALICE });
  fake.rooms.setState(fake.room, BOB, 'm.room.topic', { topic: 'Tuesday' });
  await until(() =>
    expect(inbox.map(({ sender, message }) => `${sender} ${message}`)).toEqual([
      'bob is now known as alice',
      `alice (${BOB}) who am I`,
      'carol joined',
      'carol left',
      `alice (${BOB}) is now known as ${ALICE}`,
      `${ALICE} (${BOB}) set the topic: Tuesday`,
    ]),
  );
});

test.each([false, true])('fetches a file with its caption (old paths: %s)', async (hasOldMedia) => {
  const { fake, inbox } = await start();
  fake.api.hasOldMedia = hasOldMedia;
  await fake.network.post('a caption', { file: FILE });
  await until(() =>
    expect(inbox).toMatchObject([{ message: 'a caption', attachments: [{ name: 'note.txt', size: 5 }] }]),
  );
});

test('names a file that is gone, and asks for none whose address leaves the media path', async () => {
  const { fake, say, hears } = await start();
  say('a.txt', { msgtype: 'm.file', url: 'mxc://hs.test/gone' });
  say('b.txt', { msgtype: 'm.file', url: 'mxc://../config' });
  await hears(['[a.txt: could not be fetched]', '[b.txt]']);
  expect(fake.requests.filter((line) => line.includes('/media/') && !line.endsWith('/gone'))).toEqual([]);
});
