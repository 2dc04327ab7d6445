import { expect, test } from '@jest/globals';
import journal from '@chat/journal';
import moderation from '@chat/moderation';
import { type Client, startWeb } from '../../test/client.fixture.js';

const order = (client: Client, name: string, body: object) =>
  client.ask(`/api/moderation/${name}`, { body: JSON.stringify(body) });

test('the owner deletes, ignores, purges and erases', async () => {
  const { client, grant } = await startWeb({}, { bundles: { journal, moderation } });
  const [ann, spammer] = [await grant('web:invite ann'), await grant('web:invite spammer')];
  const post = async (who: Client, text: string) => (await who.post({ text })).body;
  const [one, two, own] = [
    await post(spammer, 'one'),
    await post(spammer, 'two'),
    await post(spammer, 'own'),
  ];
  await spammer.delete(own.id);
  await post(spammer, 'three');
  await post(ann, 'hello');

  expect((await order(client, 'delete', { id: one.id })).body).toEqual({
    done: expect.any(String),
    leftovers: [],
  });
  expect((await client.delete(two.id)).body).toMatchObject({ deletes: two.id, leftovers: [] });
  await order(client, 'ignore', { who: 'spammer' });
  expect((await client.ask('/api/moderation/ignored')).body).toEqual([
    { author: 'web:spammer', name: 'spammer' },
  ]);
  expect((await post(spammer, 'four')).warnings).toEqual([expect.stringContaining('not relayed')]);
  await order(client, 'unignore', { who: 'web:spammer' });
  await post(spammer, 'five');
  expect(await ann.texts('/api/history')).toEqual(['three', 'hello', 'five']);
  await order(client, 'purge', { who: 'spammer', hours: 1 });
  expect(await ann.texts('/api/history')).toEqual(['hello']);
  expect((await order(client, 'erase', { who: 'web:spammer' })).status).toBe(200);
  for (const path of ['history', 'messages']) {
    expect(JSON.stringify((await ann.ask(`/api/${path}?full=true`)).body)).not.toContain('spammer');
  }
  expect((await order(client, 'ignore', { who: 'nobody' })).status).toBe(404);
  expect((await order(client, 'purge', {})).body.message).toBe('who is missing.');
  expect((await order(client, 'purge', { who: 'ann', hours: -1 })).body.message).toBe(
    'hours must be above 0.',
  );
});

test('says which bundle is missing, and gives what trace prints', async () => {
  const { client } = await startWeb({}, { bundles: { journal } });
  expect(await order(client, 'ignore', { who: 'ann' })).toMatchObject({
    status: 503,
    body: { message: expect.stringContaining('@chat/moderation') },
  });
  const { id } = (await client.post({ text: 'hello there' })).body;
  expect((await client.ask('/api/trace?search=hello+there')).body).toContain(id);
  expect((await client.ask('/api/trace?search=never')).status).toBe(404);
});
