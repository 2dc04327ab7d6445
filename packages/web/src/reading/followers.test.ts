import { Readable } from 'node:stream';
import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { type ChatHistory, createMessage } from '@chat/api';
import { Followers } from './followers.js';
import { History } from './history.js';
import { RecentMessages } from './recent-messages.js';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

const turn = () => jest.advanceTimersByTimeAsync(1);
const said = (message: string) => createMessage({ senderId: 'test', sender: 'tester', message });

function follow(
  { after, heartbeat }: { after?: string; heartbeat?: boolean },
  journal?: Partial<ChatHistory>,
) {
  const followers = new Followers(new History({ history: { current: journal } }, new RecentMessages()));
  const client = { followers, isStalled: false, lines: [] as string[], drop: jest.fn() };
  const write = (lines: readonly string[], done: () => void) => {
    client.lines.push(...lines.map((line) => JSON.parse(line)).map(({ event, text }) => event || text));
    if (!client.isStalled) done();
  };
  followers.follow({ write, drop: client.drop, end() {} }, { wants: () => true }, after, heartbeat);
  return client;
}

test('keeps a quiet reader, and drops one that has taken nothing for 30 s', async () => {
  const client = follow({});
  await jest.advanceTimersByTimeAsync(120_000);
  client.isStalled = true;
  for (const text of ['one', 'two']) {
    client.followers.add(said(text));
    await turn();
  }
  await jest.advanceTimersByTimeAsync(29_000);
  expect(client.drop).not.toHaveBeenCalled();
  await jest.advanceTimersByTimeAsync(60_000);
  expect(client.drop.mock.calls).toEqual([['it read nothing for 30 s']]);
  expect(client.lines).toEqual(['api_connected', 'one']);
});

test('sends a heartbeat to a reader that asked for one', async () => {
  const client = follow({ heartbeat: true });
  await turn();
  await jest.advanceTimersByTimeAsync(30_000);
  expect(client.lines).toEqual(['api_connected', 'api_heartbeat', 'api_heartbeat']);
});

test('does not repeat a message that the journal had before the broker handed it out', async () => {
  const [seen, early] = [said('seen'), said('early')];
  const journal = new RecentMessages();
  journal.add(seen);
  journal.add(early);
  const client = follow({ after: seen.id }, { stream: async (query) => Readable.from(journal.list(query)) });
  await turn();
  client.followers.add(early);
  client.followers.add(said('next'));
  await turn();
  expect(client.lines).toEqual(['api_connected', 'early', 'next']);
});
