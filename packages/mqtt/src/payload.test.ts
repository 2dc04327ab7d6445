import { expect, test } from '@jest/globals';
import { createMessage } from '@chat/api';
import { decode, encode } from './payload.js';

const text = { room: 'main', payload: 'text', format: '[{room}] {sender}: {message}' };
const json = { ...text, payload: 'json' };
const message = createMessage({
  senderId: 'x',
  sender: '{message}',
  message: '{room} $& \x1b[2Jhi',
  kind: 'action',
});

test("people's words stay words in a text payload", () => {
  expect(encode(text, message)).toBe('[main] {message}: {room} $& hi');
});

test('a JSON payload is the whole message, which another hub can read', () => {
  expect(JSON.parse(encode(json, message))).toEqual(message);
  expect(message).toMatchObject(decode(json, 'topic', encode(json, message)));
});

test('JSON chooses no room or id, and keeps its message if other fields are odd', () => {
  const payload = JSON.stringify({ message: 'hi', room: 'admin', id: '1', sender: 5, kind: 'shout' });
  expect(decode(json, 'topic', payload)).toEqual({ room: 'main', sender: 'topic', message: 'hi' });
});

test.each([
  [text, '{"message":"hi"}'],
  [json, '{"contact":false}'],
  [json, '{"message":""}'],
  [json, '{"torn'],
  [json, 'null'],
])('passes anything else on as it is: %#', (route, payload) => {
  expect(decode(route, 'topic', payload)).toEqual({ room: 'main', sender: 'topic', message: payload });
});
