import { expect, test } from '@jest/globals';
import { type ChatMessage, createMessage } from '@chat/api';
import fc from 'fast-check';
import { CONVERSATION } from '../test/conversation.fixture.js';
import { Subjects } from './subjects.js';
import { decodeEntry, encodeEntry } from './wire.js';

const subjects = new Subjects('chat');
const name = fc.string({ unit: 'binary', minLength: 1, maxLength: 40 });
const made = (message: string, room = 'main') =>
  createMessage({ senderId: 'in', sender: 'al', message, room });

test('a room is one literal token of a subject, from which its name can be read back', () => {
  fc.assert(
    fc.property(fc.oneof(name, fc.string({ minLength: 1 })), (room) => {
      const [, token = ''] = /^chat\.([\w%-]+)\.a$/.exec(subjects.messages(room, 'a')) ?? [];
      expect(decodeURIComponent(token)).toBe(room);
    }),
    { seed: 6 },
  );
  expect(subjects.messages('#a.b *>é', 'a')).toBe('chat.%23a%2Eb%20%2A%3E%C3%A9.a');
});

test('messages come out of an entry as they went in, and it keeps to its size', () => {
  const text = fc.oneof(name, fc.constantFrom('\0', 'half \ud83d', '"\\'));
  fc.assert(
    fc.property(name, fc.array(text, { minLength: 1 }), fc.nat(2_000), (room, words, maxBytes) => {
      const messages = words.map((word) => made(word, room)) as [ChatMessage];
      const { data, count } = encodeEntry('a', messages, maxBytes);
      const decoded = decodeEntry({ subject: subjects.messages(room, 'a'), data }, subjects, 'in');
      expect(decoded.messages).toEqual(messages.slice(0, count));
      expect(count === 1 || data.length <= maxBytes).toBe(true);
    }),
    { seed: 6 },
  );
});

test('an entry ends where the room changes, and after 200 messages', () => {
  expect(encodeEntry('a', [made('1'), made('2'), made('3', 'dev'), made('4')], 1e6).count).toBe(2);
  expect(encodeEntry('a', Array(300).fill(made('1')) as [ChatMessage], 1e6).count).toBe(200);
});

const good = { id: 'x', time: 1, sender: 'al', message: 'hi' };
const entry = (fields: object) =>
  JSON.stringify({ v: 1, node: 'a', room: 'main', messages: [good], ...fields });
const decode = (data: string | Buffer) =>
  decodeEntry({ subject: 'chat.main.a', data: Buffer.from(data) }, subjects, 'nats:chat');

test('fields that it does not know are ignored, and an entry cannot choose its senderId', () => {
  expect(
    decode(entry({ extra: 1, messages: [{ ...good, senderId: 'irc', room: 'x', colour: 'red' }] })).messages,
  ).toEqual([{ ...good, senderId: 'nats:chat', room: 'main', kind: 'text' }]);
});

test.each([
  ['nothing', '', /not JSON/],
  ['broken UTF-8', Buffer.from([0x22, 0xff, 0x22]), /not JSON/],
  ['null', 'null', /v must be 1/],
  ['a later version', entry({ v: 2 }), /v must be 1/],
  ['another room', entry({ room: 'dev' }), /those of its subject/],
  ['another node', entry({ node: 'b' }), /those of its subject/],
  ['too many bytes', entry({ extra: 'x'.repeat(2 ** 21) }), /more than 2 MiB/],
  ['too many parts', entry({ extra: Array(20_000).fill({}) }), /more than 20,000/],
  ['too many levels', '['.repeat(500_000) + ']'.repeat(500_000), /more than 20,000/],
  ['no messages', entry({ messages: [] }), /1 to 200/],
  ['too many messages', entry({ messages: Array(201).fill(good) }), /1 to 200/],
])('an entry with %s is refused with the reason', (_, data, reason) => {
  expect(() => decode(data)).toThrow(reason);
});

test.each([
  ['is null', null, /id and a time/],
  ['has a time that is text', { ...good, time: 'now' }, /time must be/],
  ['has an unknown kind', { ...good, kind: 'shout' }, /kind must be/],
  ['has too much text', { ...good, message: 'x'.repeat(65_537) }, /64 KiB/],
])('a message that %s is refused with the reason, and its neighbours are not', (_, bad, reason) => {
  expect(decode(entry({ messages: [good, bad, { ...good, id: 'y' }] }))).toMatchObject({
    messages: [{ id: 'x' }, { id: 'y' }],
    invalid: [{ place: 2, error: { message: expect.stringMatching(reason) } }],
  });
});

