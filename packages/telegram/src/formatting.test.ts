import { concealed, plainOf } from '@chat/api';
import { expect, test } from '@jest/globals';
import { always, secrets, seen, shown, text, texts } from '../../api/src/formatted/samples.fixture.js';
import { readTelegram, writeTelegram } from './formatting.js';

function back(formatted) {
  const { text, entities } = writeTelegram(formatted);
  return readTelegram(text, entities.slice(0, 100), 'net');
}

test('reads entities, and spells out a link that is not safe', () => {
  const entities = [
    { type: 'expandable_blockquote', offset: 0, length: 2 },
    { type: 'text_mention', offset: 3, length: 3, user: { id: 7 } },
    { type: 'spoiler', offset: 7, length: 1 },
    { type: 'text_link', offset: 7, length: 1, url: 'tg://b' },
    { type: 'hashtag', offset: 9, length: 2 },
  ];
  expect(shown(readTelegram('😀\nBob a #c', entities, 'net'))).toBe(
    '{quote:😀}\n{mention 7:@Bob} {spoiler:a (tg://b)} #c',
  );
});

test('only a mention notifies', () => {
  expect(shown(back(text('@all a@b.example https://a.example/@c {mention:@Bob}')))).toBe(
    '@\u2060all a@b.example https://a.example/@c {mention 42:@Bob}',
  );
});

test.each(['http://,@ann', 'https://a.example,@ann', 'https://a.example/"@ann'])(
  'a name behind the broken address in %s notifies nobody',
  (words) => expect(back(text(words)).text).toContain('@\u2060ann'),
);

test('what Telegram cannot nest keeps its sense', () => {
  expect(shown(back(text('{quote:a\n{quote:b}}\n{spoiler:{code:c}}')))).toBe('{quote:a\n> b}\n{spoiler:c}');
});

test('what is written reads the same', () => {
  const same = (formatted) => expect(seen(back(formatted))).toEqual(seen(formatted));
  always(texts(['bold', 'italic', 'underline', 'strike', 'spoiler', 'link']), same);
  always(texts(['bold', 'code', 'pre']), same);
});

test('no hidden text appears outside its spoiler, even after the hundredth entity', () => {
  const isHidden = (secret) => expect(plainOf(concealed(back(secret)))).not.toContain('§');
  always(secrets, isHidden);
  isHidden(text('{bold:a} {spoiler:§} '.repeat(150)));
});
