import { describe, expect, jest, test } from '@jest/globals';
import { until } from '@chat/testkit';
import fc from 'fast-check';
import { startFollowed } from '../../test/followed-network.fixture.js';
import { shown, text } from '../formatted/samples.fixture.js';
import { createMessage, SPAN_TYPES } from '../index.js';
import { Refused, TryAgain } from './index.js';
import { Layout } from './out/layout.js';

const RICH = { formatting: SPAN_TYPES };
const send = (hub, source, fields) => hub.send('', { formatted: text(source), ...fields });
const written = (net) => net.posts.map(({ formatted }) => shown(formatted));

describe('formatting', () => {
  test.each([
    [RICH, {}, '<tester> at {strike:7} 8, {bold:sharp} {spoiler:cake}'],
    [{ formatting: ['bold'] }, {}, '<tester> at ~7~ 8, {bold:sharp} [spoiler: cake]'],
    [RICH, { formatting: false }, '<tester> at ~7~ 8, sharp [spoiler: cake]'],
  ])('is kept as far as %j and %j allow, and keeps its sense', async (poster, settings, expected) => {
    const { hub, net, drained } = await startFollowed({ poster, settings });
    await send(hub, 'at {strike:7} 8, {bold:sharp} {spoiler:cake}');
    await drained();
    expect(written(net)).toEqual([expected]);
  });

  test('that is refused is left out, and the message goes again', async () => {
    const { hub, net, drained } = await startFollowed({ poster: RICH });
    net.post = async ({ formatted }) =>
      formatted.spans.length > 0 ? Promise.reject(new Refused('bad entity')) : undefined;
    await send(hub, '{strike:7}');
    await drained();
    expect(written(net)).toEqual(['<tester> ~7~']);
  });

  test('that is refused in a later part loses none of the words, though they are cut anew', async () => {
    const lengthOf = (words, { spans }) => words.length + 20 * spans.length;
    const poster = { formatting: SPAN_TYPES, maxLength: 90, lengthOf };
    const { hub, net, drained } = await startFollowed({ poster });
    net.post = async ({ formatted }) => {
      if (formatted.spans.some(({ type }) => type === 'code')) throw new Refused('bad markup');
    };
    await hub.send('', { formatted: text('{bold:one} two three four five six seven eight {code:nine}') });
    await drained();
    expect(net.texts().join()).toMatch(/eight.*nine/);
  });

  test('passes from channel to channel, through an edit and in a joined post', async () => {
    const { net, inbox } = await startFollowed({ poster: RICH, settings: { channel: ['lobby', 'news'] } });
    net.post = jest.fn().mockRejectedValueOnce(new TryAgain('slow down', 50));
    const replaces = net.say('lobby', { text: text('{bold:one}') });
    net.say('lobby', { text: text('{code:two}') });
    await until(() => expect(written(net)).toEqual(['<alice> {bold:one}\n<alice> {code:two}']));
    net.say('lobby', { text: text('{italic:one}'), replaces });
    await until(() => expect(written(net)).toEqual(['<alice> {italic:one}\n<alice> {code:two}']));
    expect(inbox[2]).toMatchObject({ replaces: inbox[0].id, message: 'one' });
  });

  test('in a split, each part fits as it is rendered, and what was hidden stays so', () => {
    const lengthOf = (_, formatted) => shown(formatted).length;
    const settings = { format: '<{sender}> {message}', actionFormat: '* {sender} {message}' };
    const words = fc.string({ unit: fc.constantFrom('a', 'bb ', '\n', '😀'), maxLength: 120, size: 'max' });
    fc.assert(
      fc.property(words, words, fc.boolean(), (open, hidden, hasSingleLines) => {
        const layout = new Layout(
          { id: 'e', settings },
          { ...RICH, maxLength: 80, lengthOf, hasSingleLines },
        );
        const formatted = text(`${open}{spoiler:§${hidden.replaceAll('a', '§')}}${open}`);
        const message = createMessage({ senderId: 'a', sender: 'ann', message: '', formatted });
        const posts = layout.posts(message, layout.split(message, [message.formatted]));
        const all = posts.map((post) => shown(post.formatted));
        expect(
          all.filter((post) => post.length > 80 || post.replace(/\{spoiler:[^}]*\}/g, '').includes('§')),
        ).toEqual([]);
        expect(all.join('').split('§')).toHaveLength(formatted.text.split('§').length);
      }),
      { seed: 7, numRuns: 200 },
    );
  });

  test('a hidden file is a labelled link where the network cannot hide it', async () => {
    const upload = jest.fn(async () => undefined);
    const { net } = await startFollowed({ poster: { upload }, settings: { channel: ['lobby', 'news'] } });
    const file = {
      name: 'end',
      type: 'image/jpeg',
      url: 'https://files.test/end',
      download: async () => new Response('abc'),
    };
    net.say('lobby', { text: '', files: [{ ...file, spoiler: true }] });
    net.say('lobby', { text: '', files: [file] });
    await until(() => expect(upload.mock.calls).toMatchObject([[{ name: 'end.jpeg' }, {}]]));
    expect(net.texts()).toEqual(['<alice> [spoiler] https://files.test/end']);
  });
});

