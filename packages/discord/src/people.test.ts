import { expect, test } from '@jest/globals';
import { ChatHistory, EndpointHealth, MemberSource, membersOf, Status } from '@chat/api';
import { userOf } from '@chat/rig/discord/world';
import { until } from '@chat/testkit';
import { OverwriteType, PermissionFlagsBits as Bit } from 'discord-api-types/v10';
import { start } from '../test/discord.fixture.js';

/** The hub's post, with alice and bob to react to it. */
async function startWithPost(options) {
  const started = await start(options);
  const { hub, world, shows, made } = started;
  const bob = userOf('bob');
  world.users.push(bob);
  const { id } = await hub.send('nice');
  await shows([['tester', 'nice']]);
  const has = (expected) =>
    until(async () => {
      const { reactions = [] } = await hub.get(ChatHistory).current(id);
      expect(reactions.flatMap(({ emoji, by }) => by.map(({ name }) => `${emoji} ${name}`)).sort()).toEqual(
        expected,
      );
    });
  return { ...started, bob, id, post: made()[0].id, has };
}

test('a custom emoji is named, and a moderator takes off one emoji or all', async () => {
  const { world, bob, post, has } = await startWithPost();
  world.react(post, { id: '5', name: 'parrot' });
  for (const user of [world.alice, bob]) world.react(post, '👍', true, user);
  await has([':parrot: alice', '👍 alice', '👍 bob']);
  world.clearReactions(post, '👍');
  await has([':parrot: alice']);
  world.clearReactions(post);
  await has([]);
});

test.each([false, true])('reactions are right after an absence (session gone: %s)', async (isGone) => {
  const { hub, world, gateway, bob, post, has } = await startWithPost();
  for (const user of [world.alice, bob]) world.react(post, '👍', true, user);
  world.react(post, '🎉');
  await has(['🎉 alice', '👍 alice', '👍 bob']);
  await hub.bundles.stop('discord');
  if (isGone) gateway.expireSessions();
  for (const emoji of ['👍', '🎉']) world.react(post, emoji, false);
  world.react(post, '🚀', true, bob);
  await hub.bundles.start('discord');
  await has(['👍 bob', '🚀 bob']);
});

test("an emoji goes out in the form that Discord takes, and the hub's own does not come back", async () => {
  const { hub, network, say, hears, id, post, has } = await startWithPost();
  const given = ['❤', '👍\ufe0f', '1\u20e3', '✌🏽', '🏳\u200d🌈', '🇫🇮'];
  for (const emoji of given) await hub.send('', { reacts: { to: id, emoji } });
  await until(() => expect(network.reactionsOn(post)).toHaveLength(given.length));
  say({ content: 'done' });
  await hears(['done']);
  await has(given.map((emoji) => `${emoji} tester`).sort());
});

test('without Add Reactions there is a hint, and talk goes on', async () => {
  const prepare = ({ world, general }) => world.deny(general, Bit.AddReactions);
  const { hub, api, id, shows, status } = await startWithPost({ prepare });
  await hub.send('', { reacts: { to: id, emoji: '👍' } });
  await until(() => api.requests.some((line) => line.startsWith('403 PUT')));
  await hub.send('next');
  await shows([
    ['tester', 'nice'],
    ['tester', 'next'],
  ]);
  expect(status().state).toBe('up');
  expect(hub.get(Status).report().problems).toMatchObject([
    { level: 'hint', text: expect.stringContaining('Add Reactions') },
  ]);
});

test('those who can see the channel are listed if the bot has the intent, and are notified without it', async () => {
  const [bob, eve] = [userOf('bob'), userOf('eve')];
  const prepare = ({ world, general }) => {
    world.users.push(bob, eve);
    general.permission_overwrites.push(
      { id: world.bot.id, type: OverwriteType.Member, allow: '0', deny: '0' },
      { id: eve.id, type: OverwriteType.Member, allow: '0', deny: String(Bit.ViewChannel) },
    );
  };
  const { hub, world, network, shows } = await start({ prepare });
  const list = async () => (await membersOf(hub.all(MemberSource), 'main'))[0];
  await hub.send('@bob and @eve');
  await shows([['tester', `<@${bob.id}> and @eve`]]);
  expect(network.posts()[0].notifies).toEqual([bob.id]);
  expect(await list()).toMatchObject({
    members: [],
    incomplete: expect.stringContaining('Server Members Intent'),
  });
  world.hasMembersIntent = true;
  expect(await list()).toMatchObject({
    members: [{ name: 'alice' }, { name: 'bob' }],
    incomplete: undefined,
  });
});

test('names=handle relays the user name, and the hub knows by which names it is addressed', async () => {
  const prepare = ({ world }) => {
    world.nicks.set(world.alice.id, 'Ally').set(world.bot.id, 'Bridge');
    return { names: 'handle' };
  };
  const { hub, world, say, hears, heard } = await start({ prepare });
  say({ content: `<@${world.bot.id}> ping`, mentions: [world.bot] });
  await hears(['@hub ping']);
  expect(heard()[0].sender).toBe('alice');
  expect(hub.all(EndpointHealth).flatMap((health) => (health.service ?? health).ownNames ?? [])).toEqual([
    'Bridge',
    'hub',
  ]);
});

test('names=nickname and embeds=false keep display names and embeds on Discord', async () => {
  const { world, say, hears, heard } = await start({ prepare: () => ({ names: 'nickname', embeds: false }) });
  const bob = { ...userOf('bob'), global_name: 'Robert Ray' };
  world.users.push(bob);
  world.nicks.set(world.alice.id, 'Ally');
  say({ content: `hi <@${bob.id}>`, mentions: [bob], embeds: [{ title: 'Build' }] });
  say({ content: 'hello', author: bob });
  await hears(['hi @bob', 'hello']);
  expect(heard().map(({ sender }) => sender)).toEqual(['Ally', 'bob']);
});
