import { expect, test } from '@jest/globals';
import {
  always,
  plainTexts,
  secrets,
  seen,
  shown,
  text,
  texts,
  UNCLOSED,
} from '../formatted/samples.fixture.js';
import { asFormatted } from '../index.js';
import { emojiNamed, nameOfEmoji, readSlack, slackIdsIn, writeSlack } from './index.js';
import { readMrkdwn } from './mrkdwn.js';

const names = { network: 'net', user: () => '*a* &lt;', channel: () => 'dev' };
const section = (...elements) => ({ type: 'rich_text_section', elements });
const rich = (...elements) => [{ type: 'rich_text', elements }];
const words = (text, style?) => ({ type: 'text', text, ...(style && { style }) });
const mrkdwn = (text) => ({ type: 'mrkdwn', text });

test.each([
  ['*Repo:* _a ~b~_ `*c*`', '{bold:Repo:} {italic:a {strike:b}} {code:*c*}'],
  ['&gt; a\n> b\n```c &lt; d```', '{quote:a\nb}\n{pre:c < d}'],
  [
    '<@U1> <#C1|> <#C2|ops> <!here> <!subteam^S2> <!date^1^x|Feb 18>',
    '{mention U1:@*a* &lt;} #dev #ops @here @S2 Feb 18',
  ],
  [
    '<https://a.example/?b&amp;c|docs> <http://a.example|a.example> <https://b.example>',
    '{link https://a.example/?b&c:docs} a.example https://b.example',
  ],
  [
    ':tada::+1::skin-tone-4: :ours: :constructor: a:b:c &lt;@U1&gt; &amp;lt;',
    '🎉👍🏽 :ours: :constructor: a:b:c <@U1> &lt;',
  ],
])('reads %j', (source, expected) => expect(shown(readMrkdwn(source, names))).toBe(expected));

test.each(['snake_case_name', '2 * 3 * 4', '2*3*4', '<b>', 'https://a.example/_b_/:x:', '*a\nb*'])(
  'reads %j as it was typed',
  (typed) => {
    expect(shown(readMrkdwn(typed))).toBe(typed);
  },
);

test('reads what a person typed from its rich text', () => {
  const blocks = rich(
    section(
      words('*a* '),
      words('b', { bold: true }),
      { type: 'emoji', name: 'x', unicode: '1f44d-1f3fd' },
      { type: 'user', user_id: 'U1' },
      words('\n'),
    ),
    {
      type: 'rich_text_list',
      style: 'ordered',
      elements: [section(words('c')), section({ type: 'channel', channel_id: 'C1' })],
    },
    { type: 'rich_text_list', style: 'bullet', indent: 1, elements: [section({ type: 'canvas' })] },
  );
  expect(shown(readSlack({ text: 'summary', blocks }, names))).toBe(
    '*a* {bold:b}👍🏽{mention U1:@*a* &lt;}\n1. c\n2. #dev\n  - [canvas]',
  );
  expect(slackIdsIn({ blocks })).toEqual(['U1', 'C1']);
});

test("reads an app's blocks and attachments, names a forward's author, and leaves out previews and buttons", () => {
  const blocks = [
    { type: 'header', text: { type: 'plain_text', text: 'Build :tada:' } },
    { type: 'section', text: mrkdwn('*Repo:* hub'), fields: [mrkdwn('failed')] },
    { type: 'image', image_url: 'https://a.example/g.png', alt_text: 'graph' },
    { type: 'actions', elements: [{ type: 'button', text: mrkdwn('Retry') }] },
    { type: 'call' },
  ];
  const attachments = [
    {
      title: 'Log',
      title_link: 'https://a.example',
      fields: [{ title: 'Step', value: 3 }],
      fallback: 'unused',
    },
    { fallback: 'Only this' },
    { from_url: 'https://a.example', title: 'A preview' },
    { from_url: 'https://a.example', is_share: true, author_name: 'Bob', text: 'I resign' },
  ];
  expect(shown(readSlack({ text: 'summary', blocks, attachments })).split('\n')).toEqual([
    '{bold:Build 🎉}',
    '{bold:Repo:} hub',
    'failed',
    'graph https://a.example/g.png',
    '[call]',
    '{link https://a.example:Log}',
    'Step: 3',
    'Only this',
    '(forwarded from Bob)',
    '{quote:I resign}',
  ]);
});

