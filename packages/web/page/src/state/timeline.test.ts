import { expect, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { Timeline } from './timeline.js';

const message = (number: number, fields = {}) => ({
  id: `m${number}`,
  text: `${number}`,
  gateway: 'main',
  username: 'ann',
  parent_id: '',
  timestamp: new Date(number).toISOString(),
  ...fields,
});

/** Opens a room with the messages 0 to `count` - 1. */
function open(count: number, at?: string) {
  const all = Array.from({ length: count }, (_, number) => message(number));
  const placeOf = (wanted: string) => all.findIndex(({ id }) => id === wanted);
  const hub = {
    find: async (id) => all[placeOf(id)],
    history: async ({ before, after, limit }) =>
      after
        ? all.slice(placeOf(after) + 1).slice(0, limit)
        : all.slice(0, before && placeOf(before)).slice(-limit),
  };
  const timeline = new Timeline(hub, { gateway: 'main' }, at);
  const texts = () => timeline.messages.map(({ text }) => text);
  return { timeline, all, texts, loaded: () => until(() => !timeline.isLoading) };
}

test('applies what came while history was loading, each once', async () => {
  const { timeline, all, texts, loaded } = open(3);
  await Promise.resolve();
  all[1] = message(1, { reactions: [{ names: ['ann'] }] });
  const reaction = message(6, { reacts: { to: 'm1', emoji: '👍' } });
  const changes = [message(4, { deletes: 'm0' }), message(5, { replaces: 'm1' }), reaction, reaction];
  for (const each of [message(2), message(3), ...changes]) timeline.receive(each);
  await loaded();
  expect(texts()).toEqual(['5', '2', '3']);
  expect(timeline.messages[0]).toMatchObject({
    id: 'm1',
    edited: message(5).timestamp,
    reactions: [{ names: ['ann'] }],
  });
});

test('takes reactions from the hub, also when one is purged under its own id', async () => {
  const { timeline, all, loaded } = open(5);
  await loaded();
  const react = (numbers: number[], reactions?: object[]) =>
    numbers.forEach((each) => (all[each] = message(each, { reactions })));
  const reacted = () => timeline.messages.filter(({ reactions }) => reactions).map(({ id }) => id);
  react([0, 3], [{ emoji: '👍', names: ['eve'] }]);
  for (const to of ['m3', 'm0']) timeline.receive(message(6, { reacts: { to } }));
  await loaded();
  expect(reacted()).toEqual(['m0', 'm3']);
  react([3]);
  timeline.receive(message(7, { deletes: 'm6' }));
  await loaded();
  expect(reacted()).toEqual(['m0']);
});

test('takes a deleted message out of quotations, also while it is being fetched', async () => {
  const { timeline, loaded } = open(100);
  await loaded();
  timeline.receive(message(100, { parent_id: 'm1', quote: { username: 'ann', text: '1' } }));
  expect(timeline.lookUp('m1')).toBeUndefined();
  timeline.receive(message(101, { deletes: 'm1' }));
  await timeline.loadEarlier();
  expect([timeline.newest.id, timeline.newest.quote]).toEqual(['m100', undefined]);
  timeline.messages = [];
  expect(timeline.lookUp('m1')).toBeNull();
});

test('leaves it to the hub where a message belongs that is older than the list', async () => {
  const { timeline, all, texts, loaded } = open(100);
  await loaded();
  timeline.receive(all[3]);
  all.push(message(7, { id: 'late', text: 'from another hub' }));
  timeline.receive(all[100]);
  await loaded();
  expect(texts().slice(-2)).toEqual(['99', 'from another hub']);
});

test('holds 1,000 messages at most, and has no hole whichever way it is scrolled', async () => {
  const { timeline, all, texts, loaded } = open(1_500, 'm1400');
  await loaded();
  expect(timeline.isLive).toBe(false);
  while (timeline.hasEarlier) await timeline.loadEarlier();
  timeline.receive(all[all.push(message(1_500)) - 1]);
  expect(texts()).toEqual(all.slice(0, 1_000).map(({ text }) => text));
  while (timeline.hasLater) await timeline.loadLater();
  expect(texts()).toEqual(all.slice(-1_000).map(({ text }) => text));
});
