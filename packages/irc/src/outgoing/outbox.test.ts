import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { createMessage } from '@chat/api';
import { ircSchema } from '../config.js';
import { IrcChannel } from '../channel/irc-channel.js';
import { Outbox } from './outbox.js';
import { numbered } from '../../test/servers.fixture.js';
import { channelsOf } from '../settings.js';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

function channelNamed(name: string, floodDelay: number) {
  const config = ircSchema.parse({ server: 'irc.test', channel: [name], format: '{message}', floodDelay });
  const [settings] = channelsOf(config).values();
  return new IrcChannel(settings, { log: undefined }, new Map(), undefined);
}

/** Sends the messages of each IRC channel to a server that answers at once, and returns each line with its time. */
function written(
  floodDelay: number,
  channels: (string | object)[][],
  commands: string[] = [],
  mostJoins = 1,
) {
  const lines: { text: string; at: number }[] = [];
  const write = (batch: readonly string[]) => {
    for (const line of batch) {
      lines.push({ text: line.replace(/^PRIVMSG \S+ :(\[[\d:]+\] )?/, ''), at: performance.now() });
    }
    process.nextTick(() =>
      outbox.confirms({ command: 'PONG', params: [batch.at(-1)!.replace('PING :', '')] }),
    );
  };
  const outbox = Object.assign(new Outbox(write, floodDelay), { mostJoins });
  for (const command of commands) outbox.command(command);
  for (const [index, drafts] of channels.entries()) {
    const { writer } = channelNamed(`#${index}`, floodDelay);
    for (const draft of drafts) {
      const fields = typeof draft === 'string' ? { message: draft } : draft;
      void writer.onMessage(createMessage({ senderId: 'test', sender: 't', ...fields }));
    }
    writer.start({ outbox, lineBytes: 400, supports: () => undefined });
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
  const outbox = new Outbox(() => undefined, 1000);
  const channel = channelNamed('#a', 1000);
  for (const command of numbered(30, 'JOIN #')) outbox.command(command);
  channel.attach({ outbox, isReady: true, quote: (words) => words });
  jest.advanceTimersByTime(80_000);
  expect(channel.health.current.state).toBe('connecting');
  jest.advanceTimersByTime(5_000);
  expect(channel.health.current.reason).toBe('the server does not answer the JOIN');
});

test('1,000 IRC channels are joined ten to a line, and one with a key alone', () => {
  const names = numbered(1000, '#');
  const lines = written(1000, [], ['JOIN #locked key', ...names.map((name) => `JOIN ${name}`)], 10);
  expect(lines[0].text).toBe('JOIN #locked key');
  expect(lines.slice(1).flatMap(({ text }) => text.slice('JOIN '.length).split(','))).toEqual(names);
  expect(lines).toHaveLength(101);
});

const quits = (count: number) =>
  numbered(count, 'user').map((sender) => ({ sender, message: 'quit', kind: 'event' }));

test('talk does not wait behind 40 events, which take one line', () => {
  const lines = written(1000, [[...quits(40), 'talk']]);
  expect(withoutPings(lines)).toEqual([
    expect.stringMatching(/^-- user1: quit; user2: quit; .*; and 21 more events$/),
    'talk',
  ]);
  expect(lines.at(-1)?.at).toBe(0);
});

test('with no talk behind them, many events share lines and none is left out', () => {
  const lines = withoutPings(written(1000, [quits(40)]));
  expect(lines.join().match(/user\d+/g)).toEqual(numbered(40, 'user'));
  expect(lines.length).toBeLessThan(8);
  expect(withoutPings(written(1000, [quits(2)]))).toEqual(['-- user1: quit', '-- user2: quit']);
});

test('a deletion takes no line, and takes back a message that still waits, with its edit', () => {
  const drafts = [
    { id: 'spam', message: 'buy' },
    'stays',
    { message: 'buy now', replaces: 'spam' },
    { message: '', deletes: 'spam' },
  ];
  expect(withoutPings(written(1000, [drafts]))).toEqual(['stays']);
});
