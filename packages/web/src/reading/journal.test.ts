import { expect, test } from '@jest/globals';
import { ChatHistory } from '@chat/api';
import journal from '@chat/journal';
import { tempDir } from '@chat/rig';
import { until } from '@chat/testkit';
import { startWeb } from '../../test/client.fixture.js';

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
  hub.provide(ChatHistory, { list: fail, get: fail, rooms: fail });
  const stream = await client.stream('?after=old');
  await until(() => !stream.isOpen);
  expect(await client.ask('/api/history')).toMatchObject({ status: 500, body: { message: 'disk error' } });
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
