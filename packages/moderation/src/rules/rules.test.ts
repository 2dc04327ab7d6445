import { authorOf, ChatBroker, parseSettings } from '@chat/api';
import { expect, test } from '@jest/globals';
import { by, start, texts } from '../../test/moderation.fixture.js';
import { moderationSchema } from '../config.js';

const RELAYED = '^<(?P<sender>[^>]+)> (?P<message>.*)';

const startWith = (moderation) => start({ hasJournal: false, config: { moderation } });
const withRule = (rule) => startWith({ rules: { mine: rule } });
const receiptOf = (hub, message, fields) => hub.get(ChatBroker).submit({ ...by('ann'), message, ...fields });

test('renames by name or by id, also in quotations, mentions and deletions', async () => {
  const hub = await startWith({ names: { 'libera:a@host': 'Ann', BOB_: 'Bob' } });
  const spans = [{ type: 'mention', start: 3, end: 7, network: 'libera', author: 'a@host' }];
  const sent = await hub.send('', {
    ...by('bob_'),
    formatted: { text: 'hi @a99!', spans },
    quote: { sender: 'bob_', text: 'earlier' },
  });
  expect([sent.sender, sent.message, sent.quote.sender]).toEqual(['Bob', 'hi @Ann!', 'Bob']);
  expect((await hub.send('', { ...by('a99', 'a@host'), deletes: 'x' })).sender).toBe('Ann');
  expect((await hub.send('hi', by('libera:a@host', 'evil'))).sender).toBe('libera:a@host');
});

test('rewrites the text, its formatting, its links, its quotation and the names of its files', async () => {
  const hub = await withRule({ pattern: 'key-(\\d)\\d+', replace: '$$$1' });
  const spans = [
    { type: 'spoiler', start: 3, end: 10 },
    { type: 'link', start: 11, end: 15, url: 'https://example.org/key-789' },
  ];
  const sent = await hub.send('', {
    formatted: { text: '😀 key-123 here', spans },
    quote: { sender: 'bob', text: 'key-456?' },
    attachments: [{ name: 'key-321.png', type: 'image/png', size: 1 }],
  });
  expect(sent.message).toBe('😀 [spoiler: $1] here (https://example.org/$7)');
  expect(JSON.stringify(sent)).not.toContain('key-');
});

test('drops what matches, and what a rewriting leaves empty, but never a deletion', async () => {
  const hub = await startWith({
    rules: {
      ads: { pattern: '(?i)casino|deleted', drop: true },
      sig: { pattern: 'sent from my phone', replace: '' },
    },
  });
  const inbox = hub.listen();
  expect((await receiptOf(hub, 'CASINO!')).dropped).toBe('the rule "ads" matches it');
  expect((await receiptOf(hub, 'sent from my phone')).dropped).toBe('the rule "sig" leaves nothing of it');
  await hub.send('', { formatted: { text: 'casino', spans: [{ type: 'strike', start: 2, end: 3 }] } });
  await hub.send('', { deletes: 'x' });
  expect(texts(inbox)).toEqual(['(deleted a message)']);
});

test('keeps to the rooms, networks and authors of a rule', async () => {
  const hub = await withRule({
    pattern: 'a',
    replace: 'b',
    rooms: ['dev'],
    networks: ['Libera'],
    authors: ['ann'],
  });
  const inbox = hub.listen();
  await hub.send('a', { ...by('ann'), room: 'dev' });
  await hub.send('a', by('ann'));
  await hub.send('a', { ...by('ann', 'a', 'oftc'), room: 'dev' });
  await hub.send('a', { ...by('bob'), room: 'dev' });
  expect(texts(inbox)).toEqual(['b', 'a', 'a', 'a']);
});

test("unwraps a relay's lines before the other rules and the names, each with an author of its own", async () => {
  const hub = await startWith({
    names: { al: 'Alice' },
    rules: {
      hi: { pattern: '^hi', replace: 'hello' },
      relay: { pattern: RELAYED, unwrap: true, authors: ['bot'] },
    },
  });
  const formatted = { text: '<al> hi\nall', spans: [{ type: 'bold', start: 8, end: 11 }] };
  const sent = await hub.send('', { ...by('bot'), formatted });
  expect([sent.sender, authorOf(sent)]).toEqual(['Alice', 'libera:bot@host/al']);
  expect(sent.formatted).toEqual({ text: 'hello\nall', spans: [{ type: 'bold', start: 6, end: 9 }] });
  expect(await hub.send('<al> I resign', by('eve'))).toMatchObject({
    sender: 'eve',
    message: '<al> I resign',
  });
  await hub.run('ignore libera:bot@host/al');
  expect((await receiptOf(hub, '<al> again', by('bot'))).dropped).toBe('its author is ignored');
});

