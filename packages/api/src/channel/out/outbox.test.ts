import { setImmediate } from 'node:timers/promises';
import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { startFollowed } from '../../../test/followed-network.fixture.js';
import { ChatHistory, createMessage, EndpointStore } from '../../index.js';
import { EndpointDown, Refused, TryAgain } from '../index.js';
import { Outbox } from './outbox.js';

/** Makes the pauses between attempts a few milliseconds, until the test ends. */
const hurry = () => jest.spyOn(Math, 'random').mockReturnValue(3.999);
afterEach(() => void jest.restoreAllMocks());
const sendAll = (hub, texts) => Promise.all(texts.map((text) => hub.send(text)));
const numbers = (count) => Array.from({ length: count }, (_, index) => String(index));

describe('several posts under way', () => {
  async function startHolding(poster) {
    const started = await startFollowed({ poster: { underWay: 4, ...poster } });
    const held = [];
    started.net.post = (post) => new Promise((resolve, reject) => held.push({ ...post, resolve, reject }));
    return { ...started, held, bodies: () => held.map(({ body }) => body) };
  }

  test('each has its own outcome, and no more are under way than the network allows', async () => {
    const { hub, held, bodies, status } = await startHolding();
    await sendAll(hub, numbers(6));
    await until(() => expect(bodies()).toEqual(numbers(4)));
    held[1].reject(new Refused('no'));
    await until(() => expect(bodies()).toEqual(numbers(5)));
    for (const index of [0, 2, 3, 4]) held[index].resolve();
    await until(() => expect(status()).toMatchObject({ delivered: 4, refused: 1, waiting: 1 }));
  });

  test('after a failure they go again in order, and at first alone', async () => {
    const { hub, held, bodies } = await startHolding();
    await sendAll(hub, numbers(5));
    await until(() => held.length === 4);
    for (const post of held.splice(0).reverse()) post.reject(new EndpointDown('muted', 1));
    await until(() => expect(bodies()).toEqual(['0']));
    held[0].resolve();
    await until(() => expect(bodies()).toEqual(['0', '1', '2']));
  });

  test('a message that is still being prepared does not overtake one that has failed', async () => {
    const { hub, held, bodies } = await startHolding({ hasReplies: false });
    const lookUps = [];
    hub.provide(
      ChatHistory,
      { current: () => new Promise((resolve) => lookUps.push(resolve)) },
      { ranking: 9 },
    );
    await Promise.all([hub.send('one'), hub.send('two', { replyTo: 'old' })]);
    await until(() => held.length === 1 && lookUps.length === 1);
    held[0].reject(new EndpointDown('muted', 1));
    await setImmediate();
    lookUps[0]();
    await until(() => expect(bodies()).toEqual(['one', 'one']));
  });

  test('a message that comes again while the journal is stopped and it still waits is posted once', async () => {
    const { hub, net, held, bodies, drained, allUp } = await startHolding();
    await hub.send('one', { id: 'm' });
    await hub.bundles.stop('broker');
    held.length = 0;
    await hub.bundles.start('broker');
    await allUp();
    await until(() => held.length === 1);
    await hub.bundles.stop('journal');
    await hub.send('one', { id: 'm' });
    await hub.send('two');
    await until(() => expect(bodies()).toEqual(['one', 'two']));
    for (const { resolve } of held) resolve();
    await drained();
    expect(net.texts()).toEqual(['<tester> one', '<tester> two']);
  });

  test('without a hub, an app may send other words under the same id', async () => {
    const relayed = [];
    const outbox = new Outbox(() => Infinity, false);
    const plan = ({ message }) => ({ count: 1, send: async () => void relayed.push(message.message) });
    outbox.connect({ isOpen: true, underWay: 4, needsTurn: () => false, plan, report() {} });
    const first = createMessage({ senderId: 'app', sender: 'app', message: 'one' });
    await Promise.all([outbox.add(first), outbox.add(first), outbox.add({ ...first, message: 'two' })]);
    expect(relayed).toEqual(['one', 'two']);
  });

  test('a reply waits for the id of the post that it answers', async () => {
    const { hub, net, held } = await startHolding();
    await Promise.all([hub.send('one', { id: 'm' }), hub.send('two', { replyTo: 'm' })]);
    await until(() => held.length === 1);
    held[0].resolve();
    await until(() => held.length === 2);
    expect(held[1].replyTo.id).toBe(net.posts[0].id);
  });

  test('a driver that holds a post learns that its message is deleted', async () => {
    const { hub, held } = await startHolding({ remove: undefined });
    const [one] = await sendAll(hub, ['one', 'two']);
    await until(() => held.length === 2);
    await hub.send('', { deletes: one.id });
    await until(() => expect(held.map(({ isWanted }) => isWanted())).toEqual([false, true]));
  });
});

