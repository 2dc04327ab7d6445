import { expect, jest, test } from '@jest/globals';
import { channelsOf, defineChannel } from '@chat/api/channel';
import { later } from '@chat/rig';
import { ALICE, BOT, GENERAL, startFakeSlack } from '@chat/rig/slack/fake';
import { until } from '@chat/testkit';
import { PICTURE, start } from '../test/hub.fixture.js';
import { slackSchema } from './config.js';
import { connect } from './connection.js';
import { isSlacks } from './files.js';
import { connectSlack } from './index.js';

async function scene() {
  const fake = await startFakeSlack();
  const { workspace } = fake;
  const post = (fields) => workspace.post(workspace.general, { user: ALICE, ...fields });
  const event = (fields) => fake.events.send({ type: 'message', channel: GENERAL, user: ALICE, ...fields });
  return { fake, workspace, post, event, network: fake.network, ...(await start(fake.settings)) };
}

test('acknowledges an event only when its message was taken, and takes it again if that failed', async () => {
  const fake = await startFakeSlack();
  const calls = [];
  const send = () => new Promise((resolve, reject) => calls.push({ resolve, reject }));
  const channel = await connectSlack(fake.settings, send);
  later(channel.close);
  await until(() => channel.endpoints[0].health.current.state === 'up');
  await fake.network.post('one');
  await until(() => calls.length === 1);
  // Its answer comes after any acknowledgement that was sent before.
  await new Promise((resolve) => fake.events.sockets[0].once('pong', resolve).ping());
  expect(fake.events.unacknowledged.size).toBe(1);
  calls[0].resolve();
  await until(() => fake.events.unacknowledged.size === 0);
  await fake.network.post('two');
  await until(() => calls.length === 2);
  calls[1].reject(new Error('no room'));
  await until(() => calls.length === 3);
  expect(fake.events.unacknowledged.size).toBe(1);
  calls[2].resolve();
});

test('takes repeated and overtaken events once, in their newest version', async () => {
  const { workspace, event, hears } = await scene();
  const [late, early, edited, deleted, second, third, end] = Array.from({ length: 7 }, () =>
    workspace.nextTs(),
  );
  const change = (ts, text) =>
    event({ subtype: 'message_changed', ts, message: { ts: edited, user: ALICE, text } });
  event({ ts: early, text: 'early' });
  event({ ts: early, text: 'early' });
  event({ ts: late, text: 'late' });
  change(third, 'third');
  change(second, 'second');
  event({ ts: edited, text: 'first' });
  event({ subtype: 'message_deleted', ts: end, deleted_ts: deleted });
  event({ ts: deleted, text: 'deleted' });
  event({ ts: end, text: 'end' });
  await hears(['early', 'late', 'third', 'end']);
});

test('tells actions, apps and events apart, and relays no other channel', async () => {
  const fake = await startFakeSlack();
  const { workspace } = fake;
  const { inbox } = await start({ ...fake.settings, events: true });
  const post = (fields) => workspace.post(workspace.general, fields);
  workspace.post(workspace.addChannel('other'), { user: ALICE, text: 'elsewhere' });
  post({ user: ALICE, subtype: 'me_message', text: `waves at <#${GENERAL}>` });
  post({ bot_id: 'B1', subtype: 'bot_message', username: 'ci', text: 'passed' });
  post({ user: ALICE, subtype: 'channel_join', text: `<@${ALICE}> has joined the channel` });
  post({ user: 'U0STRANGER', text: 'hello' });
  await until(() =>
    expect(inbox.map(({ kind, sender, message }) => [kind, sender, message])).toEqual([
      ['action', 'alice', 'waves at #general'],
      ['text', 'ci', 'passed'],
      ['event', 'alice', 'has joined the channel'],
      ['text', 'U0STRANGER', 'hello'],
    ]),
  );
});

test("takes a preview for no edit, and what remains of a thread's first message for a deletion", async () => {
  const { workspace, post, network, inbox } = await scene();
  const parent = post({ text: 'parent' });
  workspace.change(workspace.general, parent, {
    attachments: [{ from_url: 'https://a.example', title: 'A' }],
  });
  await network.post('child', { replyTo: parent.ts });
  await until(() => inbox.length === 2);
  await network.remove(parent.ts);
  await until(() => inbox.length === 3);
  expect(inbox.slice(1)).toMatchObject([{ replyTo: inbox[0].id }, { deletes: inbox[0].id }]);
});

