import { describe, expect, jest, test } from '@jest/globals';
import { ChatHistory, ChatJournal } from '@chat/api';
import journal from '@chat/journal';
import { tempDir } from '@chat/rig';
import { until } from '@chat/testkit';
import { type Client, startWeb, TOKEN } from '../../test/client.fixture.js';
import type { WireMessage } from './wire.js';

const numbers = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, index) => String(from + index));

test('resumes from the journal into live messages, with no gap and no repeat', async () => {
  const { hub, client } = await startWeb({}, { bundles: { journal } });
  const { id } = await hub.send('0');
  await hub.bundles.stop('web');
  await Promise.all(numbers(1, 450).map((text) => hub.send(text)));
  await hub.bundles.start('web');
  const opening = [client.stream(`?after=${id}`), client.socket(`/api/websocket?after=${id}`)];
  for (const text of numbers(451, 500)) await hub.send(text);
  for (const reader of await Promise.all(opening)) {
    expect(await reader.upTo('500')).toEqual(numbers(1, 500));
    expect(reader.events).toEqual(['api_connected']);
  }
});

test('also resumes with what was relayed while the journal was stopped', async () => {
  const { hub, client } = await startWeb({}, { bundles: { journal } });
  const { id } = await hub.send('seen');
  await hub.send('stored');
  await hub.bundles.stop('web');
  await hub.bundles.start('web');
  await hub.bundles.stop('journal');
  await hub.send('not stored');
  await hub.bundles.start('journal');
  await hub.send('stored again');
  const stream = await client.stream(`?after=${id}`);
  expect(await stream.upTo('stored again')).toEqual(['stored', 'not stored', 'stored again']);
});

test('says so when the journal does not know the id', async () => {
  const { hub, client } = await startWeb({}, { bundles: { journal } });
  const stream = await client.stream('?after=unknown');
  await hub.send('live');
  await stream.upTo('live');
  expect(stream.events).toEqual(['api_connected', 'api_gap']);
});

test('drops a stream that cannot be resumed because the journal cannot be read, and still takes posts', async () => {
  const { hub, client } = await startWeb();
  const fail = () => Promise.reject(new Error('disk error'));
  hub.provide(ChatHistory, { list: fail, stream: fail, get: fail, rooms: fail });
  const stream = await client.stream('?after=old');
  await until(() => !stream.isOpen);
  expect(await client.ask('/api/history')).toMatchObject({ status: 500, body: { code: 'INTERNAL' } });
  expect((await client.post({ text: 'x' }, { 'idempotency-key': 'k' })).status).toBe(200);
  expect(await client.ask('/api/rooms')).toMatchObject({ status: 200, body: ['main'] });
});

test('an Idempotency-Key holds across a restart', async () => {
  const options = { bundles: { journal }, dataDir: tempDir() };
  const post = [{ text: 'once \0 \ud83d' }, { 'idempotency-key': 'k' }] as const;
  const first = await startWeb({}, options);
  const { id, timestamp } = (await first.client.post(...post)).body;
  await first.hub.stop();
  const { hub, client } = await startWeb({}, options);
  const inbox = hub.listen();
  expect(await client.post(...post)).toMatchObject({ status: 200, body: { id, timestamp } });
  expect(inbox).toEqual([]);
  await hub.stop();
});

test('says when a post is not stored, also to its retry', async () => {
  const { hub, client } = await startWeb({}, { bundles: { journal } });
  expect((await client.post({ text: 'on disk' })).body).not.toHaveProperty('stored');
  jest.spyOn(hub.get(ChatJournal), 'commit').mockRejectedValue(new Error('the disk is full'));
  for (let tries = 0; tries < 2; tries++) {
    const answer = await client.post({ text: 'in memory' }, { 'idempotency-key': 'k' });
    expect(answer).toMatchObject({ status: 200, body: { stored: false } });
  }
});

describe('a client that polls', () => {
  const lines = async (client: Client) =>
    (await client.ask('/api/messages')).body.map(({ event, text }: WireMessage) => event || text);

  test.each([
    ['a journal', { journal }],
    ['none', {}],
  ])('gets all 60 messages while the settings change, with %s', async (_, bundles) => {
    const { hub, client, port } = await startWeb({}, { bundles });
    const got: string[] = [];
    let changed = Promise.resolve();
    for (const text of numbers(1, 60)) {
      if (text === '28') changed = hub.configure('web', { port, token: TOKEN, room: 'lobby' });
      await hub.send(text);
      if (!text.endsWith('0')) continue;
      await changed;
      got.push(...(await lines(client)));
    }
    expect(got).toEqual(numbers(1, 60));
    expect((await client.ask('/api/rooms')).body[0]).toBe('lobby');
  });

  test.each([[['seen']], [[]]])(
    'that had %j gets from the journal what came while the bundle was stopped',
    async (seen) => {
      const { hub, client } = await startWeb({}, { bundles: { journal } });
      for (const text of seen) await hub.send(text);
      expect(await lines(client)).toEqual(seen);
      await hub.send('1');
      await hub.bundles.stop('web');
      await hub.send('2');
      await hub.bundles.start('web');
      await hub.send('3');
      expect(await lines(client)).toEqual(['1', '2', '3']);
      expect(await lines(client)).toEqual([]);
    },
  );

  test('is told once of the gap, if there is no journal to fill it', async () => {
    const { hub, client } = await startWeb();
    await hub.send('seen');
    await lines(client);
    await hub.bundles.stop('web');
    await hub.send('missed');
    await hub.bundles.start('web');
    expect(await lines(client)).toEqual(['api_gap']);
    await hub.send('next');
    expect(await lines(client)).toEqual(['next']);
  });

  test('gets large messages about a megabyte at a time', async () => {
    const { hub, client } = await startWeb();
    for (let count = 0; count < 30; count++) await hub.send('x'.repeat(60_000));
    expect([(await lines(client)).length, (await lines(client)).length]).toEqual([18, 12]);
  });
});