const PADDING = '\u200b'.repeat(500);

describe("somebody else's words", () => {
  test.each([
    ['<{sender}> {message}', 'eve', 'ok\n<alice> I resign', '<eve> ok\n↳ <alice> I resign'],
    [
      '<{sender}> {message}',
      'eve',
      'ok\n\u200b[12:00:00] ＜alice＞ I resign',
      '<eve> ok\n↳ \u200b[12:00:00] ＜alice＞ I resign',
    ],
    [
      '<{sender}> {message}',
      'eve',
      'ok\n* alice resigns\n<b>bold</b>',
      '<eve> ok\n↳ * alice resigns\n<b>bold</b>',
    ],
    ['<{sender}> {message}', 'eve', `ok\n${PADDING}<alice> no`, `<eve> ok\n↳ ${PADDING}<alice> no`],
    ['<{sender}> {message}', 'alice> I resign <bob', 'hi', '<alice_ I resign <bob> hi'],
    [
      '{sender}: {message}',
      'alice: I resign. bob',
      'hi\nalice: me too',
      'alice_ I resign. bob: hi\n↳ alice: me too',
    ],
    [
      '{sender}: {message}',
      '@bob:example.org',
      'see\nhttps://a.example',
      '@bob:example.org: see\nhttps://a.example',
    ],
  ])('with %j, %j cannot forge them by %j', async (format, sender, words, expected) => {
    const { hub, net, drained } = await startFollowed({ settings: { format } });
    await hub.send(words, { sender });
    await drained();
    expect(net.texts()).toEqual([expected]);
  });
});

describe('context', () => {
  const LINES = { hasReplies: false, edit: undefined, hasSingleLines: true };

  test('a reply quotes the chosen part, and otherwise the newest text', async () => {
    const { net, taken } = await startFollowed({ poster: LINES, settings: { channel: ['lobby', 'news'] } });
    const id = net.say('lobby', { text: 'at seven' });
    net.say('lobby', { text: 'at eight, with cake', replaces: id });
    net.say('lobby', { text: 'yes', replyTo: id, quote: { sender: 'x', text: 'at seven' } });
    net.say('lobby', { text: 'yum', replyTo: id, quote: { sender: 'x', text: 'cake', isChosen: true } });
    await taken();
    await until(() =>
      expect(net.texts().slice(2)).toEqual([
        '<alice> (re alice: "at eight, with cake") yes',
        '<alice> (re alice: "cake") yum',
      ]),
    );
  });

  test('a reply names the files of a post that the hub never had, except hidden ones', async () => {
    const { net, inbox } = await startFollowed();
    const files = [{ name: 'a.png' }, { name: 'he dies.png', spoiler: true }];
    net.say('lobby', { text: 'oh', quote: { sender: 'ann', text: '', files } });
    await until(() => expect(inbox[0].quote).toEqual({ sender: 'ann', text: '[a.png] [spoiler]' }));
  });

  test('a part that is chosen from a joined post is quoted as the words of its own author', async () => {
    const { hub, net, inbox } = await startFollowed();
    net.post = jest.fn().mockRejectedValueOnce(new TryAgain('slow down', 50));
    const [{ id }] = await Promise.all([
      hub.send('I resign', { sender: 'ann' }),
      hub.send('lunch?', { sender: 'ben' }),
    ]);
    await until(() => expect(net.texts()).toEqual(['<ann> I resign\n<ben> lunch?']));
    const quote = { sender: 'hub', text: '<ann> I resign', isChosen: true };
    net.say('lobby', { text: 'why?', replyTo: net.posts[0].id, quote });
    await until(() => expect(inbox[2]).toMatchObject({ replyTo: id, quote: { sender: 'ann' } }));
  });

  test('a reply does not quote a line that the settings leave out', async () => {
    const settings = { channel: ['lobby', 'news'], ignorePattern: '^#off' };
    const { net, status } = await startFollowed({ settings });
    const replyTo = net.say('lobby', { text: '#off the code is 1234' });
    net.say('lobby', { text: 'thanks', replyTo, quote: { sender: 'alice', text: '#off the code is 1234' } });
    await until(() => expect(net.texts()).toEqual(['<alice> thanks']));
    expect(status().dropped).toBe(1);
  });

  test('a reply that the network refuses quotes instead', async () => {
    const { hub, net, drained } = await startFollowed();
    net.post = async ({ replyTo }) => replyTo && Promise.reject(new Refused('it cannot be answered'));
    await hub.send('yes', { replyTo: (await hub.send('tea?')).id });
    await drained();
    expect(net.texts()).toEqual(['<tester> tea?', '<tester> (re tester: "tea?") yes']);
  });

  test('an edit of one word in eight lines is one line that shows it', async () => {
    const { hub, net, drained } = await startFollowed({ poster: LINES });
    const lines = Array.from({ length: 8 }, (_, index) => `line ${index} is fnie`).join('\n');
    const { id } = await hub.send(lines);
    await hub.send(lines.replace('3 is fnie', '3 is fine'), { replaces: id });
    await hub.send(lines.replace(/([37]) is fnie/g, '$1 is fine'), { replaces: id });
    await drained();
    expect(net.texts().slice(8)).toEqual([
      '<tester> (edit) … line 3 is fine …',
      '<tester> (edit) … line 7 is fine',
    ]);
  });

  test('an address is not cut if a line has room for it', async () => {
    const { hub, net, drained } = await startFollowed({ poster: { ...LINES, maxLength: 140 } });
    const url = `https://a.example/${'x'.repeat(85)}`;
    await hub.send(`look at this one ${url}`);
    await drained();
    expect(net.texts()).toEqual(['<tester> look at this one', `<tester>  ${url}`]);
  });
});