test('leaves an unwrapped line with whoever posted it, if the rule names no relay', async () => {
  const hub = await withRule({ pattern: RELAYED, unwrap: true });
  const sent = await hub.send('<al> hi', by('eve'));
  expect([sent.sender, sent.message, authorOf(sent)]).toEqual(['al', 'hi', 'libera:eve@host']);
});

test('applies new rules at once, and only those', async () => {
  const hub = await withRule({ pattern: '!', replace: '!!' });
  await hub.configure('moderation', { rules: { mine: { pattern: '!', replace: '!?' } } });
  expect((await hub.send('hi!')).message).toBe('hi!?');
  await hub.configure('moderation', undefined);
  expect((await hub.send('hi!')).message).toBe('hi!');
});

test.each([
  ['^', '> ', '> a😀'],
  ['(.*)', '[$1]', '[a😀]'],
  ['a*', '-', '-😀-'],
])('%s, which also matches the empty text, replaces as in Go', async (pattern, replace, expected) => {
  const hub = await withRule({ pattern, replace });
  expect((await hub.send('a😀')).message).toBe(expected);
});

test('what a rule adds to a text is not added to its links', async () => {
  const hub = await withRule({ pattern: '^', replace: '> ' });
  const spans = [{ type: 'link', start: 0, end: 1, url: 'https://a.test/' }];
  expect((await hub.send('', { formatted: { text: 'a', spans } })).message).toBe('> a (https://a.test/)');
});

test('is not stalled by a pattern that backtracks elsewhere', async () => {
  const hub = await withRule({ pattern: '^(a+)+$', drop: true });
  expect((await receiptOf(hub, `${'a'.repeat(100)}!`)).dropped).toBeUndefined();
});

test.each([
  ['takes too long', { pattern: '\\w*\\d|a', replace: 'b' }],
  ['makes it too long', { pattern: 'aaaa', replace: 'b'.repeat(1_000) }],
])('drops a message, and carries on, if a rule %s', async (_, rule) => {
  const hub = await withRule(rule);
  expect((await receiptOf(hub, 'a'.repeat(65_000))).dropped).toMatch(/^the rule "mine" could not be applied/);
  expect(hub.warnings()).toHaveLength(1);
  expect((await hub.send('aaaa')).message).toMatch(/^b+$/);
});

test.each([
  [{ pattern: '(a', drop: true }, /rules.mine.pattern: is no RE2 pattern.*missing closing/],
  [{ pattern: '(a)\\1', drop: true }, /no RE2 pattern/],
  [{ pattern: 'a' }, /exactly one of/],
  [{ pattern: 'a', drop: true, replace: 'b' }, /exactly one of/],
  [{ pattern: 'spam|', drop: true }, /matches the empty text/],
  [{ pattern: '<(.*)> (.*)', unwrap: true }, /needs the groups sender and message/],
  [{ pattern: '(a)', replace: '$2' }, /rules.mine.replace: has \$2/],
])('refuses the rule %j', async (mine, cause) => {
  await expect(parseSettings(moderationSchema, { rules: { mine } })).rejects.toThrow(cause);
});

test('a rule can rewrite the names of one kind of network, and leaves the text alone', async () => {
  const hub = await withRule({ pattern: ' .*|^_+$', replace: '', rename: true, protocols: ['telegram'] });
  const from = (protocol, sender = 'Ann Lee') => ({ sender, origin: { protocol, network: 'club' } });
  const sent = await hub.send('a b', { ...from('telegram'), quote: { sender: 'Bob Ray', text: 'c d' } });
  expect([sent.sender, sent.message, sent.quote]).toEqual(['Ann', 'a b', { sender: 'Bob', text: 'c d' }]);
  expect((await hub.send('', { ...from('telegram'), deletes: 'x' })).sender).toBe('Ann');
  expect((await hub.send('a b', from('telegram', '__'))).sender).toBe('unknown');
  expect((await hub.send('a b', from('irc'))).sender).toBe('Ann Lee');
});

test('a single group unwraps the name and cuts the match out, for the senders that match', async () => {
  const hub = await withRule({ pattern: '<(.*?)> ', unwrap: true, senderPattern: 'bot$' });
  const sent = await hub.send('[game] <ann> hi <b> c', by('relaybot'));
  expect([sent.sender, sent.message]).toEqual(['ann', '[game] hi <b> c']);
  expect((await hub.send('<ann> hi', by('eve'))).sender).toBe('eve');
});
