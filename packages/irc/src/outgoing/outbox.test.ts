import { afterEach, expect, jest, test } from '@jest/globals';
import { IrcChannel } from '../channel/irc-channel.js';
import { ircSchema } from '../config.js';
import { ircChannelsOf } from '../settings.js';
import { Outbox } from './outbox.js';
import { linesFor } from '../../test/scripted-server.fixture.js';
import { numbered } from '../../test/servers.fixture.js';

afterEach(() => void jest.useRealTimers());

function channelNamed(name: string, floodDelay: number, outbox: Outbox) {
  const [settings] = ircChannelsOf(ircSchema.parse({ server: 'irc.test', channel: [name], floodDelay }));
  const connection = { closed: new AbortController().signal, up: () => undefined };
  const session = { outbox, connection, config: settings, isReady: true, supports: () => undefined };
  return new IrcChannel(session, { settings }, undefined);
}

/** Sends the messages of each IRC channel to a server that answers at once, and returns each line with its time. */
function written(floodDelay: number, channels: string[][], commands: string[] = [], mostJoins = 1) {
  jest.useFakeTimers();
  const lines: { text: string; at: number }[] = [];
  const write = (batch: readonly string[]) => {
    for (const line of batch) {
      lines.push({ text: line, at: performance.now() });
    }
    process.nextTick(() =>
      outbox.confirms({ command: 'PONG', params: [batch.at(-1)!.replace('PING :', '')] }),
    );
  };
  const outbox = Object.assign(new Outbox(write, floodDelay), { mostJoins });
  for (const command of commands) outbox.command(command);
  for (const [index, messages] of channels.entries()) {
    const { writer } = channelNamed(`#${index}`, floodDelay, outbox);
    writer.start();
    for (const message of messages.map((text) => ({ text }))) {
      for (const text of message.text.split('\n')) {
        void writer.send({ message, isWanted: () => true }, () => ({ start: '', text, extras: [] }));
      }
    }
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

test('the server has its time for a JOIN from when the pacer lets that out', async () => {
  jest.useFakeTimers();
  const outbox = new Outbox(() => undefined, 1000);
  const channel = channelNamed('#a', 1000, outbox);
  for (const command of numbered(30, 'JOIN #')) outbox.command(command);
  const failed = jest.fn();
  channel
    .stay({ settings: channel.settings, ended: new Promise(() => {}) })
    .catch(({ message }) => failed(message));
  await jest.advanceTimersByTimeAsync(80_000);
  expect(failed).not.toHaveBeenCalled();
  await jest.advanceTimersByTimeAsync(5_000);
  expect(failed).toHaveBeenCalledWith('the server does not answer the JOIN');
});

test('deleted lines that wait for the pacer make way at once, and the next line waits only for its own share', async () => {
  jest.useFakeTimers({ doNotFake: ['nextTick'] });
  const lines: string[] = [];
  const outbox = new Outbox((batch) => void lines.push(...batch), 1000);
  const { writer } = channelNamed('#a', 1000, outbox);
  let isWanted = true;
  const send = (text: string) =>
    writer.send({ message: {}, isWanted: () => isWanted || text === 'real' }, () => ({
      start: '',
      text,
      extras: [],
    }));
  for (const command of numbered(4, 'JOIN #')) outbox.command(command);
  await jest.advanceTimersByTimeAsync(0);
  writer.start();
  void Promise.allSettled(numbered(4, 'spam ').map(send)).then(() => send('real'));
  await jest.advanceTimersByTimeAsync(100);
  isWanted = false;
  await jest.advanceTimersByTimeAsync(1_900);
  expect(lines.slice(4)).toEqual(['real', 'PING :batch1']);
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

test('talk does not wait behind 40 events, which take one line', async () => {
  // Whatever had to wait for this pacer would not arrive.
  expect(await linesFor([...quits(40), { message: 'talk' }], { floodDelay: 60_000 })).toEqual([
    expect.stringMatching(/^-- user1: quit; user2: quit; .*; and 21 more events$/),
    '<bob> talk',
  ]);
});

test('with no talk behind them, many events share lines and none is left out', async () => {
  const lines = await linesFor(quits(40), { floodDelay: 1 });
  expect(lines.join().match(/user\d+/g)).toEqual(numbered(40, 'user'));
  expect(lines.length).toBeLessThan(8);
  expect(await linesFor(quits(2), { floodDelay: 1 })).toEqual(['-- user1: quit', '-- user2: quit']);
});

test('a deletion takes no line, and takes back a message that still waits, with its edit', async () => {
  const drafts = [
    { id: 'spam', message: 'buy' },
    { message: 'stays' },
    { message: 'buy now', replaces: 'spam' },
    { message: '', deletes: 'spam' },
  ];
  expect(await linesFor(drafts, { floodDelay: 1 })).toEqual(['<bob> stays']);
});
