// In a file of its own, because the process remembers the steps of its clock.
import { afterAll, beforeAll, expect, jest, test } from '@jest/globals';
import { connect, fakeClock, FakeJournal, numbered, start, turn } from '../../test/broker.fixture.js';

const DAY = 86_400_000;
const catchUp = { maxAgeMs: DAY, maxCount: 3 };
const step = (ms) => jest.setSystemTime(Date.now() + ms);

beforeAll(() => fakeClock(jest));
afterAll(() => void jest.useRealTimers());

test.each([2, 100])(
  'skips nothing that is seconds old after a restart and a step of %i days',
  async (days) => {
    const journal = new FakeJournal();
    const first = await start(journal);
    connect(first, { catchUp }, 'down');
    await first.send('before the restart');
    await first.stop();
    const hub = await start(journal);
    const irc = connect(hub, { catchUp }, 'down').flow();
    await hub.send('before the step');
    step(days * DAY);
    irc.health.set('up');
    await hub.drain();
    expect(irc.seen).toEqual(['before the restart', 'before the step']);
  },
);

test('does not take a burst for a backlog after a step, and still skips what then grows old', async () => {
  const hub = await start();
  const irc = connect(hub, { catchUp });
  await hub.sendAll(numbered(10));
  step(2 * DAY);
  irc.flow();
  await hub.drain();
  expect(irc.seen).toEqual(numbered(10));
  irc.health.set('down');
  await hub.send('old', { time: Date.now() - DAY - 1 });
  irc.health.set('up');
  await turn();
  expect(irc.seen.at(-1)).toBe('1 earlier message was skipped while catching up');
});

test('goes on announcing skips after the clock is set back', async () => {
  const hub = await start();
  const irc = connect(hub, { catchUp }).flow();
  await hub.send('old', { time: 1 }).then(turn);
  step(-DAY);
  await hub.send('old', { time: 1 });
  jest.advanceTimersByTime(65_000);
  expect(irc.seen).toHaveLength(2);
});
