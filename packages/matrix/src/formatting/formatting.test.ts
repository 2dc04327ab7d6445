import { concealed, plainOf } from '@chat/api';
import { expect, test } from '@jest/globals';
import { always, secrets, seen, shown, text, texts } from '../../../api/src/formatted/samples.fixture.js';
import { SPAN_TYPES } from '@chat/api';
import { readMatrix } from './reader.js';
import { writeMatrix } from './writer.js';

test.each([
  ['<b>a</b> <del>7</del> &lt;b&gt;<br>\n<font color="red">c</font>', '{bold:a} {strike:7} <b>\nc'],
  [
    '<mx-reply><blockquote>old<br></blockquote></mx-reply><blockquote>\n<p>a</p>\n</blockquote>\n<p>b</p>\n<p>c</p>\n',
    '{quote:a}\nb\n\nc',
  ],
  ['<pre><code class="language-js">a\n  b\n</code></pre>\n<p>c</p>', '{pre js:a\n  b}\nc'],
  [
    '<span data-mx-spoiler="film">a</span> <code>b<span data-mx-spoiler>c</span></code>',
    '(film) {spoiler:a} {code:b}{spoiler:{code:c}}',
  ],
  [
    '<a href="https://matrix.to/#/%40bob%3Aa.example">Bob</a> <a href="matrix:u/c:d">@C</a>',
    '{mention @bob:a.example:@Bob} {mention @c:d:@C}',
  ],
  [
    '<a href="https://a.example">a</a> <a href="javascript:b">c</a>',
    '{link https://a.example:a} c (javascript:b)',
  ],
  ['<ol start="3">\n<li>\n<p>a</p>\n<ul><li>b</ul></li>\n<li>c</li></ol>', '3. a\n  - b\n4. c'],
  ['<table><tr>\n<th>a</th>\n<th>b</th>\n</tr><tr><td>1<td>2</table>', 'a | b\n1 | 2'],
  [
    '<img data-mx-emoticon alt=":cat:" src="mxc://a/b"><img src="mxc://a/c"> 2<sup>3</sup>',
    ':cat:[image] 2^3',
  ],
  [`${'<i>'.repeat(5000)}<span data-mx-spoiler>a`, '{spoiler:{italic:a}}'],
])('reads %#', (html, expected) => expect(shown(readMatrix(html, 'net'))).toBe(expected));

test('plain text gets no HTML, and notifies nobody', () => {
  expect(writeMatrix(text('<b> @room'))).toEqual({ body: '<b> @room', 'm.mentions': {} });
});

test('a mention is a pill that notifies', () => {
  expect(
    writeMatrix(text('{mention:@Bob} <{spoiler:a}\nb', { mention: { author: '@bob:a.example' } })),
  ).toEqual({
    body: '@Bob <[spoiler]\nb',
    format: 'org.matrix.custom.html',
    formatted_body:
      '<a href="https://matrix.to/#/@bob:a.example">@Bob</a> &lt;<span data-mx-spoiler>a</span><br>b',
    'm.mentions': { user_ids: ['@bob:a.example'] },
  });
});

test('what is written reads the same', () => {
  const types = SPAN_TYPES.filter((type) => type !== 'mention');
  always(
    texts(types).filter(({ spans }) => spans.length > 0),
    (formatted) => {
      expect(seen(readMatrix(writeMatrix(formatted).formatted_body, 'net'))).toEqual(seen(formatted));
    },
  );
});

test('no hidden text appears outside its spoiler', () => {
  always(secrets, (secret) => {
    const { body, formatted_body = '' } = writeMatrix(secret);
    expect(body + plainOf(concealed(readMatrix(formatted_body, 'net')))).not.toContain('§');
  });
});
