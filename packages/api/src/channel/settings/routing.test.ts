import { expect, test } from '@jest/globals';
import { z } from 'zod';
import { createMessage } from '../../message.js';
import { createIgnore } from '../in/ignore.js';
import { channelKeys, channelsOf } from './keys.js';
import { hides, roomsOf } from './routing.js';

const channels = (settings) => channelsOf(z.object(channelKeys(z.string())).parse(settings));

test('each direction has its own rooms, and direction still closes one', () => {
  const all = channels({
    inRooms: ['top'],
    channel: ['plain'],
    channels: {
      split: { inRooms: ['a', 'a'], outRooms: ['b'] },
      own: { room: 'c' },
      closed: { outRooms: ['d'], direction: 'in' },
    },
  });
  expect(all.map((each) => [each.name, roomsOf(each, 'in'), roomsOf(each, 'out')])).toEqual([
    ['plain', ['top'], ['main']],
    ['split', ['a'], ['b']],
    ['own', ['c'], ['c']],
    ['closed', ['top'], []],
  ]);
});

test("showEvents=false hides events, but neither talk nor the hub's word of missing messages", () => {
  const [shown, hidden] = channels({ channel: ['a'], channels: { b: { showEvents: false } } });
  const from = (sender, kind) => createMessage({ senderId: 'irc:#a', sender, kind, message: 'joined' });
  expect(hides(hidden, from('alice', 'event'))).toBe(true);
  expect(hides(shown, from('alice', 'event'))).toBe(false);
  expect(hides(hidden, from('alice', 'text'))).toBe(false);
  expect(hides(hidden, from('hub', 'event'))).toBe(false);
});

test('ignoreNickPattern tests the name, and its letter case counts', () => {
  const ignores = createIgnore({ ignoreNicks: [], ignoreNickPattern: 'bot' }, undefined);
  expect([ignores('abbot', 'hi'), ignores('Bot', 'hi'), ignores('alice', 'bot')]).toEqual([
    'ignoreNickPattern',
    undefined,
    undefined,
  ]);
});
