import { expect, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { start } from '../test/discord.fixture.js';

test('adding and removing a channel and changing the format keep the socket', async () => {
  const { hub, world, gateway, settings, statuses, say, hears } = await start();
  const other = world.addPlace('other');
  say({ content: 'before' }, other);
  await hub.configure('discord', { ...settings, channel: ['other'], format: '{sender}!: {message}' });
  await until(() => expect(statuses().find(({ id }) => id.endsWith('other')).state).toBe('up'));
  say({ content: 'removed' });
  say({ content: 'added' }, other);
  await hears(['added']);
  expect([gateway.logins, gateway.resumes]).toEqual([1, 0]);
});

test('what was said while a channel was out is never relayed, even if the session replays it', async () => {
  const { hub, world, gateway, settings, say, hears, is } = await start();
  const { id } = say({ content: 'one' });
  await hears(['one']);
  await hub.configure('discord', { ...settings, direction: 'out' });
  say({ content: 'private' });
  await hub.bundles.stop('discord');
  world.edit(say({ content: 'private too' }).id, 'still private');
  world.edit(id, 'one, and in private');
  await hub.configure('discord', settings);
  await hub.bundles.start('discord');
  await is('up');
  say({ content: 'two' });
  await hears(['one', 'two']);
  expect(gateway.resumes).toBe(1);

  await hub.bundles.stop('discord');
  gateway.expireSessions();
  say({ content: 'three' });
  await hub.bundles.start('discord');
  await hears(['one', 'two', 'three']);
  world.edit(id, 'one, in the open');
  await hears(['one', 'two', 'three', 'one, in the open']);
});

test('a channel that is renamed, and then configured by its id, is the same endpoint', async () => {
  const { hub, world, general, settings, statuses, say, hears, shows, is } = await start();
  const [{ id }] = statuses();
  const early = await hub.send('early');
  await shows([['tester', 'early']]);
  world.emit('event', 'CHANNEL_UPDATE', Object.assign(general, { name: 'lounge' }));
  await is('down');
  await hub.send('waiting');
  say({ content: 'meanwhile' });
  await hub.configure('discord', { ...settings, channel: [general.id] });
  await hub.send('', { deletes: early.id });
  await shows([['tester', 'waiting']]);
  await hears(['meanwhile']);
  expect(statuses()).toMatchObject([{ id, state: 'up' }]);
});

test('a 429 that names no time pauses the post', async () => {
  const { hub, api, shows } = await start();
  api.faults.push({ match: /^POST \/webhooks/, status: 429 });
  const before = Date.now();
  await hub.send('one');
  await shows([['tester', 'one']]);
  expect(Date.now() - before).toBeGreaterThan(900);
});

test('a history that fails in one channel leaves the others up', async () => {
  const prepare = ({ world, api }) => {
    const match = new RegExp(`^GET /channels/${world.addPlace('broken').id}/messages`);
    api.faults.push(...Array(100).fill({ match, status: 500 }));
    return { channel: ['general', 'broken'] };
  };
  const { gateway, statuses, say, hears } = await start({ prepare, state: null });
  await until(() =>
    expect(
      statuses()
        .map(({ state }) => state)
        .sort(),
    ).toEqual(['down', 'up']),
  );
  say({ content: 'fine' });
  await hears(['fine']);
  expect([gateway.logins, gateway.resumes]).toEqual([1, 0]);
});
