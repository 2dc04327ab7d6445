import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { createMessage } from '@chat/api';
import { MessageQueue } from './message-queue.js';
import { Outbox } from './outbox.js';
import { numbered } from './servers.fixture.js';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

/** Sends the messages of each IRC channel to a server that answers at once, and returns each line with its time. */
function written(floodDelay: number, ...channels: string[][]) {
  const lines: { text: string; at: number }[] = [];
  const write = (batch: readonly string[]) => {
    for (const text of batch) lines.push({ text, at: performance.now() });
    process.nextTick(() => outbox.pong([batch.at(-1)!.replace('PING :', '')]));
  };
  const outbox = new Outbox(write, floodDelay, () => false);
  for (const texts of channels) {
    const queue = new MessageQueue(({ message }) => message.split('\n'));
    for (const message of texts) void queue.add(createMessage({ senderId: 'test', sender: 't', message }));
    outbox.serve(queue);
  }
  jest.runAllTimers();
  return lines;
}

const withoutPings = (lines: { text: string }[]) =>
  lines.map(({ text }) => text).filter((text) => !/^PING/.test(text));

test('200 messages at once leave in order, and never more than 8 lines ahead of one a second', () => {
  const lines = written(1000, numbered(200));
  expect(withoutPings(lines)).toEqual(numbered(200));
  expect(lines).toHaveLength(250);
  expect(lines.filter(({ at }, index) => index + 1 > 8 + at / 1000)).toEqual([]);
  expect(lines.at(-1)?.at).toBe(242_000);
});

test('nothing waits with floodDelay=0', () => {
  const lines = written(0, numbered(200));
  expect(withoutPings(lines)).toEqual(numbered(200));
  expect(lines.at(-1)?.at).toBe(0);
});

test('a long backlog in one IRC channel lets another have its turn', () => {
  expect(withoutPings(written(1000, numbered(40), ['other'])).indexOf('other')).toBe(4);
});

test('a short message of several lines is written in one go', () => {
  const lines = written(1000, ['a', 'b', 'c1\nc2\nc3']).map(({ text }) => text);
  expect(lines).toEqual(['a', 'b', 'PING :batch1', 'c1', 'c2', 'c3', 'PING :batch2']);
});
