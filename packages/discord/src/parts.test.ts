import { expect, test } from '@jest/globals';
import { discordSchema } from './config.js';
import { escapeMarkdown, inItalics, readable } from './markdown.js';
import { permissionsOf } from './permissions.js';

test.each([
  [
    '*a* _b_ ~c~ `d` ||e|| [f](g) <@1> \\',
    '\\*a\\* \\_b\\_ \\~c\\~ \\`d\\` \\|\\|e\\|\\| \\[f](g) \\<@1> \\\\',
  ],
  ['# a\n> b\n - c\n-# d\n1. e', '\\# a\n\\> b\n \\- c\n\\-# d\n1\\. e'],
  ['a - b > c #d 1. e', 'a - b > c #d 1. e'],
  ['https://example.org/a_b_*c* _d_', 'https://example.org/a_b_*c* \\_d\\_'],
  ['<https://example.org/a_b>', '<https://example.org/a_b>'],
  ['https://example.org<@1>', 'https://example.org \\<@1>'],
])('escapes %j', (typed, sent) => expect(escapeMarkdown(typed)).toBe(sent));

test('an action is in italics, unless it has a link', () => {
  expect(['waves_', 'likes https://example.org'].map(inItalics)).toEqual([
    '_waves\\__',
    'likes https://example.org',
  ]);
});

const only = (name) => (id) => (id === '1' ? name : undefined);
const names = { user: only('ann'), role: only('mods'), channel: only('help') };

test.each([
  ['<@1> <@!1> <@&1> <#1>', '@ann @ann @mods #help'],
  ['<@2> <@&2> <#2>', '@unknown-user @unknown-role #unknown-channel'],
  ['<:cat:12> <a:dog:13> </roll dice:14> <id:guide>', ':cat: :dog: /roll dice #guide'],
  ['<t:0> <t:1700000000:R>', '1970-01-01 00:00 UTC 2023-11-14 22:13 UTC'],
  [
    '[docs](https://example.org/a_(b)) <https://example.org>',
    'docs (https://example.org/a_(b)) https://example.org',
  ],
  ['2 \\* 3 \\<@1> C:\\temp', '2 * 3 <@1> C:\\temp'],
  ['a < b <@1> > c', 'a < b @ann > c'],
])('reads %j', (sent, words) => expect(readable(sent, names)).toBe(words));

test.each([
  '`<@1>` ```\n<#1> \\*\n``` ``a`<@1>``',
  'https://example.org/a\\_b',
  '¯\\_(ツ)_/¯',
  '<t:99999999999999999> <b>',
])('leaves %j alone', (text) => expect(readable(text, names)).toBe(text));

test('permissions: a role overrides everyone, the member overrides its roles, and an administrator has all', () => {
  const roles = ['guild', 'a', 'b'].map((id) => ({ id, permissions: id === 'guild' ? '1024' : '0' }));
  const member = { id: 'bot', guild: 'guild', roles };
  const deny = (id) => ({ id, deny: '1024', allow: '0' });
  const allow = (id) => ({ id, deny: '0', allow: '1024' });
  const sees = (...rules) => permissionsOf(member, rules).includes('View Channel');
  expect([sees(), sees(deny('other')), sees(deny('guild'), allow('a'), deny('b'))]).toEqual([
    true,
    true,
    true,
  ]);
  expect([sees(deny('guild')), sees(deny('bot'), allow('a'))]).toEqual([false, false]);
  expect(permissionsOf({ ...member, roles: [{ id: 'a', permissions: '8' }] }, [deny('bot')])).toHaveLength(7);
});

test.each([
  { token: 'two words' },
  { api: 'discord.com' },
  { api: 'https://a:b@example.org' },
  { channel: [''] },
])('refuses the setting %j', (setting) => {
  const { error } = discordSchema.safeParse({ token: 'token', ...setting });
  expect(error.issues.map(({ path }) => path[0])).toEqual(Object.keys(setting));
});
