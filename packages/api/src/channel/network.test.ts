import { describe, expect, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { startFollowed } from '../../test/followed-network.fixture.js';
import { memoryNetwork } from '../../test/memory-network.fixture.js';
import broker from '@chat/broker';
import { startHub } from '@chat/testkit';
import { CONFIGURED, EndpointStore } from '../index.js';
import { derivedId, EndpointDown, TryAgain } from './index.js';

const textsOf = (inbox) => inbox.map(({ message }) => message);

describe('a change of settings', () => {
  test('adds a channel and changes a format on the same connection, and in the same stay', async () => {
    const { hub, net, configure, allUp, drained } = await startFollowed();
    await configure({ channel: ['lobby', 'news'], format: '{sender} says {message}' });
    await allUp();
    await hub.send('hi');
    await drained();
    expect([net.connections, net.stays]).toEqual([1, ['lobby', 'news']]);
    expect(net.texts()).toEqual(['tester says hi', 'tester says hi']);
  });

  test("connects anew for one of the driver's own keys", async () => {
    const { net, configure } = await startFollowed();
    await configure({ server: 'there' });
    await until(() => net.connections === 2);
  });

  test('connects a driver anew that took its channels as they were, and without a warning', async () => {
    const seen = [];
    const connect = (_, { channels, signal }) => {
      seen.push(channels.map(({ name }) => name));
      return new Promise((resolve) => signal.addEventListener('abort', resolve));
    };
    const { bundle, farSide } = memoryNetwork({}, { connect });
    const hub = await startHub({ bundles: { broker, memory: bundle }, config: farSide.config });
    await until(() => seen.length === 1);
    await hub.configure('memory', { ...farSide.config.memory, format: '{message}' });
    await hub.configure('memory', { ...farSide.config.memory, channel: ['lobby', 'news'] });
    await until(() => expect(seen).toEqual([['lobby'], ['lobby', 'news']]));
    expect(hub.warnings()).toEqual([]);
  });

  test('to "in" leaves nothing waiting', async () => {
    const { hub, status, configure, allUp } = await startFollowed();
    await configure({ direction: 'in' });
    await allUp();
    await hub.send('hi');
    expect(status()).toMatchObject({ state: 'up', waiting: 0, rooms: [] });
  });

  test.each([
    ['set to "out"', { direction: 'out' }],
    ['taken out of the list', { channel: ['news'] }],
    ['without its whole configuration', undefined],
  ])('what was said while a channel was %s is never relayed', async (_, off) => {
    const { net, inbox, status, configure, taken } = await startFollowed();
    net.say('lobby', { text: 'before' });
    await taken();
    await configure(off);
    net.say('lobby', { text: 'private' });
    await configure({});
    await until(() => status().state === 'up' && !net.connection.wasOff('lobby'));
    net.say('lobby', { text: 'after' });
    await until(() => expect(textsOf(inbox)).toEqual(['before', 'after']));
  });

  test('nor is it if the channel is switched on while the journal is stopped', async () => {
    const { hub, net, inbox, configure, allUp, taken } = await startFollowed();
    await taken();
    await configure({ direction: 'out' });
    net.say('lobby', { text: 'private' });
    await hub.bundles.stop('journal');
    await configure({});
    await until(() => !net.connection.wasOff('lobby'));
    await hub.bundles.start('journal');
    await hub.send('stored again');
    await allUp();
    await hub.bundles.stop('net');
    await hub.bundles.start('net');
    net.say('lobby', { text: 'after' });
    await until(() => expect(textsOf(inbox)).toEqual(['stored again', 'after']));
  });

  test('nor is it if the configuration was away only while the channel did not run', async () => {
    const { hub, net, inbox, configure, allUp, taken } = await startFollowed();
    await taken();
    await hub.bundles.stop('broker');
    await configure(undefined);
    await hub.bundles.start('broker');
    await until(async () => expect(await hub.get(EndpointStore).get(CONFIGURED, 'net')).toBe('no'));
    net.say('lobby', { text: 'private' });
    await configure({});
    await allUp();
    net.say('lobby', { text: 'after' });
    await until(() => expect(textsOf(inbox)).toEqual(['after']));
  });

  test('what was said while the bundle was stopped is caught up on', async () => {
    const { hub, net, inbox, taken } = await startFollowed();
    await taken();
    await hub.bundles.stop('net');
    net.say('lobby', { text: 'meanwhile' });
    await hub.bundles.start('net');
    await until(() => expect(textsOf(inbox)).toEqual(['meanwhile']));
  });

  test('a channel that is named by its id from now on keeps its backlog and its posts', async () => {
    const { hub, net, endpoints, configure, drained } = await startFollowed();
    net.connection.identify('lobby', '42');
    const first = await hub.send('first');
    await drained();
    net.connection.down('lobby', 'it has been renamed');
    await hub.send('second');
    await configure({ channel: ['42'] });
    await hub.send('', { deletes: first.id });
    await until(() => expect(net.texts()).toEqual(['<tester> second']));
    expect(endpoints()).toMatchObject([{ id: 'net://here/lobby', state: 'up' }]);
  });

  test('a post that a journal of format 1 has under the key of its words is not made again', async () => {
    const { hub, net, drained } = await startFollowed();
    const made = { role: 'text', room: 'main', key: derivedId('net://here/lobby', 'm', 0, 'hi') };
    const link = { messageId: 'm', remoteId: 'old', detail: JSON.stringify({ made }) };
    await hub.get(EndpointStore).link('net://here/lobby', [link]);
    await hub.send('hi', { id: 'm' });
    await drained();
    expect(net.posts).toEqual([]);
  });

  test("the position that a journal of format 1 has under the endpoint's id holds", async () => {
    const { hub, net, inbox, configure } = await startFollowed({ settings: { channel: ['news'] } });
    await hub.bundles.stop('net');
    for (const text of ['read', 'unread']) net.say('lobby', { text });
    await hub.get(EndpointStore).set('net://here net switches', 'channels', undefined);
    await hub.get(EndpointStore).set('net://here/lobby', 'read', '1');
    await configure({ channel: ['lobby'] });
    await hub.bundles.start('net');
    await until(() => expect(textsOf(inbox)).toEqual(['unread']));
  });
});

describe('each channel on its own', () => {
  test('one that cannot be joined is down and tried again, while the other works', async () => {
    const { hub, net, status, configure } = await startFollowed();
    let isBanned = true;
    net.join = async (name) => {
      if (name === 'news' && isBanned) throw new EndpointDown('banned', 3_600_000);
    };
    await configure({ channel: ['lobby', 'news'] });
    await until(() => status('news').reason === 'banned');
    await hub.send('hi');
    await until(() => net.posts.length === 1);
    isBanned = false;
    net.connection.retry('news');
    await until(() => expect(net.posts.map(({ channel }) => channel)).toEqual(['lobby', 'news']));
  });

  test('stalled downloads in one hold up no text in another, and no position passes them', async () => {
    const { hub, net, inbox, taken } = await startFollowed({ settings: { channel: ['lobby', 'news'] } });
    let answer;
    const stalled = new Promise((resolve) => (answer = resolve));
    const file = { name: 'a.txt', download: () => stalled.then(() => new Response('abc')) };
    for (const text of ['one', 'two'])
      await net.connection.receive('lobby', { id: text, sender: 'a', text, files: [file] });
    await net.connection.receive('news', { id: 'n', sender: 'a', text: 'news' });
    net.connection.positions.set('all', '3');
    await until(() => inbox.length === 1);
    expect(await hub.get(EndpointStore).get('net://here net', 'all')).toBeUndefined();
    answer();
    await taken();
    expect(textsOf(inbox)).toEqual(['news', 'one', 'two']);
  });

  test('two channels that share two rooms get each line once, and a reply finds it in both', async () => {
    const { net, inbox, taken, drained } = await startFollowed({
      settings: { channel: ['lobby', 'news'], rooms: ['a', 'b'] },
    });
    net.say('lobby', { text: 'hi' });
    await taken();
    await drained();
    net.say('news', { text: 'hello', replyTo: net.posts[0].id });
    await taken();
    await drained();
    expect(net.texts()).toEqual(['<alice> hi', '<alice> hello']);
    expect(inbox.slice(2).map(({ replyTo }) => replyTo)).toEqual([inbox[0].id, inbox[1].id]);
  });
});

describe('missed history', () => {
  const read = async ({ connection }, history) => {
    const items = [];
    for await (const item of connection.missed('lobby', history)) items.push(item);
    return items;
  };

  test('is read oldest first, through rate limits', async () => {
    const { net } = await startFollowed();
    const answers = [{ items: [4, 3], next: 'b' }, new TryAgain('slow down', 1), { items: [2, 1] }];
    const page = async () =>
      answers[0] instanceof Error ? Promise.reject(answers.shift()) : answers.shift();
    expect(await read(net, { page, isNewestFirst: true })).toEqual([1, 2, 3, 4]);
  });

  test.each([
    ['never ends', (cursor) => `${cursor}+`, 10_000, 'only the newest 10,000'],
    ['does not page on', () => 'same', 2_000, 'does not page on'],
  ])('that %s ends with a gap', async (_, next, count, reason) => {
    const { net, inbox } = await startFollowed();
    const page = async (cursor) => ({ items: Array(1000).fill(0), next: next(cursor) });
    expect(await read(net, { page, isNewestFirst: true })).toHaveLength(count);
    await until(() => expect(textsOf(inbox)).toEqual([expect.stringContaining(reason)]));
  });
});
