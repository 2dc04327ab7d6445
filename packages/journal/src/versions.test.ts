import { expect, test } from '@jest/globals';
import { EVERYTHING, exported, imported, message, numbered, open, texts } from '../test/store.fixture.js';

const file = (id) => ({ id, name: `${id}.png`, type: 'image/png', size: 1 });
const bold = (text) => ({ formatted: { text, spans: [{ type: 'bold', start: 0, end: text.length }] } });
const react = (sender, emoji, { removed, to = 'm', ...fields } = {}) =>
  message('', { sender, reacts: { to, emoji, removed }, ...fields });
const namesOf = ({ reactions = [] }) =>
  reactions.map(({ emoji, by }) => [emoji, ...by.map(({ name }) => name)]);

test('stores, exports and imports formatting, quotations, copies, reactions and spoilers', async () => {
  const { journal, history, dataDir } = open();
  const all = [
    message('', { id: 'm', ...bold('loud'), attachments: [{ ...file('a'), spoiler: true }] }),
    message('yes', { replyTo: 'm', quote: { sender: 'tester', text: 'loud' }, copyOf: 'first' }),
    react('ann', '👍'),
  ];
  await journal.commit(all, []);
  expect(await exported(dataDir)).toEqual(all);
  const other = open(await imported(all));
  expect(await other.history.list({ limit: 9, reactions: true })).toStrictEqual(all);
  expect(await other.history.current('m')).toEqual(await history.current('m'));
});

test('gives a message with the text and formatting of its latest edit, and the files of the latest list', async () => {
  const { journal, history } = open();
  const first = message('', { id: 'm', ...bold('one'), attachments: [file('a')] });
  const edit = async (text, fields) => {
    await journal.commit([message(text, { replaces: 'm', time: 7, ...fields })], []);
    return history.current('m');
  };
  await journal.commit([first], []);
  expect(await history.current('m')).toStrictEqual(first);
  expect(await edit('', bold('two'))).toEqual({ ...first, ...bold('two'), message: 'two', edited: 7 });
  const third = await edit('three', { id: 'third', attachments: [file('b')] });
  expect(third).toEqual({
    ...first,
    formatted: undefined,
    message: 'three',
    edited: 7,
    attachments: [file('b')],
  });
  expect(await history.current('third')).toEqual(third);
  expect(await edit('four')).toEqual({ ...third, message: 'four' });
  expect(await edit('five', { attachments: [] })).not.toHaveProperty('attachments');
  expect(await history.current('unknown')).toBeUndefined();
});

test('takes the files that an edit no longer lists off the earlier versions', async () => {
  const { journal, history, dataDir } = open();
  const edit = (...ids) => message('caption', { replaces: 'm', attachments: ids.map(file) });
  await journal.commit(
    [message('', { id: 'm', attachments: [file('cat'), file('dog')] }), edit('cat', 'dog')],
    [],
  );
  expect(await history.list({ limit: 9, words: 'cat' })).toHaveLength(1);
  await journal.commit([edit('dog')], []);
  expect(JSON.stringify(await exported(dataDir))).not.toContain('cat');
  expect(await history.list({ limit: 9, words: 'cat' })).toEqual([]);
  expect(await history.get('m')).toMatchObject({ message: 'dog.png', attachments: [file('dog')] });
  expect([await journal.isGone('m', 0, 'cat'), await journal.isGone('m', 0, 'dog')]).toEqual([true, false]);
  await journal.commit([edit()], []);
  expect(JSON.stringify(await exported(dataDir))).not.toContain('dog');
});

test('lists and searches messages as they stand now, each in its own place', async () => {
  const { journal, history } = open();
  const list = async (words) => texts(await history.list({ limit: 9, current: true, words, rooms: ['r'] }));
  const say = (text, fields) => message(text, { room: 'r', ...fields });
  await journal.commit([say('old word', { id: 'm' }), say('next word'), ...numbered(5_000)], []);
  expect(await list('old')).toEqual(['old word']);
  const orphans = [say('lost', { replaces: 'unknown' }), say('found', { replaces: 'unknown' })];
  await journal.commit([say('new word', { id: 'edit', replaces: 'm' }), react('ann', '👍'), ...orphans], []);
  expect(await list()).toEqual(['new word', 'next word', 'found']);
  expect([await list('old'), await list('word'), await list('lost')]).toEqual([
    [],
    ['new word', 'next word'],
    [],
  ]);
  expect((await history.list({ limit: 1, current: true, words: 'new' })).map(namesOf)).toEqual([
    [['👍', 'ann']],
  ]);
  await journal.commit([say('', { deletes: 'edit' })], []);
  expect([await list('old'), await list('new')]).toEqual([['old word'], []]);
});

test('knows who reacted with what, through a restart, a replay and a deletion', async () => {
  const first = open();
  const origin = { protocol: 'irc', network: 'net', author: 'bob@host' };
  const said = [
    message('hi', { id: 'm' }),
    react('ann', '❤️', { id: 'heart' }),
    react('bob', '👍', { origin }),
    react('bob', '❤', { origin }),
    react('ann', '❤'),
    react('bob_away', '👍️', { origin, removed: true }),
  ];
  await first.journal.commit(said, []);
  first.close();
  const { journal, history } = open(first.dataDir);
  await journal.commit(said.slice(0, 3), []);
  const bob = { senderId: 'test', author: 'bob@host', name: 'bob' };
  expect((await history.current('m')).reactions).toEqual([
    { emoji: '❤️', by: [{ senderId: 'test', author: 'ann', name: 'ann' }, bob] },
  ]);
  await journal.commit([message('', { deletes: 'heart' })], []);
  expect(namesOf(await history.current('m'))).toEqual([['❤', 'bob']]);
  expect(await journal.commit([message('', { deletes: 'm' }), react('late', '👍')], [])).toEqual([
    8,
    undefined,
  ]);
  expect(await history.list({ limit: 9, reactions: true, withoutDeletions: true })).toEqual([]);
});

test('keeps 50 emoji and 1,000 reactions for a message, and then the first of each new emoji', async () => {
  const { journal, history } = open();
  const crowd = texts(numbered(1_010)).map((name) => react(name, '👍'));
  const kinds = texts(numbered(60)).map((name) => react('ann', `:${name}:`));
  await journal.commit([message('hi', { id: 'm' }), ...crowd, ...kinds], []);
  const { reactions } = await history.current('m');
  expect(reactions.map(({ by }) => by.length)).toEqual([1_000, ...Array(49).fill(1)]);
});

test('leaves reactions out of backlogs, the history and searches, unless asked', async () => {
  const { journal, history } = open();
  await journal.commit([message('hi', { id: 'm' }), react('ann', '👍'), message('', { deletes: 'x' })], []);
  const count = (more) => journal.count({ ...EVERYTHING, ...more });
  expect([
    await count(),
    await count({ reactions: true }),
    await count({ reactions: true, onlyTalk: true }),
  ]).toEqual([2, 3, 1]);
  expect(texts(await journal.read({ ...EVERYTHING, reactions: true }, 2))).toEqual(['hi', '👍']);
  expect(texts(await history.list({ limit: 9, withoutDeletions: true }))).toEqual(['hi']);
  expect(await history.list({ limit: 9, words: '👍' })).toEqual([]);
});
