import { expect, test } from '@jest/globals';
import { createMessage, MESSAGE_LIMITS } from './index.js';

const draft = { senderId: 'shell', sender: 'ann', message: 'hello' };
const refusal = (code, text) => expect.objectContaining({ code, message: expect.stringContaining(text) });

test('completes a draft to a frozen value that survives JSON', () => {
  const before = Date.now();
  const message = createMessage({ ...draft, stray: true });
  expect(message).toEqual({
    ...draft,
    id: expect.any(String),
    time: expect.any(Number),
    room: 'main',
    kind: 'text',
  });
  expect(message.time).toBeGreaterThanOrEqual(before);
  expect(Object.isFrozen(message)).toBe(true);
  expect(createMessage(JSON.parse(JSON.stringify(message)))).toEqual(message);
});

test('gives each message an id of its own', () => {
  expect(new Set(Array.from({ length: 1_000 }, () => createMessage(draft).id)).size).toBe(1_000);
});

test.each(Object.entries(MESSAGE_LIMITS))('counts %s in bytes, up to exactly %d', (field, limit) => {
  const full = '€'.repeat(Math.floor(limit / 3)) + 'x'.repeat(limit % 3);
  expect(createMessage({ ...draft, [field]: full })[field]).toBe(full);
  expect(() => createMessage({ ...draft, [field]: `${full}x` })).toThrow(
    refusal('MESSAGE_TOO_LARGE', `${field} has ${limit + 1} bytes`),
  );
});

test.each([
  ['message', ''],
  ['message', 5],
  ['sender', undefined],
  ['senderId', null],
  ['room', ''],
  ['id', 7],
  ['kind', 'shout'],
  ['time', -1],
  ['time', 1.5],
  ['time', '2020'],
  ['time', 9e15],
])('refuses a %s of %p, and names the field', (field, value) => {
  expect(() => createMessage({ ...draft, [field]: value })).toThrow(
    refusal('INVALID_MESSAGE', `${field} must`),
  );
});