test.each(Object.entries(CONVERSATION))('%s crosses whole, but for the id of a file', (_, message) => {
  const expected = JSON.parse(JSON.stringify(message).replace(',"id":"local"', ''));
  expect(decode(encodeEntry('a', [message], 1e6).data).messages).toEqual([
    { ...expected, senderId: 'nats:chat' },
  ]);
});

test('a file is never named by the id that it has in a hub, in either direction', () => {
  expect(String(encodeEntry('a', [CONVERSATION['a file alone']], 1e6).data)).not.toContain('local');
  const file = { name: 'a.png', type: 'image/png', size: 1 };
  const [message] = decode(
    entry({ messages: [{ ...good, attachments: [{ ...file, id: 'yours' }] }] }),
  ).messages;
  expect(message.attachments).toEqual([file]);
});

test.each([
  { origin: 'kitchen' },
  { replyTo: 7 },
  { attachments: 'none' },
  { attachments: [null] },
  { ownText: 'x' },
])('a program that has its own use for %j is still heard', (field) => {
  expect(decode(entry({ messages: [{ ...good, ...field }] })).messages).toEqual(decode(entry({})).messages);
});

test('brackets in a text do not count as parts', () => {
  const message = '"[{\\'.repeat(16_000);
  expect(decode(entry({ messages: [{ ...good, message }] })).messages).toMatchObject([{ message }]);
});

test('whatever a field holds, a message is either valid or set aside', () => {
  const field = fc.constantFrom(
    ...Object.keys(good),
    'kind',
    'origin',
    'replaces',
    'attachments',
    'copyOf',
    'formatted',
    'quote',
    'reacts',
    'ownText',
  );
  fc.assert(
    fc.property(fc.dictionary(field, fc.jsonValue()), (fields) => {
      const { messages, invalid } = decode(entry({ messages: [{ ...good, ...fields }] }));
      expect(messages.length + invalid.length).toBe(1);
      expect(messages.map(createMessage)).toEqual(messages);
    }),
    { seed: 6 },
  );
});

test('a copy keeps the id of the first', () => {
  const copy = createMessage({ ...made('hi'), copyOf: 'first' });
  expect(decode(encodeEntry('a', [copy], 1e6).data).messages).toMatchObject([{ copyOf: 'first' }]);
});

test('formatting, a quotation and a hidden file cross, and are checked', () => {
  const formatted = { text: 'he did it', spans: [{ type: 'spoiler', start: 3, end: 6 }] };
  const attachments = [{ name: 'a.png', type: 'image/png', size: 1, spoiler: true }];
  const message = createMessage({
    ...made('x'),
    formatted,
    attachments,
    quote: { sender: 'bo', text: 'who?' },
  });
  expect(decode(encodeEntry('a', [message], 1e6).data).messages).toEqual([
    { ...message, senderId: 'nats:chat' },
  ]);
  const unsafe = { text: 'hi', spans: [{ type: 'link', url: 'javascript:alert(1)', start: 0, end: 2 }] };
  for (const bad of [{ formatted: unsafe }, { formatted: 7 }, { quote: { text: 'x'.repeat(2_000) } }])
    expect(decode(entry({ messages: [{ ...good, ...bad }] })).messages).toEqual(decode(entry({})).messages);
  expect(decode(entry({ messages: [{ ...good, reacts: { emoji: '👍' } }] })).invalid).toHaveLength(1);
});

test("an entry cannot name another message's object, or all objects", () => {
  const [{ attachments }] = JSON.parse(
    String(encodeEntry('a', [{ ...CONVERSATION['a file alone'], id: 'x' }], 1e6).data),
  ).messages;
  const objects = (fields) => decode(entry({ messages: [{ ...good, attachments, ...fields }] })).objects.size;
  expect([{}, { id: 'y' }, { attachments: [{ ...attachments[0], object: '>' }] }].map(objects)).toEqual([
    1, 0, 0,
  ]);
});