test('reads the blocks that hold other blocks, the name of a user group, and a forward once', () => {
  const typed = rich(section({ type: 'usergroup', usergroup_id: 'S1' }));
  const blocks = [
    ...typed,
    { type: 'container', title: mrkdwn('a'), child_blocks: [{ type: 'alert', text: mrkdwn('b') }] },
    { type: 'carousel', elements: [{ type: 'card', subtitle: mrkdwn('c'), body: mrkdwn('d') }] },
    { type: 'plan', title: 'e', tasks: [{ type: 'task_card', title: 'f', output: typed[0] }] },
    { type: 'data_table', caption: 'g', rows: [[{ type: 'raw_number', text: '1' }, mrkdwn('h')]] },
  ];
  const attachments = [{ is_share: true, text: 'i', blocks: rich(section(words('i'))) }];
  expect(readSlack({ text: '<!subteam^S1|@ops>', blocks, attachments }).text).toBe(
    '@ops\na\nb\nc\nd\ne\nf\n@ops\ng\n1 | h\n(forwarded)\ni',
  );
});

test('takes any JSON, however deep', () => {
  let deep = {};
  for (let level = 0; level < 20_000; level++) deep = { elements: [deep] };
  expect(readSlack({ blocks: [null, 5, deep], attachments: 'no', text: {} }).text).toBe('[…]');
  for (const source of UNCLOSED) expect(readMrkdwn(`${source}z`).text).toContain('z');
});

test('writes blocks, links addresses, and notifies only for a mention', () => {
  expect(writeSlack(text('<!here> https://b.example, {mention:@Bob}{quote:{bold:a}}'))).toEqual({
    text: '&lt;!here&gt; https://b.example, @Bob\n&gt; a',
    blocks: rich(
      section(words('<!here> '), { type: 'link', url: 'https://b.example' }, words(', '), {
        type: 'user',
        user_id: '42',
      }),
      { type: 'rich_text_quote', elements: [words('a', { bold: true })] },
    ),
  });
});

test.each([
  ['https://a.example/Hub_(chat).', 'https://a.example/Hub_(chat)'],
  ['(https://a.example/b)', 'https://a.example/b'],
  ['https://a.example/?ids[]', 'https://a.example/?ids[]'],
  ['{spoiler:https://a.example/b}', 'https://a.example/b'],
])('the link in %j has only its own brackets', (source, url) => {
  expect(writeSlack(text(source)).blocks[0].elements[0].elements).toContainEqual({ type: 'link', url });
});

test('what is written reads the same, and no text becomes markup', () => {
  const same = (formatted) => expect(seen(readSlack(writeSlack(formatted)))).toEqual(seen(formatted));
  always(plainTexts().map(asFormatted), same);
  always(texts(['bold', 'italic', 'underline', 'strike', 'code', 'link']), same);
  always(texts(['pre']), same);
});

test('a spoiler is labelled, and not in the notification', () => {
  expect(readSlack(writeSlack(text('{spoiler:a}'))).text).toBe('[spoiler: a]');
  always(secrets, (secret) => expect(writeSlack(secret).text).not.toContain('§'));
});

test.each([
  ['heart', '❤️'],
  ['+1::skin-tone-4', '👍🏽'],
  ['v::skin-tone-2', '✌🏻'],
  ['flag-at', '🇦🇹'],
  ['hash', '#️⃣'],
])('%s is %s, both ways', (name, emoji) => {
  expect([emojiNamed(name), nameOfEmoji(emoji), nameOfEmoji(emoji.replace('\ufe0f', ''))]).toEqual([
    emoji,
    name,
    name,
  ]);
});

test('leaves out a field with no value, and gives the address of a button with no label', () => {
  const blocks = [{ type: 'actions', elements: [{ type: 'button', url: 'https://a.example' }] }];
  const fields = [{ title: 'Reviewer', value: null }, { title: 'Tag' }, { title: 'Failed', value: 0 }];
  expect(readSlack({ blocks, attachments: [{ fields }] }).text).toBe('https://a.example\nFailed: 0');
});

test('keeps the address of a canvas or a message that is named, and the title of a picture', () => {
  const blocks = [
    ...rich(section({ type: 'canvas', label: 'Plan', url: 'https://a.example/c' })),
    ...rich(section({ type: 'message_mention', text: 'this', url: 'https://a.example/m' })),
    { type: 'image', title: { type: 'plain_text', text: 'Load' }, alt_text: 'graph' },
  ];
  expect(shown(readSlack({ blocks }))).toBe(
    '{link https://a.example/c:Plan}\n{link https://a.example/m:this}\nLoad graph',
  );
});
