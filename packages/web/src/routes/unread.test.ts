import { describe, expect, test } from '@jest/globals';
import journal from '@chat/journal';
import { startWeb } from '../../test/client.fixture.js';

describe.each([
  ['with a journal', { journal }],
  ['without one', {}],
])('%s', (_, bundles) => {
  test('counts what others have said and still stands, and the mentions as they read now', async () => {
    const { hub, client, grant } = await startWeb({}, { bundles });
    const ann = await grant('web:invite ann main');
    const count = async (place: object) =>
      ann.ask('/api/unread', { body: JSON.stringify({ rooms: [place] }) });
    const read = await hub.send('ann, read already', { time: 1_000 });
    await Promise.all(Array.from({ length: 1_100 }, () => hub.send('annoying')));
    await hub.send('ann, elsewhere', { room: 'board' });
    await hub.send('ann has joined', { kind: 'event' });
    await hub.send('by a namesake', { sender: 'ann' });
    await hub.send('thanks, @Ann!');
    await ann.post({ text: 'I am ann' });
    await client.post({ text: 'it was ||ann||', markup: 'markdown' });
    const [gains, loses, deleted] = await Promise.all(['bob?', 'ann?', 'ann!'].map((text) => hub.send(text)));
    await hub.send('ann?', { replaces: gains.id });
    await hub.send('bob?', { replaces: loses.id });
    await hub.send('', { reacts: { to: gains.id, emoji: '👍' } });
    await client.delete((await client.post({ text: 'ann?' })).body.id);
    await hub.send('', { deletes: deleted.id });

    const counts = [{ gateway: 'main', count: 1_105, mentions: 2 }];
    expect((await count({ gateway: 'main', after: read.id })).body).toEqual(counts);
    const timestamp = new Date(read.time).toISOString();
    expect((await count({ gateway: 'main', after: 'forgotten', timestamp })).body).toEqual(counts);
    expect((await count({ gateway: 'main', after: deleted.id })).body).toMatchObject([{ count: 0 }]);
    expect((await count({ gateway: 'board' })).status).toBe(403);
  });
});