test('hears none of its own posts, edits and files', async () => {
  const { hub, network, sendPicture, delivered, hears } = await scene();
  const { id } = await hub.send('one');
  await hub.send('two', { replaces: id });
  await sendPicture('look');
  await delivered(3);
  await network.post('end');
  await hears(['end']);
});

test('catches up on replies and edits, also of earlier messages, through a rate limit and before live events', async () => {
  const { fake, network, inbox, hears } = await scene();
  const old = await network.post('old');
  await hears(['old']);
  fake.events.disconnect('refresh_requested');
  await until(() => fake.calls.get('conversations.history') === 2);
  await fake.goAway();
  await network.edit(old, 'edited');
  await network.post('reply 1', { replyTo: old });
  await network.post('reply 2', { replyTo: await network.post('new') });
  fake.failNext('conversations.replies', 'rate limit');
  await fake.comeBack();
  await until(() => fake.calls.has('conversations.replies'));
  await network.post('live');
  await hears(['old', 'edited', 'reply 1', 'new', 'reply 2', 'live']);
  expect([inbox[1].replaces, inbox[2].replyTo, inbox[4].replyTo]).toEqual([
    inbox[0].id,
    inbox[0].id,
    inbox[3].id,
  ]);
});

test('announces a gap when more was said than it reads', async () => {
  const fake = await startFakeSlack();
  const { hub, hears } = await start(fake.settings);
  await hub.bundles.stop('slack');
  const { general } = fake.workspace;
  for (let count = 0; count < 10_001; count++) {
    general.messages.push({ ts: fake.workspace.nextTs(), ...BOT, text: 'own' });
  }
  await fake.network.post('newest');
  await hub.bundles.start('slack');
  await hears([expect.stringContaining('may be missing'), 'newest'], 120_000);
}, 150_000);

test('relays nothing from before its first start', async () => {
  const fake = await startFakeSlack();
  await fake.network.post('before');
  const { hub, hears } = await start(fake.settings);
  await hub.bundles.stop('slack');
  await fake.network.post('after');
  await hub.bundles.start('slack');
  await hears(['after']);
});

test.each([
  ['while it runs', true, false],
  ['while it is stopped', false, false],
  ['in a workspace that hides the notices of joins', false, true],
])('relays no talk from a time in which it was put out of the channel, %s', async (_, isRunning, isQuiet) => {
  const { workspace, network, hub, status, hears } = await scene();
  const { general } = workspace;
  await network.post('before');
  await hears(['before']);
  if (!isRunning) await hub.bundles.stop('slack');
  general.is_member = false;
  const secret = await network.post('among us');
  await network.edit(secret, 'among ourselves');
  await network.post('in a thread', { replyTo: secret });
  if (isQuiet) {
    await hub.bundles.start('slack');
    await until(() => status().state === 'down');
    general.is_member = true;
    await until(() => status().state === 'up');
  } else workspace.invite(general);
  await network.post('after');
  if (!isRunning && !isQuiet) await hub.bundles.start('slack');
  const told = ['before', expect.stringContaining('the hub was not a member'), 'after'];
  await hears(told);
  await hub.bundles.stop('slack');
  await network.post('end');
  await hub.bundles.start('slack');
  await hears([...told, 'end']);
});

test('relays no talk from after the notice that it has left a private channel, if its return has none', async () => {
  const { post, network, hub, hears } = await scene();
  await hub.bundles.stop('slack');
  post({ subtype: 'channel_leave', user: BOT.user, text: 'has left the channel' });
  await network.post('among us');
  await hub.bundles.start('slack');
  await hears([expect.stringContaining('the hub was not a member')]);
  await network.post('after');
  await hears([expect.stringContaining('the hub was not a member'), 'after']);
});

test.each([
  [
    'Slack in trouble did not find the channel',
    ({ fake }) => fake.failNext('conversations.history', 'channel_not_found'),
  ],
  ['the channel had another name', ({ workspace }) => (workspace.general.name = 'party')],
])('relays what was said while %s', async (_, trouble) => {
  const started = await scene();
  const { workspace, network, hub, status, hears } = started;
  await hub.bundles.stop('slack');
  await network.post('meanwhile');
  trouble(started);
  await hub.bundles.start('slack');
  await until(() => status().state === 'down');
  workspace.general.name = 'general';
  await hears(['meanwhile']);
});

