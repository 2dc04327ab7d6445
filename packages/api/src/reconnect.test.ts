import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { backoffDelay, createHealth, keepConnected } from './index.js';

let random;
beforeEach(() => {
  jest.useFakeTimers();
  random = jest.spyOn(Math, 'random').mockReturnValue(0);
});
afterEach(() => {
  jest.useRealTimers();
  random.mockRestore();
});

const lasting = (ms) => (up) => (up(), new Promise((resolve) => setTimeout(resolve, ms)));
const refused = () => Promise.reject(new Error('Refused.'));

function start(connect) {
  const [stop, health, attempts, warnings] = [new AbortController(), createHealth(), [], []];
  const log = { warn: (text) => warnings.push(text), info() {}, debug() {} };
  const done = keepConnected({ name: 'the server', signal: stop.signal, health, log }, (up) => {
    attempts.push(performance.now());
    return connect(up, attempts.length);
  });
  return { stop, health, attempts, warnings, done };
}

test('the pause doubles up to its cap, and is up to a quarter shorter', () => {
  expect([0, 1, 2, 3, 7, 5_000].map((failures) => backoffDelay(failures))).toEqual([
    500, 500, 1e3, 2e3, 30e3, 30e3,
  ]);
  random.mockReturnValue(1);
  expect(backoffDelay(9, { firstMs: 10, maxMs: 100 })).toBe(75);
});

test('keeps trying, with one warning and the reason in its health', async () => {
  const { health, attempts, warnings } = start(refused);
  await jest.advanceTimersByTimeAsync(3_500);
  expect(attempts).toEqual([0, 500, 1_500, 3_500]);
  expect(health.current).toEqual({ state: 'down', reason: 'Refused' });
  expect(warnings).toEqual(['No connection to the server: Refused. Trying again in the background.']);
});

test('warns of at most three reasons in one outage', async () => {
  const { warnings } = start((_, attempt) => Promise.reject(new Error(`reason ${attempt}`)));
  await jest.advanceTimersByTimeAsync(600_000);
  expect(warnings).toHaveLength(3);
});

test.each([
  ['a brief connection does not reset', 1_000, 4_500, 2],
  ['a stable connection resets', 11_000, 13_000, 2],
])('%s the pause', async (_, ms, fourth, warned) => {
  const { health, attempts, warnings } = start((up, attempt) =>
    attempt === 3 ? lasting(ms)(up) : refused(),
  );
  await jest.advanceTimersByTimeAsync(1_500);
  expect(health.current).toEqual({ state: 'up' });
  await jest.advanceTimersByTimeAsync(fourth - 1_501);
  expect(warnings).toHaveLength(warned);
  await jest.advanceTimersByTimeAsync(1);
  expect(attempts).toEqual([0, 500, 1_500, fourth]);
});

test('ends in the middle of a pause, and leaves no timer', async () => {
  const { stop, attempts, done } = start(refused);
  await jest.advanceTimersByTimeAsync(100);
  stop.abort();
  await done;
  expect([attempts.length, jest.getTimerCount()]).toEqual([1, 0]);
});

test('does not report the end of a connection that it was told to close', async () => {
  const { stop, warnings, done } = start(lasting(10));
  stop.abort();
  await jest.advanceTimersByTimeAsync(10);
  await done;
  expect(warnings).toEqual([]);
});

test('a watcher of the health that throws is logged, and the others and the reconnecting go on', async () => {
  const [stop, health, errors, seen] = [new AbortController(), createHealth(), [], []];
  health.watch(() => {
    throw new Error('broken watcher');
  });
  health.watch(({ state }) => seen.push(state));
  const log = { error: (text) => errors.push(text), warn() {}, info() {}, debug() {} };
  const done = keepConnected({ name: 'the server', signal: stop.signal, health, log }, lasting(10));
  await jest.advanceTimersByTimeAsync(515);
  expect(seen).toEqual(['up', 'down', 'up']);
  expect(errors[0]).toBe("A watcher of an endpoint's health failed: broken watcher");
  stop.abort();
  await jest.advanceTimersByTimeAsync(10);
  await done;
});

test('the pause is as long as the far side asks for', async () => {
  const { stop, attempts, done } = start(() =>
    Promise.reject(Object.assign(new Error('Wait.'), { retryAfterMs: 90_000 })),
  );
  await jest.advanceTimersByTimeAsync(100_000);
  expect(attempts.map((at) => at - attempts[0])).toEqual([0, 90_000]);
  stop.abort();
  await done;
});
