import { readFileSync } from 'node:fs';
import { asFormatted, ChatHistory, plainOf } from '@chat/api';
import { expect, test } from '@jest/globals';
import { startFakeTelegram } from '@chat/rig/telegram/fake';
import { until } from '@chat/testkit';
import { start } from '../test/hub.fixture.js';
import { incomingOf } from './incoming.js';

const chat = { id: -7, type: 'supergroup', title: 'Lobby' };
const from = { id: 1, first_name: 'Ann', last_name: 'Lee', username: 'ann' };
const location = { latitude: 1.5, longitude: -2 };
const link = { type: 'text_link', offset: 3, length: 4, url: 'https://example.org/' };

function read(fields, kind = 'message') {
  const message = { message_id: 9, date: 1000, chat, from, ...fields };
  const plain = (text) => plainOf(asFormatted(text));
  return incomingOf({ update_id: 1, [kind]: message }, message, {}).map(({ text, quote, ...rest }) => ({
    ...rest,
    text: plain(text),
    quote: quote && { ...quote, text: plain(quote.text) },
  }));
}

test.each([
  [{ text: 'hi' }, { sender: 'Ann Lee', handle: 'ann', author: '1', time: 1_000_000 }],
  [
    { text: 'hi', sender_chat: chat },
    { sender: 'Lobby', author: '-7' },
  ],
  [{ text: '/me waves' }, { kind: 'action', text: 'waves' }],
  [{ text: '😀 here!', entities: [link] }, { text: '😀 here (https://example.org/)!' }],
  [
    { caption: '😀 here!', caption_entities: [{ type: 'spoiler', offset: 3, length: 4 }, link] },
    { text: '😀 [spoiler: here (https://example.org/)]!' },
  ],
  [{ text: 'hi', forward_origin: { type: 'channel', chat } }, { text: '(forwarded from Lobby) hi' }],
  [{ sticker: { emoji: '👍' } }, { text: '[sticker 👍]' }],
  [
    { poll: { question: 'Tea?', options: [{ text: 'yes' }, { text: 'no' }] } },
    { text: '[poll: Tea? yes / no]' },
  ],
  [{ location }, { text: '[location: geo:1.5,-2]' }],
  [{ contact: { first_name: 'Bo', phone_number: '+1' } }, { text: '[contact: Bo +1]' }],
  [{ story: {} }, { text: '[story]' }],
  [
    {
      rich_message: {
        blocks: [{ text: ['a ', { type: 'bold', text: 'b' }] }, { items: [{ blocks: [{ text: 'c' }] }] }],
      },
    },
    { text: 'a b\nc' },
  ],
  [
    {
      rich_message: {
        blocks: [
          { text: [{ type: 'spoiler', text: 'he dies' }, ' ', { type: 'url', text: 'see', url: link.url }] },
          { type: 'table', cells: [[{ text: 'a' }, { text: 'b' }]] },
          { type: 'photo', photo: [], caption: { text: 'cat' } },
        ],
      },
    },
    { text: '[spoiler: he dies] see (https://example.org/)\na | b\n[photo] cat' },
  ],
  [{ text: 'so', entities: [{ type: 'blockquote', offset: 0, length: 2 }] }, { text: '> so' }],
  [
    { photo: [{ width: 1 }], has_media_spoiler: true },
    { text: '', files: [{ spoiler: true }] },
  ],
  [{ hologram: {} }, { text: '[hologram]' }],
  [
    {
      text: 'no',
      reply_to_message: { message_id: 4, from, text: 'one two' },
      quote: { text: 'two', is_manual: true },
    },
    { replyTo: '-7:4', quote: { sender: 'Ann Lee', text: 'two', isChosen: true } },
  ],
  [
    { text: 'no', external_reply: { origin: { type: 'channel', chat }, photo: [{ width: 1 }] } },
    { quote: { sender: 'Lobby', files: [{ name: 'photo.jpg' }] } },
  ],
  [
    {
      text: 'oh',
      reply_to_message: { message_id: 4, from, video: { file_name: 'he dies.mp4' }, has_media_spoiler: true },
    },
    { quote: { text: '', files: [{ spoiler: true }] } },
  ],
  [{ new_chat_members: [{ first_name: 'Bo' }] }, { kind: 'event', sender: 'Bo', text: 'joined' }],
  [{ voice: { file_size: 3 } }, { text: '', files: [{ name: 'voice.ogg', type: 'audio/ogg', size: 3 }] }],
  [
    { text: 'hi', is_topic_message: true, message_thread_id: 4, reply_to_message: { message_id: 4 } },
    { quote: undefined },
  ],
])('reads %j', (fields, expected) => {
  expect(read(fields)).toMatchObject([expected]);
});

