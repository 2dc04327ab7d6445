import { expect, test } from '@jest/globals';
import {
  cleanFormatted,
  concealed,
  createMessage,
  eachLine,
  formattedOf,
  joinFormatted,
  keepOnly,
  marked,
  nested,
  plainOf,
  plainText,
  render,
  replaceFormatted,
  shortForm,
  sliceFormatted,
  SPAN_TYPES,
} from '../index.js';
import { always, looseTexts, MARKUP, secrets, seen, shown, text, texts } from './samples.fixture.js';

const message = (fields) => createMessage({ senderId: 'a', sender: 'alice', message: '', ...fields });

test.each([
  ['We meet at {strike:7} 8', 'We meet at ~7~ 8'],
  ['{bold:a} {code:b} {mention:@Bob}', 'a b @Bob'],
  ['{quote:a\n{quote:b}}\nc', '> a\n> > b\nc'],
  ['so {quote:a}b', 'so \n> a\nb'],
  ['{link:docs} {link:a.example/x}', 'docs (https://a.example/x) a.example/x'],
  ['{link:{spoiler:end}}', '[spoiler: end (https://a.example/x)]'],
])('a message of %j has the plain text %j', (source, plain) => {
  expect(message({ formatted: text(source) }).message).toBe(plain);
});

test('a message without spans has no formatted text, but still gives one', () => {
  const made = message({ formatted: { text: 'hi', spans: [{ type: 'bold', start: 1, end: 1 }] } });
  expect(made).not.toHaveProperty('formatted');
  expect(formattedOf(made)).toEqual({ text: 'hi', spans: [] });
});

test.each([
  [[{ type: 'blink', start: 0, end: 1 }], 'type must be one of'],
  [[{ type: 'bold', start: 0, end: 3 }], 'from 0 to 2'],
  [[{ type: 'bold', start: 0.5, end: 1 }], 'whole numbers'],
  [[{ type: 'link', start: 0, end: 1, url: 'javascript:alert(1)' }], 'url must be an address'],
  [[{ type: 'mention', start: 0, end: 1 }], 'network must be text'],
  [Array(4001).fill({ type: 'bold', start: 0, end: 1 }), 'at most 4000'],
])('bad spans are refused: %#', (spans, reason) => {
  expect(() => message({ formatted: { text: 'hi', spans } })).toThrow(reason);
});

test('a span takes in the whole of a character that it cuts', () => {
  const { formatted } = message({
    formatted: { text: '😀😀', spans: [{ type: 'spoiler', start: 1, end: 3 }] },
  });
  expect(shown(formatted)).toBe('{spoiler:😀😀}');
});

test('a thousand nested spans become a few', () => {
  expect(text(`${'{quote:{spoiler:'.repeat(500)}a`).spans).toHaveLength(6);
});

test('any spans are made to nest, once and for all, and hide what they hid', () => {
  always(looseTexts(SPAN_TYPES), (loose) => {
    const result = nested(loose);
    const crosses = (a) => result.spans.some((b) => a.start < b.start && b.start < a.end && a.end < b.end);
    expect(result.spans.filter(crosses)).toEqual([]);
    expect(seen(result, ['spoiler', 'strike'])).toEqual(seen(loose, ['spoiler', 'strike']));
    expect(seen(nested(result))).toEqual(seen(result));
  });
});

test('two slices join to what was sliced', () => {
  always(texts(['bold', 'spoiler', 'link', 'code']), (whole) => {
    expect(seen(joinFormatted([sliceFormatted(whole, 0, 3), sliceFormatted(whole, 3)]))).toEqual(seen(whole));
  });
});

test('a replacement has the spans of what it replaces, and an insertion at an edge has none', () => {
  expect(shown(replaceFormatted(text('a.{spoiler:b c} {bold:d}'), '.b', 'xyz'))).toBe(
    'a{spoiler:xyz c} {bold:d}',
  );
  const inserts = [0, 1].map((at) => ({ start: at, end: at, content: '!' }));
  expect(shown(replaceFormatted(text('{bold:a}'), inserts))).toBe('!{bold:a}!');
});

test('cleaning gives the text that plainText gives, and moves the spans', () => {
  expect(shown(cleanFormatted(text('\x1b[1ma\r\n{bold:b\x07}{italic:\x00}')))).toBe('a\n{bold:b}');
  always(texts(SPAN_TYPES, [...MARKUP, '\x1b[2J', '\r', '\u202e', '\x1b']), (dirty) => {
    expect(cleanFormatted(dirty).text).toBe(plainText(dirty.text));
  });
});

test('the fallback spells out what is not kept, inside what is', () => {
  expect(shown(keepOnly(text('{spoiler:{link:a} {strike:{bold:b}}}'), ['spoiler', 'bold']))).toBe(
    '{spoiler:a (https://a.example/x) {bold:~b~}}',
  );
});

test('a block that follows a name gets a line of its own', () => {
  const table = { blocks: ['quote'], marks: { quote: eachLine('> ') } };
  expect(render(joinFormatted(['bob: ', text('{quote:a\nb}')]), table)).toBe('bob: \n> a\n> b');
});

test('a link that is not safe shows its address', () => {
  expect(shown(marked('a', { type: 'link', url: 'file:///b' }))).toBe('a (file:///b)');
});

test('no quotation has hidden text', () => {
  const reply = message({ message: 'no' });
  expect(shortForm(reply, message({ formatted: text('it was {spoiler:Bob}!') }))).toBe(
    '(re alice: "it was [spoiler]!") no',
  );
  const quote = { sender: 'carol', text: 'see [spoiler: a] b]' };
  expect(shortForm({ ...reply, quote }, reply)).toBe('(re carol: "see [spoiler]") no');
  always(secrets, (secret) => expect(plainOf(concealed(secret))).not.toContain('§'));
});

test('a file that is a spoiler is labelled, and not named in a quotation', () => {
  const file = message({ attachments: [{ name: 'end.png', type: 'image/png', size: 5, spoiler: true }] });
  expect(shortForm(file)).toBe('[spoiler] [end.png, 5 B]');
  expect(shortForm(message({ message: 'oh' }), file)).toBe('(re alice: "[spoiler]") oh');
});
