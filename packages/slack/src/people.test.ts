import { expect, test } from '@jest/globals';
import { ChatHistory, MemberSource, membersOf, Status } from '@chat/api';
import { later } from '@chat/rig';
import { ALICE, BOT, GENERAL, startFakeSlack } from '@chat/rig/slack/fake';
import { until } from '@chat/testkit';
import { start, textsOf } from '../test/hub.fixture.js';
import { connectSlack } from './index.js';

const BOB = 'U0BOB00000';

async function scene(prepare = () => {}, settings = {}) {
  const fake = await startFakeSlack();
  const { workspace, network } = fake;
  workspace.users.set(BOB, 'bob');
  prepare(fake);
  const started = await start({ ...fake.settings, ...settings });
  const { hub } = started;
  const has = (id, expected) =>
    until(async () => {
      const { reactions = [] } = await hub.get(ChatHistory).current(id);
      expect(reactions.map(({ emoji, by }) => `${emoji} ${by.map(({ name }) => name)}`)).toEqual(expected);
    });
  const react = (user, name, isOn) =>
    workspace.react(workspace.general, workspace.general.messages[0], { user, name, isOn });
  const hints = () =>
    hub
      .get(Status)
      .report()
      .problems.map(({ level, text }) => `${level}: ${text}`);
  return { fake, workspace, network, has, react, hints, ...started };
}

test("relays skin tones, names a workspace's own emoji, and does not hear its own", async () => {
  const { hub, network, delivered, has, react } = await scene();
  const { id } = await hub.send('nice');
  await delivered(1);
  await hub.send('', { reacts: { to: id, emoji: '👍🏽' } });
  await until(() => expect(network.reactionsOn(network.posts()[0].id)).toEqual(['👍🏽']));
  react(ALICE, '+1::skin-tone-4', true);
  react(BOB, 'our_logo', true);
  await has(id, ['👍🏽 tester,alice', ':our_logo: bob']);
});

test('lets no late event bring back a reaction that was taken off', async () => {
  const { fake, workspace, network, inbox, hears, has, react } = await scene();
  const item = { channel: GENERAL, ts: await network.post('nice') };
  await hears(['nice']);
  const [early, late] = [workspace.nextTs(), workspace.nextTs()];
  fake.events.send({ type: 'reaction_removed', user: BOB, reaction: '+1', item, event_ts: late });
  fake.events.send({ type: 'reaction_added', user: BOB, reaction: '+1', item, event_ts: early }, 1);
  react(ALICE, 'tada', true);
  await has(inbox[0].id, ['🎉 alice']);
});

test('catches up on the reactions that no event has brought', async () => {
  const { fake, hub, network, inbox, hears, has, react } = await scene();
  await network.post('nice');
  await hears(['nice']);
  react(ALICE, '+1', true);
  await has(inbox[0].id, ['👍 alice']);
  await hub.bundles.stop('slack');
  fake.events.subscriptions = [];
  react(ALICE, '+1', false);
  react(BOB, 'tada', true);
  await hub.bundles.start('slack');
  await has(inbox[0].id, ['🎉 bob']);
});

const withoutReactions = ({ scopes }) =>
  ['reactions:read', 'reactions:write'].forEach((one) => scopes.delete(one));

test('stays up without the scopes for reactions, with a hint that ends when they are there', async () => {
  const { fake, hub, network, status, hints } = await scene(withoutReactions);
  expect(hints()).toEqual([
    expect.stringMatching(/^hint: .*reactions:read, reactions:write.*reaction_added/),
  ]);
  const { id } = await hub.send('one');
  await until(() => network.posts().length === 1);
  await hub.send('', { reacts: { to: id, emoji: '👍' } });
  await until(() => fake.calls.has('reactions.add'));
  await hub.send('two');
  await until(() => expect(textsOf(network)).toEqual(['tester: one', 'tester: two']));
  expect(status()).toMatchObject({ state: 'up', refused: 0 });
  fake.scopes.add('reactions:read').add('reactions:write');
  await hub.send('', { reacts: { to: id, emoji: '🎉' } });
  await until(() => expect(hints()).toEqual([]));
});

test('gives no hint where reactions are off', async () => {
  const { hints } = await scene(withoutReactions, { reactions: false });
  expect(hints()).toEqual([]);
});

test('lists the people of a large channel in few calls, without bots', async () => {
  const { fake, hub } = await scene(({ workspace }) => {
    for (let index = 0; index < 250; index++) workspace.users.set(`U${index}`, `person ${index}`);
    workspace.bots.add('U0');
  });
  const [{ members, incomplete }] = await membersOf(hub.all(MemberSource), 'main');
  expect([members.length, incomplete]).toEqual([251, undefined]);
  expect([fake.calls.get('users.list'), fake.calls.get('users.info')]).toEqual([3, 1]);
});

test('says that its list is not whole when Slack withholds a name', async () => {
  const { fake, hub } = await scene();
  fake.failNext('users.info', 'rate limit');
  const [{ members, incomplete }] = await membersOf(hub.all(MemberSource), 'main');
  expect([members.length, incomplete]).toEqual([1, 'Slack has not told all names']);
});

test.each([
  ['handle', ALICE.toLowerCase(), BOB.toLowerCase()],
  ['nickname', 'alice', BOB.toLowerCase()],
  ['full', 'Alice Liddell', 'Bob Ray'],
])('with names=%s, %s mentions %s', async (names, sender, mentioned) => {
  const prepare = ({ workspace }) => {
    workspace.users.set(BOB, '');
    workspace.fullNames.set(ALICE, 'Alice Liddell').set(BOB, 'Bob Ray');
  };
  const { workspace, inbox } = await scene(prepare, { names });
  workspace.post(workspace.general, { user: ALICE, text: `hi <@${BOB}>` });
  await until(() => expect(inbox).toMatchObject([{ sender, message: `hi @${mentioned}` }]));
});

test('knows its own names, as a mention of it reads', async () => {
  const { settings, workspace } = await startFakeSlack();
  workspace.users.set(BOT.user, 'Chat hub');
  const heard = [];
  const channel = await connectSlack(settings, ({ message }) => heard.push(message));
  later(channel.close);
  const { health } = channel.endpoints[0];
  await until(() => health.current.state === 'up');
  workspace.post(workspace.general, { user: ALICE, text: `<@${BOT.user}> ping` });
  await until(() => expect(heard).toEqual(['@Chat hub ping']));
  expect(health.ownNames).toEqual(['Chat hub', 'hub']);
});
