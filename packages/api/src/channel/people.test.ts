import { describe, expect, jest, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { startFollowed } from '../../test/followed-network.fixture.js';
import { shown, text } from '../formatted/samples.fixture.js';
import { ChatHistory, MemberSource, membersOf, SPAN_TYPES } from '../index.js';
import { TryAgain } from './index.js';
import { Chores } from './out/chores.js';

const BOTH = { channel: ['lobby', 'news'] };

describe('reactions', () => {
  /** `on()` gives the hub's emoji on each post. */
  async function startReacting({ poster, settings } = {}) {
    const [calls, sets] = [[], {}];
    const react = async ({ id }, change) => {
      calls.push(change);
      sets[id] = change.all.map((emoji) => emoji.replace('\ufe0f', ''));
    };
    const started = await startFollowed({ settings: { ...BOTH, ...settings }, poster: { react, ...poster } });
    const original = started.net.say('lobby', { text: 'hi' });
    await until(() => started.net.posts.length === 1);
    await started.drained();
    const give = (channel, author, change) =>
      started.net.connection.receiveReaction(channel, {
        to: channel === 'lobby' ? original : 'p0',
        author,
        sender: author,
        ...change,
      });
    return { ...started, calls, give, shows: (expected) => until(() => expect(sets).toEqual(expected)) };
  }

  test('show from the first person elsewhere until the last, also across a restart', async () => {
    const { hub, inbox, calls, give, shows, taken, allUp } = await startReacting();
    await give('lobby', 'ann', { added: ['👍'] });
    await give('lobby', 'ben', { added: ['👍\ufe0f'] });
    await shows({ p0: ['👍'] });
    await give('lobby', 'ann', { removed: ['👍'] });
    await taken();
    await hub.bundles.stop('net');
    await hub.bundles.start('net');
    await allUp();
    await give('news', 'cy', { added: ['👍'] });
    await shows({ p0: ['👍'], 'lobby-0': ['👍'] });
    await give('lobby', 'ben', { added: [], removed: 'others' });
    await shows({ p0: [], 'lobby-0': ['👍'] });
    expect([calls.length, inbox.length]).toEqual([3, 1]);
  });

  test('are taken back by the deletion of their own post, and a repeat changes nothing', async () => {
    const { hub, net, inbox, give, shows, taken } = await startReacting();
    await give('lobby', 'ann', { id: 'r1', added: ['🎉'] });
    await shows({ p0: ['🎉'] });
    await net.connection.receiveDeletion('lobby', { id: 'r1' }, 'moderator');
    await give('lobby', 'ann', { id: 'r1', added: ['🎉'] });
    await taken();
    await shows({ p0: [] });
    expect((await hub.get(ChatHistory).current(inbox[0].id)).reactions).toBeUndefined();
  });

  test.each([false, true])(
    'on a joined post follow the lines that are left (versions: %s)',
    async (keepsVersions) => {
      const { hub, net, drained, shows } = await startReacting({
        poster: { keepsVersions },
        settings: { channels: { lobby: { direction: 'in' } } },
      });
      net.post = jest.fn().mockRejectedValueOnce(new TryAgain('slow down', 1));
      const [one, two] = await Promise.all([hub.send('one'), hub.send('two')]);
      await drained();
      await hub.send('', { reacts: { to: one.id, emoji: '👍' } });
      await hub.send('', { reacts: { to: two.id, emoji: '🎉' } });
      await shows({ p1: ['👍', '🎉'] });
      await hub.send('', { deletes: two.id });
      await shows(expect.objectContaining({ [keepsVersions ? 'p2' : 'p1']: ['👍'] }));
    },
  );

  test('are taken off also if the answer to putting them on was lost', async () => {
    const calls = [];
    const react = async (_, { key, isOn }) => {
      if (calls.push({ key, isOn }) > 1) return;
      await give('lobby', 'ann', { removed: ['👍'] });
      await taken();
      throw new Error('socket hang up');
    };
    const { give, taken } = await startReacting({ poster: { react } });
    await give('lobby', 'ann', { added: ['👍'] });
    await until(() => expect(calls).toMatchObject([{ isOn: true }, calls[0], { isOn: false }]));
  });

  test('are the commonest that the network allows, where it takes one', async () => {
    const { give, shows } = await startReacting({
      poster: { maxReactions: 1, allowedReactions: ['👍', '❤'] },
    });
    await give('lobby', 'ann', { added: ['🚀', ':parrot:', '👍'] });
    await shows({ p0: ['👍'] });
    for (const name of ['ben', 'cy']) await give('lobby', name, { added: ['🚀', '❤\ufe0f'] });
    await shows({ p0: ['❤'] });
  });

  test('in a storm cost few calls', async () => {
    const { calls, give, shows, taken } = await startReacting();
    for (let index = 0; index < 200; index++) await give('lobby', `fan ${index}`, { added: ['👍', '🎉'] });
    await taken();
    await shows({ p0: ['👍', '🎉'] });
    expect(calls).toHaveLength(2);
  });

  test('wait for the deletions that are due', async () => {
    const done = [];
    const chores = new Chores('chores', undefined, { isIdle: true, holds: () => false }, () => undefined);
    await chores.add('react', 'liked');
    void chores.add('remove', 'secret');
    chores.connect({ isOpen: true, run: async ({ kind }) => void done.push(kind) });
    await until(() => expect(done).toEqual(['remove', 'react']));
  });

  test('behind a rate limit delay no talk', async () => {
    const react = jest.fn().mockRejectedValue(new TryAgain('slow down', 3_600_000));
    const { net, give, status } = await startReacting({ poster: { react } });
    await give('lobby', 'ann', { added: ['👍'] });
    await until(() => expect(react).toHaveBeenCalled());
    net.say('lobby', { text: 'next' });
    await until(() => expect([net.posts.length, status('news').waiting]).toEqual([2, 0]));
  });

  test('are said in one line where the network has none and the settings ask for it', async () => {
    const poster = { react: undefined, hasReplies: false };
    const { net, give } = await startReacting({ poster, settings: { showReactions: true } });
    await give('lobby', 'ann', { added: ['👍', ':parrot:'] });
    await give('lobby', 'ben', { added: ['👍'] });
    await until(() =>
      expect(net.texts()).toEqual(['<alice> hi', '-- reactions: (re alice: "hi") 👍 ann, ben; :parrot: ann']),
    );
  });
});

describe('mentions', () => {
  const people = [
    ...['ann', 'Ann Lee', 'everyone', 'a', 'b', 'c', 'd', 'e', 'f'].map((name) => ({ name, author: name })),
    { name: 'Kim', handle: 'kim1', author: 'k1' },
    { name: 'kim', author: 'k2' },
  ];
  const poster = { formatting: SPAN_TYPES, members: async () => ({ people }) };

  test('notify the one person who is meant', async () => {
    const cases = [
      ['hi @ANN, and @Ann Lee', ['ann', 'Ann Lee']],
      ['ann: look', ['ann']],
      ['@kim1', ['k1']],
      ['> why\n`a` @ann `b`', ['ann']],
      ['@a @b @c @d @e @f', ['a', 'b', 'c', 'd', 'e']],
      ...[
        '@kim',
        '@everyone',
        '@anna',
        'me@ann',
        '@ann.example',
        'so ann: no',
        '{code:@ann}',
        '{quote:@ann}',
        '{spoiler:@ann}',
        'so\n> ask @ann',
        'run `git log @ann` now',
        '```\nping @ann\n```',
      ].map((source) => [source, []]),
    ];
    const { hub, net, drained } = await startFollowed({ poster });
    for (const [source] of cases) await hub.send('', { formatted: text(source) });
    await drained();
    const notified = net.posts.map(({ formatted }) =>
      formatted.spans.filter(({ type }) => type === 'mention').map(({ author }) => author),
    );
    expect(cases.map(([source], index) => [source, notified[index]])).toEqual(cases);
  });

  test.each([
    [{}, '<tester> {mention ann:@ann}'],
    [{ mentions: false }, '<tester> @ann'],
  ])('with %j are %j, and an edit notifies nobody', async (settings, expected) => {
    const { hub, net, drained } = await startFollowed({ poster, settings });
    const { id } = await hub.send('', { formatted: text('{mention:@ann}') });
    await drained();
    const first = shown(net.posts[0].formatted);
    await hub.send('@ann!', { replaces: id });
    await drained();
    expect([first, shown(net.posts[0].formatted)]).toEqual([expected, '<tester> @ann!']);
  });

  test('in a joined post do not notify again when another line is deleted', async () => {
    const { hub, net, drained } = await startFollowed({ poster: { ...poster, keepsVersions: true } });
    net.post = jest.fn().mockRejectedValueOnce(new TryAgain('slow down', 1));
    const [, { id }] = await Promise.all([hub.send('@ann'), hub.send('oops')]);
    await drained();
    await hub.send('', { deletes: id });
    await until(() => net.posts.length === 2);
    expect(net.posts.map(({ formatted }) => formatted.spans.length)).toEqual([1, 0]);
  });
});

describe('who is here', () => {
  test('is those who spoke lately where the network has no list, by the name that the settings choose', async () => {
    const { hub, net, inbox, taken } = await startFollowed({ settings: { names: 'handle' } });
    net.say('lobby', { text: 'hi', sender: 'Alice Smith', handle: 'alice' });
    await taken();
    expect(inbox[0].sender).toBe('alice');
    expect(await membersOf(hub.all(MemberSource), 'main')).toEqual([
      {
        network: 'net',
        channel: 'lobby',
        members: [{ name: 'alice', author: 'alice-1' }],
        incomplete: 'only those who spoke lately',
      },
    ]);
    expect(await membersOf(hub.all(MemberSource), 'other')).toEqual([]);
  });

  test('is told by !who only where it was asked, and only where that is switched on', async () => {
    const members = async () => ({ people: [{ name: 'ann', author: '1' }] });
    const { net } = await startFollowed({
      poster: { members },
      settings: { ...BOTH, channels: { lobby: { who: true } } },
    });
    net.say('lobby', { text: '!who' });
    await until(() => net.posts.length === 1);
    net.say('news', { text: '!who' });
    await until(() =>
      expect(net.posts).toMatchObject([
        { channel: 'lobby', text: '-- hub: net news: a\u200bnn' },
        { channel: 'lobby', text: '<alice> !who' },
      ]),
    );
  });
});
