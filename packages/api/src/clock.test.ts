import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';

const DAY = 86_400_000;
const step = (ms) => jest.setSystemTime(Date.now() + ms);

/** The module as a new process has it. */
function freshClock() {
  jest.resetModules();
  return import('./clock.js');
}

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

test.each([2, 100])('leaves a step of %i days out of the age of what came before it', async (days) => {
  const { ageOf } = await freshClock();
  const before = Date.now();
  jest.advanceTimersByTime(3_000);
  step(days * DAY);
  const after = Date.now();
  jest.advanceTimersByTime(2_000);
  expect([before - DAY, before, after].map(ageOf)).toEqual([DAY + 5_000, 5_000, 2_000]);
});

test('makes nothing older when the clock is set back, and then forward again', async () => {
  const { ageOf } = await freshClock();
  const first = Date.now();
  step(-DAY);
  const second = Date.now();
  expect(ageOf(first)).toBe(0);
  step(DAY);
  jest.advanceTimersByTime(1_000);
  expect([first, second].map(ageOf)).toEqual([1_000, 1_000]);
});

test('takes over the steps of an earlier run, each once', async () => {
  const earlier = await freshClock();
  const before = Date.now();
  step(DAY);
  const saved = earlier.clockSteps();
  const { ageOf, addClockSteps } = await freshClock();
  addClockSteps(saved);
  addClockSteps(saved);
  jest.advanceTimersByTime(1_000);
  expect(ageOf(before)).toBe(1_000);
});
