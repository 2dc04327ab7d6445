import { expect, test } from '@jest/globals';
import { literalBlocks, plainTextOf } from './markup.js';
import { compareTs } from './message.js';

const plain = (message) =>
  plainTextOf(message, async (id) => ({ U1: 'a &lt; :smile:', C1: 'dev' })[id] ?? id);
const typed = (...elements) => [{ type: 'rich_text', elements: [{ type: 'rich_text_section', elements }] }];

test.each([
  ['<@U1> in <#C1|> or <#C2|ops>', '@a &lt; :smile: in #dev or #ops'],
  ['<!here> <!channel|channel> <!subteam^S1|@ops> <!subteam^S2>', '@here @channel @ops @S2'],
  ['<!date^1392734382^{date}|Feb 18>', 'Feb 18'],
  [
    '<https://a.example/?b=1&amp;c=:x:> <https://a.example|docs>',
    'https://a.example/?b=1&c=:x: docs (https://a.example)',
  ],
  ['<http://a.example|a.example> <mailto:b@a.example|b@a.example>', 'a.example b@a.example'],
  ['&lt;@U1&gt; &amp;lt; &quot;', '<@U1> &lt; &quot;'],
  [
    ':tada::+1: :ours: :constructor: a:b:c https://a.example/:x:',
    '🎉👍 :ours: :constructor: a:b:c https://a.example/:x:',
  ],
])('reads %s', async (text, expected) => {
  expect(await plain({ text })).toBe(expected);
});

test('takes the emoji of a typed message from its blocks, and leaves what only looks like one', async () => {
  const blocks = typed(
    { type: 'emoji', name: '+1', unicode: '1f44d-1f3fd', skin_tone: 4 },
    { type: 'emoji', name: 'flag-de', unicode: '1f1e9-1f1ea' },
    { type: 'emoji', name: 'ours' },
  );
  expect(await plain({ text: 'yes:+1::skin-tone-4::flag-de: :ours: `:x:`', blocks })).toBe(
    'yes👍🏽🇩🇪 :ours: `:x:`',
  );
});

test("finds an app's words in its blocks and attachments, but leaves out previews and buttons", async () => {
  const text = (words) => ({ type: 'mrkdwn', text: words });
  const blocks = [
    { type: 'section', text: text('Build 7'), fields: [text('failed')] },
    { type: 'actions', elements: [{ type: 'button', text: text('Retry') }] },
  ];
  const attachments = [
    { title: 'Log', fields: [{ title: 'Step', value: 'lint' }], fallback: 'unused' },
    { fallback: 'Only this' },
    { from_url: 'https://a.example', title: 'A preview' },
    { from_url: 'https://a.example', is_share: true, text: 'Forwarded' },
  ];
  expect(await plain({ text: 'summary', blocks, attachments })).toBe(
    'Build 7\nfailed\nLog\nStep: lint\nOnly this\nForwarded',
  );
});

test('makes links of the addresses in a literal text', () => {
  expect(literalBlocks('https://a.example/b_c, *d*')).toEqual(
    typed({ type: 'link', url: 'https://a.example/b_c' }, { type: 'text', text: ', *d*' }),
  );
});

test('orders ts by their last digit, and across lengths', () => {
  const ordered = ['0', '999999999.999999', '9999999999.000001', '9999999999.000002'];
  expect(ordered.toReversed().sort(compareTs)).toEqual(ordered);
});