test('takes a fresh socket when Slack asks, with no warning and no loss', async () => {
  const { fake, hub, network, hears } = await scene();
  fake.events.disconnect('warning');
  await until(() => fake.calls.get('apps.connections.open') === 2);
  await network.post('between');
  await hears(['between']);
  await until(() => fake.calls.get('conversations.history') === 2 && fake.events.sockets.length === 1);
  expect(hub.warnings()).toEqual([]);
});

test('listens on the old socket until the fresh one is open', async () => {
  const { fake, network, hears } = await scene();
  fake.failNext('apps.connections.open', 'hang');
  fake.events.disconnect('warning');
  await until(() => fake.calls.get('apps.connections.open') === 2);
  await network.post('between');
  await hears(['between'], 2_000);
});

test("passes over a frame that is no JSON, as Slack's clients do", async () => {
  const { fake, network, hears } = await scene();
  fake.events.sockets[0].send('Ping from applink');
  await network.post('after');
  await hears(['after']);
  expect(fake.calls.get('apps.connections.open')).toBe(1);
});

test('finds in the history what no event has brought, and says what to check', async () => {
  const fake = await startFakeSlack();
  const slack = defineChannel({
    pid: 'slack',
    schema: slackSchema,
    address: () => 'slack',
    channels: channelsOf,
    connect: (config, connection) => connect(config, connection, 50),
  });
  const { hub, hears } = await start(fake.settings, 'up', { slack });
  await until(() => fake.events.sockets.length === 1);
  const calls = fake.calls.get('conversations.history');
  await until(() => fake.calls.get('conversations.history') > calls + 2);
  const ts = `${Math.floor(Date.now() / 1000) - 30}.000001`;
  fake.workspace.general.messages.push({ ts, user: ALICE, text: 'missed' });
  await hears(['missed']);
  await until(() => expect(hub.warnings()).toEqual([expect.stringContaining('"Event Subscriptions"')]));
});

test('warns that deletions may be missed, after an absence that is longer than Slack repeats events', async () => {
  const { hub, status } = await start((await startFakeSlack()).settings);
  const restartAfter = async (ms) => {
    await hub.bundles.stop('slack');
    const now = jest.spyOn(Date, 'now').mockImplementation(() => new Date().getTime() + ms);
    await hub.bundles.start('slack');
    await until(() => status().state === 'up').finally(() => now.mockRestore());
    return hub.warnings();
  };
  expect(await restartAfter(60_000)).toEqual([]);
  expect(await restartAfter(600_000)).toEqual([
    expect.stringContaining('what was deleted or edited in general'),
  ]);
});

test('asks for a file that an event only names, and takes no login page for a file', async () => {
  const { fake, workspace, post, network, inbox } = await scene();
  const { id } = workspace.addFile({ ...PICTURE, mimetype: PICTURE.type, size: 5 });
  post({ subtype: 'file_share', text: '', files: [{ id, file_access: 'check_file_info' }] });
  await until(() => expect(inbox[0]?.attachments).toMatchObject([{ name: 'cat.png', size: 5 }]));
  fake.scopes.delete('files:read');
  await network.post('look', { file: PICTURE });
  await until(() => expect(inbox[1]?.message).toMatch(/^look \[cat.png, .*could not be fetched\]$/));
});

test("fetches no file from a host that is not Slack's", async () => {
  const { post, inbox, hears } = await scene();
  const other = await startFakeSlack();
  const url_private = `${other.origin}/files-pri/F1`;
  post({ text: 'a', files: [{ id: 'F1', name: 'plan', url_private }] });
  post({ text: 'b', files: [{ id: 'F1', name: 'plan', url_private, is_external: true }] });
  await hears(['a [plan]', 'b']);
  expect(inbox[1].attachments).toMatchObject([{ url: url_private }]);
  expect(other.isConnected()).toBe(false);
  const hosts = [
    'https://files.slack.com',
    'http://files.slack.com',
    'https://files.slack.com.example',
    'https://files.slack.com@a.example',
    '',
  ];
  expect(hosts.filter((host) => isSlacks(`${host}/a`, undefined))).toEqual(['https://files.slack.com']);
});
