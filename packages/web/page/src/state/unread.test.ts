import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { memoryStorage } from './storage.fixture.js';
import { Shelf } from './storage.js';
import { Unread } from './unread.js';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const settle = () => jest.advanceTimersByTimeAsync(10_000);
const message = (id: number) => ({ id: String(id), gateway: 'main' });

/** A hub whose one room has the messages 1 to 10. */
function scene() {
  const storage = memoryStorage();
  const count = jest.fn(async (rooms) => rooms.map(({ after = 0 }) => ({ count: 10 - after, mentions: 0 })));
  return { count, tab: () => new Unread(new Shelf(storage, 'place ', 9), count) };
}

test('counts from the first visit, and then from where any tab has read', async () => {
  const { tab } = scene();
  tab().begin(message(3));
  const [one, two] = [tab(), tab()];
  one.begin(message(10));
  one.recount(['main']);
  await settle();
  expect(one.of('main').count).toBe(7);
  two.markRead(message(8));
  one.shelf.takeChange('place main');
  await settle();
  expect(one.of('main').count).toBe(2);
});

test('a tab that lags does not take back what another has read', async () => {
  const { tab } = scene();
  const [behind, ahead] = [tab(), tab()];
  behind.markRead(message(8));
  ahead.markRead(message(10));
  behind.shelf.takeChange('place main');
  behind.markRead(message(8));
  behind.recount(['main']);
  await settle();
  expect(behind.of('main').count).toBe(0);
});

test('shows no count that reading has overtaken', async () => {
  const unread = scene().tab();
  unread.recount(['main']);
  unread.markRead(message(10));
  await jest.advanceTimersByTimeAsync(0);
  expect(unread.of('main').count).toBe(0);
});

test('a flood is few questions, and one that failed is asked again', async () => {
  const { tab, count } = scene();
  const unread = tab();
  count.mockRejectedValueOnce(new Error('away'));
  for (let each = 0; each < 1_000; each++) unread.recount(['main']);
  await settle();
  expect([count.mock.calls.length, unread.of('main').count]).toEqual([2, 10]);
});
