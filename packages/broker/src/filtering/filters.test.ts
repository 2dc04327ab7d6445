import { ChatFilter, MessageHolder } from '@chat/api';
import { expect, test } from '@jest/globals';
import { connect, FakeJournal, start, texts, turn } from '../../test/broker.fixture.js';

const draft = { senderId: 'test', sender: 'ann', message: 'hello' };
const append = (end) => ({ apply: (message) => ({ ...message, message: message.message + end }) });
const withholding = (name) => ({
  apply: (message) => message,
  withholds: ({ sender }) => (sender === name ? 'its author is ignored' : undefined),
});

test('runs the filters by ranking, before the journal, and not on what another hub has filtered', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  hub.provide(ChatFilter, append(' low'));
  hub.provide(ChatFilter, append(' high'), { ranking: 5 });
  await hub.broker.submit(draft);
  await hub.broker.submit(draft, { fromHub: true });
  expect(journal.stored.map(({ message }) => message.message)).toEqual(['hello high low', 'hello']);
});

test.each([
  ['throws', () => JSON.parse('{')],
  ['returns nothing', () => undefined],
  ['is async', (message) => Promise.resolve({ ...message, message: 'changed' })],
  ['makes it too long', (message) => ({ ...message, message: 'x'.repeat(70_000) })],
])('passes a message, and warns once, if a filter %s', async (_, apply) => {
  const hub = await start();
  const inbox = hub.listen();
  hub.provide(ChatFilter, { apply }, { name: 'the censor' });
  await hub.sendAll(['one', 'two']);
  expect(texts(inbox)).toEqual(['one', 'two']);
  expect(hub.warnings()).toEqual([expect.stringContaining('because the censor failed')]);
});

test('keeps a text and its formatting in step', async () => {
  const hub = await start();
  hub.provide(ChatFilter, { apply: (message) => ({ ...message, message: '***' }) });
  const sent = await hub.send('', {
    formatted: { text: 'secret', spans: [{ type: 'bold', start: 0, end: 6 }] },
  });
  expect([sent.message, sent.formatted]).toEqual(['***', undefined]);
});

test('lets no filter drop, forge or turn aside a deletion', async () => {
  const hub = await start();
  const inbox = hub.listen();
  const forged = { id: 'forged', room: 'other', deletes: 'y', sender: 'renamed' };
  hub.provide(ChatFilter, { apply: (message) => ({ ...message, ...forged }) });
  await hub.send('hello', { id: 'a' });
  hub.provide(ChatFilter, { apply: () => ({ drop: 'all is dropped' }), withholds: () => 'all is withheld' });
  await hub.send('', { id: 'b', deletes: 'x' });
  expect(inbox.map(({ id, room, deletes, sender }) => [id, room, deletes, sender])).toEqual([
    ['a', 'main', undefined, 'renamed'],
    ['b', 'main', 'x', 'renamed'],
  ]);
});

test('counts a dropped message, tells its sender, and lets no edit, reaction or quotation bring it in', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  connect(hub, { id: 'test' });
  const inbox = hub.listen({ reactions: true });
  const discarded = [];
  hub.provide(MessageHolder, { forget: () => undefined, discard: (one) => void discarded.push(one) });
  hub.provide(ChatFilter, { apply: (one) => (one.message === 'spam' ? { drop: 'it is spam' } : one) });
  const receipt = await hub.broker.submit({ ...draft, id: 'x', message: 'spam' });
  await hub.send('spam!', { replaces: 'x' });
  await hub.send('', { reacts: { to: 'x', emoji: '👍' } });
  await hub.send('go away', { replyTo: 'x', quote: { sender: 'ann', text: 'spam' } });
  expect(texts(discarded)).toEqual(['spam', 'spam!', '👍']);
  expect(receipt.dropped).toBe('it is spam');
  expect(texts(inbox)).toEqual(['go away']);
  expect(JSON.stringify(journal.stored)).not.toContain('spam');
  expect(hub.endpoint('test').dropped).toBe(3);
});

test('withholds what waits in a listener, in memory and on disk, and what comes from another hub', async () => {
  const hub = await start(new FakeJournal());
  const irc = connect(hub);
  await connect(hub, { id: 'away' }).leave();
  const withheld = [];
  hub.provide(MessageHolder, { forget: () => undefined, withhold: (id) => withheld.push(id) });
  await hub.send('spam', { id: 'x', sender: 'troll' });
  await hub.send('more spam', { sender: 'troll' });
  await hub.send('talk');
  hub.provide(ChatFilter, withholding('troll'));
  expect(withheld).toEqual(['x']);
  irc.pending.shift().reject(new Error('withheld'));
  await turn();
  await hub.broker.submit({ ...draft, sender: 'troll' }, { fromHub: true });
  const away = connect(hub, { id: 'away' }).flow();
  irc.flow();
  await hub.drain();
  expect([irc.seen, away.seen]).toEqual([['spam', 'talk'], ['talk']]);
  expect(hub.endpoint()).toMatchObject({ delivered: 1, skipped: 2, refused: 0 });
  expect(hub.warnings()).toEqual([]);
});
