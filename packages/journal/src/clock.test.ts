import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { tempDir } from '@chat/rig';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

const stepClock = (ms) => jest.setSystemTime(Date.now() + ms);
const wait = (ms) => jest.advanceTimersByTime(ms);

// Only the two clocks are faked, so no round runs but those that a test asks for.
const doNotFake = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'setImmediate', 'nextTick'];
beforeEach(() => void jest.useFakeTimers({ doNotFake }));
afterEach(() => void jest.useRealTimers());

/** A run of the hub. Like a new process, it knows only the steps of the clock that the journal has saved. */
async function start(dataDir) {
  jest.resetModules();
  const [{ createMessage, ageOf }, { openStore }] = [await import('@chat/api'), await import('./store.js')];
  const store = openStore(dataDir, { maxDays: 1, maxMegabytes: 0 }, { info() {}, warn: console.warn });
  return {
    ...store,
    ageOf,
    say: (id) => store.journal.commit([createMessage({ id, senderId: 's', sender: 's', message: id })], []),
    crash: () => {
      store.journal.database.close();
      store.close();
    },
    async kept() {
      await store.upkeep.run();
      return (await store.history.list({ limit: 9 })).map(({ id }) => id);
    },
  };
}

const WAYS = {
  'while the hub runs': async (hub, step) => (step(), hub),
  'just before a restart': async (hub, step, dataDir) => (step(), hub.close(), start(dataDir)),
  'while the hub is off': async (hub, step, dataDir) => (hub.close(), step(), start(dataDir)),
  'just before a crash': async (hub, step, dataDir) => (step(), hub.crash(), start(dataDir)),
};

test.each(Object.keys(WAYS).flatMap((when) => [2, 100].map((days) => [days, when])))(
  'erases nothing when the clock steps forward by %d days %s, and goes on counting',
  async (days, when) => {
    const dataDir = tempDir();
    let hub = await start(dataDir);
    await hub.say('before');
    hub = await WAYS[when](hub, () => stepClock(days * DAY_MS), dataDir);
    wait(HOUR_MS);
    await hub.say('after');
    hub.crash();
    hub = await start(dataDir);
    expect(await hub.kept()).toEqual(['before', 'after']);
    wait(23.5 * HOUR_MS);
    expect(await hub.kept()).toEqual(['after']);
    wait(HOUR_MS);
    expect(await hub.kept()).toEqual([]);
    hub.close();
  },
);

test('tells the rest of the hub of the steps that an earlier run saw', async () => {
  const [dataDir, time] = [tempDir(), Date.now()];
  const first = await start(dataDir);
  stepClock(2 * DAY_MS);
  first.close();
  const second = await start(dataDir);
  second.close();
  expect(second.ageOf(time)).toBe(0);
});

test('removes links with their messages, also those whose message never came', async () => {
  const hub = await start(tempDir());
  const link = (messageId) => hub.endpoints.link('e', [{ messageId, remoteId: 'post' }]);
  async function linked() {
    await hub.kept();
    return (await hub.endpoints.links('e', { remoteId: 'post' })).map(({ messageId }) => messageId);
  }
  await link('never');
  await link('late');
  await hub.say('old');
  wait(12 * HOUR_MS);
  await hub.say('late');
  await link('old');
  wait(6 * HOUR_MS);
  await link('stray');
  expect(await linked()).toEqual(['never', 'late', 'old', 'stray']);
  wait(7 * HOUR_MS);
  expect(await linked()).toEqual(['late', 'stray']);
  wait(12 * HOUR_MS);
  expect(await linked()).toEqual(['stray']);
  wait(6 * HOUR_MS);
  expect(await linked()).toEqual([]);
  hub.close();
});
