import { createHash } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createMessage } from '@chat/api';
import { decode } from './in/decode.js';
import { matches, onePerRoom } from './in/filters.js';
import { encode } from './out/encode.js';

const text = { payload: 'text', format: '[{room}] {sender}: {message}' };
const json = { ...text, payload: 'json' };
const say = (message, fields = {}) => createMessage({ senderId: 'x', sender: 'ann', message, ...fields });
const read = (topic, payload) => decode({ ...text, ...topic }, Buffer.from(payload));
const message = say('{room} $& \x1b[2Jhi', { sender: '{message}', kind: 'action' });

describe('going out', () => {
  test("people's words stay words in a text payload", () => {
    expect(encode(text, message)).toBe('[main] {message}: {room} $& hi');
  });

  test('a JSON payload is the whole message, which another hub can read', () => {
    const attachments = [{ name: 'a.png', type: 'image/png', size: 3, url: 'https://files.test/a.png' }];
    for (const each of [
      message,
      say('b', { replyTo: 'a', replaces: 'c', attachments }),
      say('', { deletes: 'a' }),
    ]) {
      expect(JSON.parse(encode(json, each))).toEqual(each);
      expect(each).toMatchObject(read(json, encode(json, each)));
    }
  });

  test('a text payload has the short forms', () => {
    const bare = { ...text, format: '{message}' };
    const attachments = [{ name: 'a.png', type: 'image/png', size: 12_000 }];
    expect(encode(bare, say('yes', { replyTo: 'a' }), say('tea?'))).toBe('(re ann: "tea?") yes');
    expect(encode(bare, say('no', { replaces: 'a' }))).toBe('(edit) no');
    expect(encode(bare, say('look', { attachments }))).toBe('look [a.png, 12 kB]');
    expect(encode(bare, say('', { deletes: 'a' }))).toBeUndefined();
  });

  test.each([
    'a 19" rack',
    '","admin":true,"x":"',
    'back\\slash\\',
    'two\nlines',
    '{sender}',
    '1,"admin":true',
  ])('a format that is JSON keeps %j one value', (words) => {
    const format = '{"text":"{sender}: {message}","all":[{message}],"n":1}';
    const payload = encode({ ...text, format }, say(words, { sender: 'a"b' }));
    expect(JSON.parse(payload)).toEqual({ text: `a"b: ${words}`, all: [words], n: 1 });
  });

  test.each([
    ['{"brightness":{message}}', '42', '{"brightness":42}'],
    ['[{message}]', 'a "b"', '[a "b"]'],
    ['{sender} said "{message}"', 'a "b"', 'ann said "a "b""'],
    ['[{network}] {message}', 'hi', '[x] hi'],
  ])('%s makes of %s what it says', (format, words, payload) => {
    expect(encode({ ...text, format }, say(words))).toBe(payload);
  });
});

