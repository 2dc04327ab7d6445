import { expect, test } from '@jest/globals';
import { createMessage } from '@chat/api';
import { LcdHistory } from './lcd-history.js';

const said = (message: string) =>
  createMessage({ id: message.slice(0, 9), senderId: 'test', sender: 'ada', message });

/** Plays steps: `<`, `>` and `!` are the buttons; a word is a message with one page for each letter. */
function play(steps: string, history = new LcdHistory(3)) {
  for (const step of steps.split(' ')) {
    if (step === '<') history.back();
    else if (step === '>') history.forward(({ message }) => message.length);
    else if (step === '!') history.newest();
    else history.add(said(step));
  }
  const { message, page, newer } = history.view ?? {};
  return message && `${message.message} page ${page} +${newer}`;
}

test.each([
  ['has nothing to show at first', '< > !', undefined],
  ['follows new messages', '< > ! a b', 'b page 0 +0'],
  ['goes back', 'a b c <', 'b page 0 +1'],
  ['stops at the oldest', 'a b c d < < < <', 'b page 0 +2'],
  ['stops at the newest', 'a b < > > >', 'b page 0 +0'],
  ['leaves a reader who has scrolled back', 'a b < c', 'a page 0 +2'],
  ['leaves that reader even when the message drops out', 'a b < c d e <', 'a page 0 +3'],
  ['goes on from there with the oldest that it has', 'a b < c d e >', 'c page 0 +2'],
  ['follows again at the newest', 'a b < > c', 'c page 0 +0'],
  ['jumps to the newest, and follows', 'a b c < < ! d', 'd page 0 +0'],
  ['turns pages before messages', 'aaa b < > >', 'aaa page 2 +1'],
  ['goes from the last page to the next message', 'aa b < > >', 'b page 0 +0'],
  ['turns pages back', 'a bbb > > <', 'bbb page 1 +0'],
  ['leaves a reader in the middle of a long message', 'aaa > b', 'aaa page 1 +1'],
  ['follows once that reader is at its end', 'aaa > > b', 'b page 0 +0'],
  ['keeps a message once', 'a b a <', 'a page 0 +1'],
])('%s', (_name, steps, view) => {
  expect(play(steps)).toBe(view);
});

test('puts stored messages before those that came meanwhile', () => {
  const history = new LcdHistory(9);
  play('b c', history);
  history.restore([said('a'), said('b')]);
  expect(['!', '<', '<', '<'].map((step) => play(step, history))).toEqual([
    'c page 0 +0',
    'b page 0 +1',
    'a page 0 +2',
    'a page 0 +2',
  ]);
});

test('holds at most 4 Mi characters', () => {
  const history = new LcdHistory(1_000);
  for (let index = 0; index < 100; index++) history.add(said(String(index).padEnd(65_536)));
  for (let index = 0; index < 100; index++) history.back();
  expect(history.view?.newer).toBe(63);
});

test.each([
  ['a b c', 'c', 'b page 0 +0'],
  ['a b c <', 'b', 'c page 0 +0'],
  ['a b c < <', 'b', 'a page 0 +1'],
  ['a b < c d e', 'a', 'c page 0 +2'],
  ['a b', 'x', 'b page 0 +0'],
  ['a', 'a', undefined],
])('after %s and the deletion of %s, shows %s', (steps, deletes, view) => {
  const history = new LcdHistory(3);
  play(steps, history);
  history.add(createMessage({ senderId: 'test', sender: 'ada', message: '', deletes }));
  const { message, page, newer } = history.view ?? {};
  expect(message && `${message.message} page ${page} +${newer}`).toBe(view);
});
