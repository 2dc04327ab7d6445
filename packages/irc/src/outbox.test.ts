import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { createMessage } from '@chat/api';
import { ircSchema } from './config.js';
import { IrcChannel } from './irc-channel.js';
import { MessageQueue } from './message-queue.js';
import { Outbox } from './outbox.js';
import { Roster } from './roster.js';
import { numbered } from './servers.fixture.js';
import { channelsOf } from './settings.js';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

/** Sends the messages of each IRC channel to a server that answers at once, and returns each line with its time. */
function written(floodDelay: number, channels: string[][], commands: string[] = []) {
  const lines: { text: string; at: number }[] = [];
  const write = (batch: readonly string[]) => {
    for (const text of batch) lines.push({ text, at: performance.now() });
    process.nextTick(() => outbox.pong([batch.at(-1)!.replace('PING :', '')]));
  };
  const outbox = new Outbox(write, floodDelay, () => false);
  for (const command of commands) outbox.command(command);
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
  const lines = written(1000, [numbered(200)]);
  expect(withoutPings(lines)).toEqual(numbered(200));
  expect(lines).toHaveLength(250);
  expect(lines.filter(({ at }, index) => index + 1 > 8 + at / 1000)).toEqual([]);
  expect(lines.at(-1)?.at).toBe(242_000);
});

test('nothing waits with floodDelay=0', () => {
  const lines = written(0, [numbered(200)]);
  expect(withoutPings(lines)).toEqual(numbered(200));
  expect(lines.at(-1)?.at).toBe(0);
});

test('a long backlog in one IRC channel lets another have its turn', () => {
  expect(withoutPings(written(1000, [numbered(40), ['other']])).indexOf('other')).toBe(4);
});

test('a short message of several lines is written in one go', () => {
  const lines = written(1000, [['a', 'b', 'c1\nc2\nc3']]).map(({ text }) => text);
  expect(lines).toEqual(['a', 'b', 'PING :batch1', 'c1', 'c2', 'c3', 'PING :batch2']);
});

test('messages and a long row of JOINs take turns', () => {
  const lines = withoutPings(written(1000, [numbered(5)], numbered(20, 'JOIN #')));
  expect(lines.slice(0, 8)).toEqual(['JOIN #1', ...numbered(4), 'JOIN #2', 'line 5', 'JOIN #3']);
  expect(lines).toHaveLength(25);
});

test('the server has its time for a JOIN from when the pacer lets that out', () => {
  const outbox = new Outbox(
    () => undefined,
    1000,
    () => false,
  );
  const [settings] = channelsOf(ircSchema.parse({ server: 'irc.test' })).values();
  const channel = new IrcChannel(settings, new Roster(), () => undefined, undefined);
  for (const command of numbered(30, 'JOIN #')) outbox.command(command);
  channel.attach({ outbox });
  jest.advanceTimersByTime(80_000);
  expect(channel.health.current.state).toBe('connecting');
  jest.advanceTimersByTime(5_000);
  expect(channel.health.current.reason).toBe('the server does not answer the JOIN');
});