describe('a message that always fails', () => {
  async function startFailing(fails) {
    const started = await startFollowed({ driver: { patienceMs: 60 } });
    hurry();
    started.net.post = async ({ text }) => {
      if (fails(text)) throw new Error('HTTP 500');
    };
    return started;
  }
  const STAND_IN = '-- hub: A message by tester could not be relayed';

  test('is refused with a line in its place, and the rest go on in order', async () => {
    const { hub, net, status, drained } = await startFailing((text) => text.includes('bad'));
    await sendAll(hub, ['one', 'bad', 'two']);
    await drained();
    expect(net.texts()).toEqual(['<tester> one', STAND_IN, '<tester> two']);
    expect(status()).toMatchObject({
      state: 'up',
      refused: 1,
      lastRefusal: expect.stringContaining('HTTP 500'),
    });
  });

  test('is found among the lines of a joined post', async () => {
    let isLimited = true;
    const { hub, net, drained } = await startFailing((text) => {
      if (isLimited && !(isLimited = false)) throw new TryAgain('slow down', 1);
      return text.includes('bad');
    });
    await sendAll(hub, ['one', 'bad', 'two']);
    await drained();
    expect(net.texts()).toEqual(['<tester> one', STAND_IN, '<tester> two']);
  });

  test('is an outage if that line fails too, and then nothing is lost', async () => {
    let standIns = 0;
    const { hub, net, status, drained } = await startFailing((text) =>
      text === STAND_IN ? ++standIns < 3 : standIns < 3,
    );
    await sendAll(hub, ['one', 'two']);
    await drained();
    expect([net.texts(), status().refused]).toEqual([['<tester> one', '<tester> two'], 0]);
  });
});

test.each([undefined, 0, NaN])('a rate limit that names %s as its wait is given a pause', async (ms) => {
  const { hub, net } = await startFollowed();
  const timers = jest.spyOn(globalThis, 'setTimeout');
  net.post = jest.fn().mockRejectedValueOnce(new TryAgain('slow down', ms));
  await hub.send('one');
  await until(() => net.posts.length === 1);
  expect(timers.mock.calls.filter(([, wait]) => wait >= 375 && wait <= 500)).toHaveLength(1);
});

test('behind a rate limit, replies are joined with the other lines, and quote what they answer', async () => {
  const { hub, net, drained } = await startFollowed();
  const { id } = await hub.send('question');
  await drained();
  net.post = jest.fn().mockRejectedValueOnce(new TryAgain('slow down', 1));
  await Promise.all(
    numbers(100).map((text, index) => hub.send(text, { replyTo: index % 10 ? undefined : id })),
  );
  await drained();
  expect(net.posts).toHaveLength(2);
  expect(net.posts[1].text.split('\n').slice(9, 11)).toEqual([
    '<tester> 9',
    '<tester> (re tester: "question") 10',
  ]);
});

test('the hundredth edit reads no more links than the first, in either direction', async () => {
  const edit = async (_, { key }) => ({ id: key });
  const { hub, net, taken, drained } = await startFollowed({
    settings: { channel: ['lobby', 'news'] },
    poster: { edit },
  });
  const links = jest.spyOn(hub.get(EndpointStore), 'links');
  const replaces = net.say('lobby', { text: 'v' });
  for (const version of numbers(100)) net.say('lobby', { text: `v${version}`, replaces });
  await taken();
  await drained();
  const rows = await Promise.all(links.mock.results.map(({ value }) => value));
  expect([rows.length > 200, Math.max(...rows.map(({ length }) => length))]).toEqual([true, 1]);
});
