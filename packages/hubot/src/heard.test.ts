import { expect, test } from '@jest/globals';
import { createMessage } from '@chat/api';
import { heardOf } from './heard.js';

const heard = (fields) =>
  heardOf(createMessage({ senderId: 'a', sender: 'alice', message: 'hi', ...fields }));

test.each([
  ['an edit', { replaces: 'earlier' }],
  ['a deletion', { deletes: 'earlier' }],
  ['a notice', { kind: 'notice' }],
  ['an event', { kind: 'event' }],
  ['the bot of another hub', { origin: { protocol: 'hubot', network: 'hubot' } }],
])('scripts do not hear %s', (_, fields) => {
  expect(heard(fields)).toBeUndefined();
});

test('no name, network or author can pass for another user', () => {
  const ids = [
    { origin: { protocol: 'irc', network: 'libera', author: 'alice' } },
    { origin: { protocol: 'irc', network: 'libera' } },
    { origin: { protocol: 'irc', network: 'libera', author: '/alice' } },
    { origin: { protocol: 'irc', network: 'libera', author: '%2Falice' } },
    { origin: { protocol: 'irc', network: 'oftc', author: 'alice' } },
    { origin: { protocol: 'xmpp', network: 'libera', author: 'alice' } },
    {},
  ].map((fields) => heard(fields).user.id);
  expect(ids).toEqual([
    'irc/libera/alice',
    'irc/libera//alice',
    'irc/libera/%2Falice',
    'irc/libera/%252Falice',
    'irc/oftc/alice',
    'xmpp/libera/alice',
    'endpoint/a//alice',
  ]);
});
