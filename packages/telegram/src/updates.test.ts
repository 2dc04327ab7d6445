import { expect, test } from '@jest/globals';
import { ChatListener, EndpointStore } from '@chat/api';
import { later } from '@chat/rig';
import { startFakeTelegram } from '@chat/rig/telegram/fake';
import { until } from '@chat/testkit';
import { callsOf, start } from '../test/hub.fixture.js';
import { connectTelegram } from './index.js';

test('relays while nothing is safe, confirms only what is, and does not spin', async () => {
  const { fake, hub, heard } = await start();
  // Without the journal, a message is safe once the durable listeners have it.
  const { promise: released, release } = gate();
  hub.provide(ChatListener, { onMessage: () => released }, { id: 'slow', durable: true });
  await hub.bundles.stop('journal');
  const words = Array.from({ length: 120 }, (_, index) => `word${index}`);
  await fake.network.post(words[0]);
  await until(() => heard().length === 1);
  const [polls, since] = [callsOf(fake, 'getUpdates').length, performance.now()];
  for (const word of words.slice(1)) await fake.network.post(word);
  await until(() => hub.warnings().join().includes('newer ones wait at Telegram'));
  expect(heard()).toEqual(words.slice(0, 100));
  expect(fake.updates.waiting).toHaveLength(120);
  expect(callsOf(fake, 'getUpdates').length - polls).toBeLessThan(3 + (performance.now() - since) / 400);
  release();
  await until(() => expect([heard(), fake.updates.waiting]).toEqual([words, []]));
});

function gate() {
  let release;
  return { promise: new Promise((resolve) => (release = resolve)), release };
}

test('is given a message again that the app did not take, and repeats none that it did', async () => {
  const fake = await startFakeTelegram();
  for (const word of ['one', 'two', 'three']) await fake.network.post(word);
  const offered = [];
  const channel = await connectTelegram(fake.settings, ({ message }) => {
    if (offered.push(message) === 2) throw new Error('not now');
  });
  later(channel.close);
  await until(() => expect([offered, fake.updates.waiting]).toEqual([['one', 'two', 'two', 'three'], []]));
});

test('goes on when the ids of updates start anew, lower than before', async () => {
  const { fake, heard } = await start();
  await fake.network.post('before');
  await until(() => heard().length === 1 && fake.updates.isPolled);
  fake.updates.nextId = 5;
  await fake.network.post('after');
  await until(() => expect(heard()).toEqual(['before', 'after']));
});

test('asks for its kinds of update, whatever another program asked for', async () => {
  const fake = await startFakeTelegram();
  await fake.updates.get({ allowed_updates: ['poll'] }, AbortSignal.abort());
  const { heard } = await start({ fake });
  await fake.network.post('hello');
  await until(() => expect(heard()).toEqual(['hello']));
});

test.each([
  [23, ['kept']],
  [25, [expect.stringContaining('longer than the 24 hours'), 'kept']],
])('after %i hours away, announces a gap only if there can be one', async (hours, expected) => {
  const { fake, hub, heard } = await start();
  const [store, scope] = [hub.get(EndpointStore), `telegram://${fake.bot.id} telegram`];
  await until(async () => (await store.get(scope, 'read at')) !== undefined);
  await hub.bundles.stop('telegram');
  await store.set(scope, 'read at', String(Date.now() - hours * 3_600_000));
  await fake.network.post('kept');
  await hub.bundles.start('telegram');
  await until(() => expect(heard()).toEqual(expected));
});

test.each([
  ['alone', [], 'out'],
  ['alone', [], 'removed'],
  ['beside another', ['-7'], 'out'],
  ['beside another', ['-7'], 'removed'],
])('never relays what was said in a chat %s %j while it was %s', async (_, others, how) => {
  const fake = await startFakeTelegram();
  fake.addGroup({ id: -7, type: 'group', title: 'Other' });
  const [name] = fake.settings.channel;
  const on = { ...fake.settings, channel: [name, ...others] };
  const { hub, heard } = await start({ fake, settings: on });
  const off = how === 'out' ? { channels: { [name]: { direction: 'out' } } } : { channel: others };
  await hub.configure('telegram', { ...on, ...off });
  await until(() => fake.updates.isPolled === others.length > 0);
  for (let count = 0; count < 250; count++) fake.group.say({ text: 'private' });
  const checks = callsOf(fake, 'getChat').length;
  await hub.configure('telegram', on);
  await until(() => callsOf(fake, 'getChat').length > checks && fake.updates.waiting.length === 0);
  await fake.network.post('public');
  await until(() => expect(heard()).toEqual(['public']));
});

test('keeps its poll when a format changes or another chat is removed', async () => {
  const fake = await startFakeTelegram();
  fake.addGroup({ id: -7, type: 'group', title: 'Other' });
  const { hub } = await start({ fake, settings: { channel: [...fake.settings.channel, '-7'] } });
  await until(() => fake.updates.isPolled);
  const calls = fake.calls.length;
  await hub.configure('telegram', { ...fake.settings, format: '{sender}: {message}' });
  await hub.send('hello');
  await until(() => fake.group.posts().length === 1);
  expect(fake.calls.slice(calls).map(({ method }) => method)).toEqual(['sendMessage']);
});
