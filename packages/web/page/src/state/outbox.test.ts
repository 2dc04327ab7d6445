import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { Failure } from '../hub/wire.js';
import { type Line, Outbox } from './outbox.js';
import { memoryStorage } from './storage.fixture.js';
import { Shelf } from './storage.js';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const away = new Failure(0, 'UNREACHABLE', 'The hub does not answer.');
const settle = () => jest.advanceTimersByTimeAsync(5_000);

/** A browser, and a hub that stores each key once. `before` and `after` run around the storing. */
function scene(storage = memoryStorage()) {
  const stored = new Map<string, string>();
  const dropped: string[] = [];
  const hub: Record<'before' | 'after', (line: Line, signal: AbortSignal) => unknown> = {
    before: () => {},
    after: () => {},
  };
  const tab = () => {
    const api = {
      async ask(_, { key, json, files, signal }) {
        await hub.before({ ...json, files }, signal);
        stored.set(key, json.text);
        await hub.after({ ...json, files }, signal);
        return {};
      },
    };
    const kept = { get: async (file) => file, drop: (files) => dropped.push(...files.map(({ id }) => id)) };
    const outbox = new Outbox(new Shelf<Line>(storage, 'line ', 5), api, kept, async () => {});
    const say = (text: string, fields = {}) =>
      outbox.add({ room: 'main', username: 'ann', files: [], text, ...fields });
    return Object.assign(outbox, { say });
  };
  return { hub, tab, storage, dropped, said: () => [...stored.values()] };
}

test.each(['before', 'after'] as const)(
  'sends once and in order from two tabs and after a reload, if the hub dies %s it stores',
  async (moment) => {
    const { hub, tab, said, storage } = scene();
    hub[moment] = () => Promise.reject(away);
    const [one, two] = [tab(), tab()];
    one.say('10');
    two.shelf.takeChange('line 10');
    two.say('5');
    two.say('5');
    await settle();
    expect(one.troubles.get('main')).toBe(away.message);
    hub[moment] = () => {};
    tab().flush();
    await settle();
    expect(said()).toEqual(['10', '5', '5']);
    expect(Object.keys(storage)).toEqual([]);
  },
);

test('keeps a refused line with its reason, and lets later ones pass', async () => {
  const { hub, tab, said } = scene();
  hub.before = ({ text }) =>
    text === 'long' && Promise.reject(new Failure(413, 'MESSAGE_TOO_LARGE', 'Shorten it.'));
  const outbox = tab();
  for (const text of ['long', 'short']) outbox.say(text);
  await settle();
  expect(said()).toEqual(['short']);
  expect(tab().lines()).toMatchObject([{ text: 'long', refusal: 'Shorten it.' }]);
});

test('a slow line holds up only its own room, until it is cancelled', async () => {
  const { hub, tab, said, dropped } = scene();
  hub.before = ({ files }, signal) =>
    files.length > 0 && new Promise((_, reject) => (signal.onabort = () => reject(away)));
  const outbox = tab();
  outbox.say('film', { files: [{ id: 'f' }] });
  outbox.say('behind');
  outbox.say('elsewhere', { room: 'dev' });
  await settle();
  expect(said()).toEqual(['elsewhere']);
  outbox.cancel(outbox.lines()[0]);
  await settle();
  expect([said(), dropped]).toEqual([['elsewhere', 'behind'], ['f']]);
});

test('lets go of a line that the stream has brought, and of an edit of a deleted message', () => {
  const { hub, tab, storage } = scene();
  hub.before = () => new Promise(() => {});
  const outbox = tab();
  outbox.say('arrived');
  outbox.say('secret, mended', { edits: 'm1' });
  outbox.say('stays');
  outbox.confirm(`web-0123-${outbox.lines()[0].key}`);
  outbox.confirm('another');
  expect([outbox.forget('m0'), outbox.forget('m1')]).toEqual([false, true]);
  expect(Object.values(storage).map((json) => JSON.parse(json).text)).toEqual(['stays']);
});

test('refuses a line past its bound, and still sends those that a full storage could not take', async () => {
  const { hub, tab, said } = scene(memoryStorage(2));
  hub.before = () => Promise.reject(away);
  const outbox = tab();
  for (const text of 'abcde') outbox.say(text);
  expect(() => outbox.say('f')).toThrow('5 lines wait already');
  expect(outbox.shelf.isSaved).toBe(false);
  hub.before = () => {};
  await settle();
  expect(said()).toEqual([...'abcde']);
});