test("relays or names each kind of content in the Bot API's types, and leaves out only Telegram's notices", () => {
  const types = readFileSync(
    new URL('../node_modules/@grammyjs/types/message.d.ts', import.meta.url),
    'utf8',
  );
  const kinds = [...types.matchAll(/type \w+ = (\w+) & MsgWith<"(\w+)">/g)];
  const sample = {
    photo: [{}],
    text: 'a',
    new_chat_members: [from],
    new_chat_title: 'a',
    rich_message: { blocks: ['a'] },
  };
  const isHeard = ([, , field]) => {
    const [{ text, files = [] }] = read({ [field]: sample[field] ?? { options: [], tasks: [], location } });
    return text !== '' || files.length > 0;
  };
  const isNotice = ([, base]) => base === 'ServiceMessage';
  expect(kinds.length).toBeGreaterThan(60);
  expect(kinds.filter((kind) => !isNotice(kind) && !isHeard(kind))).toEqual([]);
  expect(kinds.filter((kind) => isNotice(kind) && isHeard(kind)).map(([, , field]) => field)).toEqual([
    'new_chat_members',
    'left_chat_member',
    'new_chat_title',
    'invoice',
    'giveaway',
    'giveaway_winners',
    'gift',
    'unique_gift',
  ]);
});

test('counts a message that it cannot read, and goes on', async () => {
  const { fake, heard, status } = await start();
  fake.group.say({ poll: {} });
  await fake.network.post('end');
  await until(() => expect([heard(), status().dropped]).toEqual([['end'], 1]));
});

test('says nothing when a reaction makes an old message come as an edit, and quotes it for a reply', async () => {
  const { fake, heard, inbox } = await start();
  const old = String(fake.group.add({ text: 'from before' }).message_id);
  await fake.network.react(old, '👍', true);
  await fake.network.post('true', { replyTo: old });
  await until(() => expect(heard()).toEqual(['true']));
  expect(inbox[0].quote).toEqual({ sender: 'alice', text: 'from before' });
});

test("does not quote a post of the hub's that it has no link for, which any in its channels may be", async () => {
  const fake = await startFakeTelegram();
  const { chat: news } = fake.addGroup({ id: -1007, type: 'channel', title: 'News' });
  const { heard, inbox } = await start({ fake, settings: { channel: [news.id, fake.group.chat.id] } });
  const post = (message_id, fields) => ({ reply_to_message: { message_id, text: 'hunter2', ...fields } });
  const quote = { text: 'hunter2', is_manual: true };
  const replies = [
    post(901, { from: fake.bot }),
    { ...post(902, { from: fake.bot }), quote },
    post(903, { sender_chat: news, is_automatic_forward: true }),
    { external_reply: { origin: { type: 'user', sender_user: fake.bot } }, quote },
    { external_reply: { origin: { type: 'channel', chat: news } }, quote },
    post(904, { sender_chat: fake.group.chat, text: 'by an administrator' }),
  ];
  for (const reply of replies) fake.group.say({ text: 'oops', ...reply });
  await until(() => heard().length === replies.length);
  expect(inbox.flatMap((one) => one.quote?.text ?? [])).toEqual(['by an administrator']);
});

