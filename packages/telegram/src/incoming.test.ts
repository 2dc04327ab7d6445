import { expect, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { start } from '../test/hub.fixture.js';
import { incomingOf } from './incoming.js';

const chat = { id: -7, type: 'supergroup', title: 'Lobby' };
const from = { id: 1, first_name: 'Ann', last_name: 'Lee' };
const location = { latitude: 1.5, longitude: -2 };
const link = { type: 'text_link', offset: 3, length: 4, url: 'https://example.org/' };

function read(fields, kind = 'message') {
  const message = { message_id: 9, date: 1000, chat, from, ...fields };
  return incomingOf({ update_id: 1, [kind]: message }, message, {});
}

test.each([
  [{ text: 'hi' }, { sender: 'Ann Lee', author: '1', time: 1_000_000 }],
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
    { text: '[formatted message: a b\nc]' },
  ],
  [{ new_chat_members: [{ first_name: 'Bo' }] }, { kind: 'event', sender: 'Bo', text: 'joined' }],
  [{ voice: { file_size: 3 } }, { text: '', files: [{ name: 'voice.ogg', type: 'audio/ogg', size: 3 }] }],
  [
    { text: 'hi', is_topic_message: true, message_thread_id: 4, reply_to_message: { message_id: 4 } },
    { replyTo: undefined },
  ],
])('reads %j', (fields, expected) => {
  expect(read(fields)).toMatchObject([expected]);
});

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
