import { expect, test } from '@jest/globals';
import { asFormatted, plainOf } from '@chat/api';
import { eventSchema } from './schemas.js';
import { isTalk, wordsOf } from './words.js';

const REPLY = { 'm.relates_to': { 'm.in_reply_to': { event_id: '$parent' } } };
const html = (formatted_body) => ({ format: 'org.matrix.custom.html', formatted_body });

/** As plain text. Undefined if it is left out. */
function said(type, content, state_key = undefined) {
  const event = eventSchema.parse({
    event_id: '$1',
    sender: '@a:b',
    origin_server_ts: 1,
    type,
    content,
    state_key,
  });
  const words = state_key !== undefined || isTalk(event) ? wordsOf(event) : undefined;
  return words && plainOf(asFormatted(words.text));
}

test.each([
  ...['m.text', 'm.emote', 'm.notice', 'm.server_notice', 'org.example.new'].map((type) => [
    type,
    {},
    'words',
  ]),
  ...['m.image', 'm.file', 'm.audio', 'm.video'].flatMap((type) => [
    [type, { url: 'mxc://a/b' }, ''],
    [type, { url: 'mxc://a/b', filename: 'name' }, 'words'],
  ]),
  ['m.image', { url: 'https://example.org/a.png' }, 'words https://example.org/a.png'],
  ['m.location', { geo_uri: 'geo:1,2' }, 'words geo:1,2'],
  ['m.key.verification.request', {}, undefined],
])('a message of the kind %s with %j says %j', (msgtype, more, expected) => {
  expect(said('m.room.message', { msgtype, body: 'words', ...more })).toBe(expected);
});

const old = (words) => ({ 'org.matrix.msc1767.text': words });
const stable = (body) => ({ 'm.text': [{ body }] });

test.each([
  ['m.sticker', { body: 'a cat', url: 'mxc://a/b' }, ''],
  [
    'm.poll.start',
    { 'm.poll': { question: stable('Tea?'), answers: [stable('yes')] } },
    '[poll] Tea?\n• yes',
  ],
  [
    'org.matrix.msc3381.poll.start',
    { 'org.matrix.msc3381.poll.start': { question: old('Tea?'), answers: [old('yes'), old('no')] } },
    '[poll] Tea?\n• yes\n• no',
  ],
  ['org.matrix.msc3381.poll.end', {}, '[ended a poll]'],
  ['m.call.invite', {}, '[started a call]'],
  ['org.matrix.msc4075.rtc.notification', {}, '[started a call]'],
  ...[
    ...['answer', 'candidates', 'hangup', 'negotiate', 'reject', 'select_answer'].map(
      (step) => `m.call.${step}`,
    ),
    ...['accept', 'cancel', 'done', 'key', 'mac', 'ready', 'start'].map(
      (step) => `m.key.verification.${step}`,
    ),
    ...['m.poll.response', 'm.beacon', 'constructor'],
  ].map((type) => [type, { body: 'words' }, undefined]),
])('an event of the type %s with %j says %j', (type, content, expected) => {
  expect(said(type, content)).toBe(expected);
});

test.each([
  ['m.room.topic', 'set the topic: Tea'],
  ['m.room.name', 'named the room Den'],
  ['org.matrix.msc3672.beacon_info', '[shares a live location]'],
  ...[
    ...[
      'avatar',
      'canonical_alias',
      'create',
      'guest_access',
      'history_visibility',
      'image_pack',
      'join_rules',
    ],
    ...['message', 'pinned_events', 'policy', 'power_levels', 'server_acl', 'third_party_invite'],
  ].map((name) => [`m.room.${name}`, undefined]),
])('a change of %s says %j', (type, expected) => {
  expect(said(type, { topic: 'Tea', name: 'Den', live: true, body: 'words' }, '')).toBe(expected);
});

test.each([
  ['a spoiler', { body: 'he dies', ...html('he <span data-mx-spoiler>dies</span>') }, 'he [spoiler: dies]'],
  ['a typed quotation in a reply', { body: '> typed\n\nyes', ...REPLY }, '> typed\n\nyes'],
  ['the fallback of a reply', { body: '> <@a:b> one\n> two\n\nyes', ...REPLY }, 'yes'],
  ['the same in HTML', { body: 'x', ...html('<mx-reply>one</mx-reply>yes'), ...REPLY }, 'yes'],
  [
    'a mention',
    {
      body: '[Bob](https://matrix.to/#/@bob:b) hi',
      ...html('<a href="https://matrix.to/#/@bob:b">Bob</a> hi'),
    },
    '@Bob hi',
  ],
])('reads %s as it was meant', (_, content, expected) => {
  expect(said('m.room.message', { msgtype: 'm.text', ...content })).toBe(expected);
});