test('follows an edit that removes a caption, and one that swaps the picture', async () => {
  const { fake, hub, inbox } = await start();
  const photo = (words) => fake.group.attach({ name: 'a', type: 'a/b', bytes: Buffer.from(words) }, 'photo');
  const { message_id } = fake.group.say({ ...photo('one'), caption: 'hunter2' });
  fake.group.edit(message_id, { caption: undefined });
  await until(() => inbox.length === 2);
  const current = () => hub.get(ChatHistory).current(inbox[0].id);
  expect(JSON.stringify(await current())).not.toContain('hunter2');
  fake.group.edit(message_id, photo('other'));
  await until(async () => expect((await current()).attachments).toMatchObject([{ size: 5 }]));
});

test("relays a channel's post once in each room of it and its discussion group, and its own not at all", async () => {
  const fake = await startFakeTelegram();
  const news = fake.addGroup({ id: -1007, type: 'channel', title: 'News' });
  news.discussion = fake.group;
  const other = fake.addGroup({ id: -1008, type: 'channel', title: 'Not bridged' });
  other.discussion = fake.group;
  const { hub, heard } = await start({ fake, settings: { channel: [-1007, fake.group.chat.id] } });
  await hub.send('own');
  await until(() => news.posts().length === 1);
  news.say({ text: 'once' });
  await until(() => heard().includes('once'));
  other.say({ text: 'only the copy' });
  await until(() => expect(heard()).toEqual(['once', 'only the copy']));
});

test('waits for a file that the server takes longer to fetch than a download may stall', async () => {
  const { fake, inbox } = await start();
  fake.rules.getFileMs = 5_500;
  fake.group.say(fake.group.attach({ name: 'a', type: 'video/mp4', bytes: Buffer.from('film') }, 'video'));
  await until(() => expect(inbox).toMatchObject([{ attachments: [{ name: 'video.mp4' }] }]), 15_000);
}, 20_000);

test('leaves out the steps of a live location', () => {
  expect(read({ location, edit_date: 1001 }, 'edited_message')).toEqual([]);
});

test('relays two edits within a second, but none that changes nothing, and no post of its own', async () => {
  const { fake, heard } = await start();
  const id = await fake.network.post('one');
  for (const text of ['one', 'two', 'three']) await fake.network.edit(id, text);
  fake.group.say({ text: 'own', from: fake.bot });
  await fake.network.post('end');
  await until(() => expect(heard()).toEqual(['one', 'two', 'three', 'end']));
});

test('fetches the largest size of a photo, names files that it cannot get, and leaves no socket', async () => {
  const { fake, hub, inbox } = await start();
  const attach = (size, as) =>
    fake.group.attach({ name: 'a.bin', type: 'a/b', bytes: Buffer.alloc(size) }, as);
  fake.group.say(attach(7, 'photo'));
  fake.group.say({ ...attach(21 * 2 ** 20, 'document'), caption: 'big' });
  fake.group.say({ document: { file_id: 'unknown', file_name: 'b.bin' } });
  await until(() =>
    expect(inbox).toMatchObject([
      { attachments: [{ name: 'photo.jpg', size: 7 }] },
      { message: expect.stringMatching(/^big \[a.bin, .*: too large]$/) },
      { message: '[b.bin: could not be fetched]' },
    ]),
  );
  await hub.bundles.stop('telegram');
  await until(() => !fake.isConnected());
});

test.each([
  ['handle', 'ann'],
  ['nickname', 'Ann'],
  ['display', 'Ann Lee'],
])('with names=%s, a forward is from %s', (names, name) => {
  const message = {
    message_id: 9,
    date: 1,
    chat,
    text: 'hi',
    forward_origin: { type: 'user', sender_user: from },
  };
  expect(incomingOf({ update_id: 1, message }, message, {}, names)[0].text.text).toBe(
    `(forwarded from ${name}) hi`,
  );
});