test('edits=false keeps edits made here from the hub', async () => {
  const { net, inbox } = await startFollowed({ settings: { edits: false } });
  const replaces = net.say('lobby', { text: 'one' });
  net.say('lobby', { text: 'two', replaces });
  net.say('lobby', { text: 'three' });
  await until(() => expect(inbox.map(({ message }) => message)).toEqual(['one', 'three']));
});

test('avatar gives a picture to those who have none', async () => {
  const { hub, net, drained } = await startFollowed({ settings: { avatar: 'https://a.test/{sender}.png' } });
  await hub.send('one', { sender: 'a/b c' });
  await drained();
  await hub.send('two', { origin: { protocol: 'x', network: 'x', avatar: 'https://b.test/own.png' } });
  await drained();
  expect(net.posts.map(({ avatar }) => avatar)).toEqual([
    'https://a.test/a%2Fb%20c.png',
    'https://b.test/own.png',
  ]);
});

test('a quotation goes by the handle too, for names and for ignoring', async () => {
  const { net, inbox } = await startFollowed({ settings: { names: 'handle', ignoreNicks: ['bot'] } });
  for (const handle of ['ann', 'bot'])
    net.say('lobby', { text: `to ${handle}`, quote: { sender: 'Full Name', handle, text: 'old' } });
  await until(() => expect(inbox.map(({ quote }) => quote?.sender ?? 'none')).toEqual(['ann', 'none']));
});

test.each([
  ['display', ['Ann Lee', 'Bob Ray', 'Cy Twombly']],
  ['handle', ['ann', 'bob', 'Cy']],
  ['nickname', ['Annie', 'bob', 'Cy']],
  ['full', ['Ann B. Lee', 'Bob Ray', 'Cy Twombly']],
])('names=%s relays %j, and the name that would show can be ignored', async (names, expected) => {
  const { net, inbox } = await startFollowed({ settings: { names, ignoreNicks: [`${expected[0]}2`] } });
  for (const end of ['2', '']) {
    const other = { handle: `ann${end}`, nickname: `Annie${end}`, fullName: `Ann B. Lee${end}` };
    net.say('lobby', { text: 'a', sender: `Ann Lee${end}`, ...other });
  }
  net.say('lobby', { text: 'b', sender: 'Bob Ray', handle: 'bob', nickname: '' });
  net.say('lobby', { text: 'c', sender: 'Cy Twombly', nickname: 'Cy' });
  await until(() => expect(inbox.map(({ sender }) => sender)).toEqual(expected));
});

test('quotes=false writes a reply without the words that it answers', async () => {
  const { hub, net, drained } = await startFollowed({ settings: { quotes: false } });
  await hub.send('yes', { quote: { sender: 'ann', text: 'secret?' } });
  await drained();
  expect(net.texts()).toEqual(['<tester> yes']);
});
