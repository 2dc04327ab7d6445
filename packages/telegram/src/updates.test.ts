import { expect, test } from '@jest/globals';
import { ChatListener, EndpointStore } from '@chat/api';
import { later } from '@chat/rig';
import { startFakeTelegram } from '@chat/rig/telegram/fake';
import { until } from '@chat/testkit';
import { callsOf, start } from '../test/hub.fixture.js';
import { BotApi } from './bot-api.js';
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

test('ends a request that hangs', async () => {
  const fake = await startFakeTelegram();
  fake.hanging.add('getMe');
  const api = new BotApi(fake.settings, new AbortController().signal);
  later(api.close);
  await expect(api.call('getMe', undefined, 0.1)).rejects.toThrow('timed out');
  await until(() => !fake.isConnected());
});
