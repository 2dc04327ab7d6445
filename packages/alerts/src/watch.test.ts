import { expect, test } from '@jest/globals';
import { Watch } from './watch.js';

const down = (id) => ({ subject: id, text: `${id} is down: refused`, level: 'fault' });

/** What is told in so many seconds, each with its time. */
function told(seconds, problemsAt) {
  const watch = new Watch(60_000);
  const delivery = { endpoints: [{ id: 'irc', waiting: 3 }] };
  return Array.from({ length: seconds }, (_, second) => {
    watch.see({ problems: problemsAt(second), delivery }, second * 1000);
    return [second, watch.news(second * 1000)];
  }).filter(([, text]) => text);
}

test('tells of an outage once, with its cause and what waits, and once that it is over', () => {
  expect(told(1000, (second) => (second <= 300 ? [down('irc')] : []))).toEqual([
    [60, 'For 60 s: irc is down: refused. 3 messages wait.'],
    [310, 'Over, after 5 min: irc'],
  ]);
});

test('says nothing of a short one', () => {
  expect(told(200, (second) => (second < 59 ? [down('irc')] : []))).toEqual([]);
});

test('takes a network that is up only for moments as down', () => {
  expect(told(600, (second) => (second % 30 < 27 ? [down('irc')] : []))).toHaveLength(1);
});

test('gives a network that flaps all day two dozen lines at most, and still tells of an outage that lasts', () => {
  expect(told(86_400, (second) => (second % 100 < 80 ? [down('irc')] : [])).length).toBeLessThanOrEqual(24);
  const lines = told(6000, (second) => (second > 3000 || second % 100 < 80 ? [down('irc')] : []));
  expect(lines.at(-1)[1]).toMatch(/^For \d+ min: irc is down/);
});

test('tells of many problems in one short message', () => {
  const many = Array.from({ length: 40 }, (_, index) => down(`e${index}`));
  const [[, text], more] = told(100, () => many);
  expect([text.split('\n').length, text.split('\n').at(-1), more]).toEqual([
    6,
    'And 35 more, which "status" shows.',
    undefined,
  ]);
});