describe('coming in', () => {
  test('JSON chooses no room or origin, and keeps its message if other fields are odd', () => {
    const odd = { room: 'admin', origin: {}, id: 1, sender: 5, kind: 'shout', replyTo: 7, attachments: 'x' };
    expect(read(json, JSON.stringify({ message: 'hi', ...odd }))).toEqual({ message: 'hi' });
  });

  test.each([
    [text, '{"message":"hi"}'],
    [json, '{"contact":false}'],
    [json, '{"message":""}'],
    [json, '{"torn'],
    [json, 'null'],
  ])('passes anything else on as it is: %#', (topic, payload) => {
    expect(read(topic, payload)).toEqual({ message: payload });
  });

  const noise = createHash('shake256', { outputLength: 12_000 }).digest();
  const picture = Buffer.concat([Buffer.from([0xff, 0xd8, 0xff]), noise]);
  test.each([
    [picture, '12 kB'],
    [picture.filter((byte) => byte !== 0), '12 kB'],
    [picture.toString('base64'), '16 kB'],
    [noise.toString('base64'), '16 kB'],
    [[10, 0, 10, 65], '4 B'],
  ])('names binary data in one line: %#', (payload, size) => {
    expect(read(json, payload)).toEqual({ message: `[binary data, ${size}]` });
  });

  test('names a picture inside JSON, and keeps the rest', () => {
    const payload = JSON.stringify({ who: 'cat', image: picture.toString('base64') });
    expect(read(text, payload).message).toBe('{"who":"cat","image":"[binary data, 16 kB]"}');
    expect(read({ template: '{who}: {image}' }, payload).message).toBe('cat: [binary data, 16 kB]');
  });

  test('takes Latin-1 for text', () => {
    expect(read(text, Buffer.from('Grüße aus Köln, schöne Tür', 'latin1')).message).toContain('aus K');
  });

  const zigbee = '{"action":"","battery":97,"contact":false,"update":{"state":null}}';
  const tasmota =
    '{"Time":"2025-01-15T12:00:00","AM2301":{"Temperature":21.5},"DS18B20-1":{"Temperature":0}}';
  const space = '{"state":{"open":true},"sensors":{"people_now_present":[{"value":3}]}}';
  test.each([
    [{ template: '{contact}', values: { false: 'open' } }, zigbee, 'open'],
    [{ template: 'Battery: {battery} %' }, zigbee, 'Battery: 97 %'],
    [{ template: '{action}' }, zigbee, ''],
    [{ template: '{AM2301.Temperature} and {DS18B20-1.Temperature} °C' }, tasmota, '21.5 and 0 °C'],
    [{ template: '{state.open}', values: { true: 'Come in' } }, space, 'Come in'],
    [{ template: '{sensors.people_now_present.0.value} here' }, space, '3 here'],
    [{ template: '{a} {pm2.5}' }, '{"a":"{pm2.5} $&","pm2.5":7}', '{pm2.5} $& 7'],
    [{ template: 'Ding dong' }, 'PRESS', 'Ding dong'],
    [{ values: { ON: 'The light is on' } }, 'ON\n', 'The light is on'],
    [{ values: { ON: 'The light is on' } }, 'constructor', 'constructor'],
  ])('%j makes a sentence', (topic, payload, sentence) => {
    expect(read(topic, payload)).toEqual({ message: sentence });
  });

  test.each([
    ['occupancy', zigbee],
    ['update.state', zigbee],
    ['battery.level', zigbee],
    ['constructor', zigbee],
    ['contact', 'offline'],
  ])('says that a payload lacks %s', (field, payload) => {
    expect(read({ template: `{${field}}` }, payload)).toEqual({
      problem: expect.stringContaining(`no JSON field "${field}"`),
    });
  });

  test.each([
    [{ template: '{t} {s}' }, '{"h":nan,"p":-inf,"q":NaN,"t":21.5,"s":"nan \\" inf"}', '21.5 nan " inf'],
    [{ template: '{t}' }, '{"t":21.5}\0', '21.5'],
    [json, '{"message":"hi","level":nan}\0\0', 'hi'],
    [{ values: { ON: 'lit' } }, 'ON\0', 'lit'],
  ])('reads what firmware writes: %#', (topic, payload, sentence) => {
    expect(read(topic, payload)).toEqual({ message: sentence });
  });

  test.each([
    [`{"a":${'['.repeat(10_000)}${']'.repeat(10_000)}}`, /nested more than 64/],
    [`{"a":1,"attachments":[${'{},'.repeat(600_000)}{}]}`, /more than 50000/],
    ['a b '.repeat(2 ** 20 + 1), /more than 4 MiB/],
    [`"${'\\"'.repeat(1_000_000)}`, /no JSON field/],
  ])('refuses a payload past a limit: %#', (payload, problem) => {
    expect(read({ template: '{a}' }, payload).problem).toMatch(problem);
  });

  test('reads any proper JSON as it is, and throws at no payload', () => {
    const words = fc.constantFrom('nan', '"', '\\', 'inf', '[', '{', ',', '}', '\0', '"a":', '-', '1');
    const soup = fc.array(words).map((parts) => parts.join(''));
    const property = fc.property(fc.jsonValue({ maxDepth: 5 }), soup, (value, odd) => {
      const payload = JSON.stringify({ a: [value, odd] });
      expect(read({ template: '{a}' }, payload)).toEqual({ message: JSON.stringify([value, odd]) });
      expect(() => read(json, odd)).not.toThrow();
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('a filter', () => {
  test.each([
    ['a/#', 'a', true],
    ['a/#', 'ab', false],
    ['a/+', 'a/', true],
    ['a/+', 'a/b/c', false],
    ['+/+/#', 'a', false],
    ['#', '$SYS/uptime', false],
    ['$SYS/#', '$SYS/uptime', true],
  ])('%s covers %s: %s', (filter, topic, expected) => {
    expect(matches(filter, topic)).toBe(expected);
  });

  test('that overlaps others yields to a template, and then to the more exact one', () => {
    const heard = (...entries) =>
      onePerRoom(entries.map(([name, template]) => ({ name, template, rooms: ['main'] }))).map(
        ({ name }) => name,
      );
    expect(heard(['#'], ['a/b'], ['a/+'])).toEqual(['a/b']);
    expect(heard(['#', '{x}'], ['a/b'], ['a/+', '{y}'])).toEqual(['a/+', '#']);
  });
});
