import { expect, test } from '@jest/globals';
import { parseSettings } from '@chat/api';
import { codeBlocks } from '@chat/rig';
import { GENERAL, startFakeSlack } from '@chat/rig/slack/fake';
import { startHub, until } from '@chat/testkit';
import broker from '@chat/broker';
import { PICTURE, start, textsOf, tools } from '../test/hub.fixture.js';
import { slackSchema } from './config.js';
import { connect } from './connection.js';
import slack from './index.js';
import { listen } from './socket.js';
import { WebApi } from './web-api.js';
import { SCOPES } from './workspace.js';

test("the README's manifest has the scopes and events that are used, and no others", async () => {
  const { oauth_config, settings } = JSON.parse(codeBlocks('packages/slack/README.md', 'json')[0]);
  const fake = await startFakeSlack();
  const secret = fake.workspace.addChannel('secret', { is_private: true });
  fake.events.subscriptions = settings.event_subscriptions.bot_events;
  const { hub, status, sendPicture, delivered, hears } = await start({
    ...fake.settings,
    channel: ['general', 'secret'],
  });
  await until(() => status('secret').state === 'up');
  await sendPicture('look');
  await delivered(1);
  await fake.network.post('public', { file: PICTURE });
  await hears(['public']);
  await fake.workspace.network(secret).post('private');
  await hears(['public', 'private']);
  await hub.send('', { reacts: { to: 'picture', emoji: '👍' } });
  await until(() => fake.calls.has('reactions.add'));
  expect([...fake.usedScopes].sort()).toEqual([...SCOPES, 'reactions:write'].sort());
  // Only events need it.
  expect(oauth_config.scopes.bot).toEqual([...fake.usedScopes, 'reactions:read'].sort());
  expect(settings).toMatchObject({
    socket_mode_enabled: true,
    event_subscriptions: { bot_events: { length: 4 } },
  });
});

test.each([
  ['a wrong token', { token: 'xoxb-wrong-secret' }, /accept token \(invalid_auth\).*"OAuth & Permissions"/],
  [
    'a wrong appToken',
    { appToken: 'xapp-wrong-secret' },
    /accept appToken \(invalid_auth\).*"App-Level Tokens"/,
  ],
  ['an unknown name', { channel: ['nowhere'] }, /no such channel.*slack:channels.*\/invite/],
  ['an unknown id', { channel: ['C0NOWHERE0'] }, /no such channel/],
])('says what to do about %s', async (_, wrong, reason) => {
  const fake = await startFakeSlack();
  const { hub, status } = await start({ ...fake.settings, ...wrong }, 'down');
  expect(status().reason).toMatch(reason);
  expect(JSON.stringify([hub.log, status()])).not.toContain('-secret');
});

test('leaves Slack alone for a minute after a wrong token', async () => {
  const { settings } = await startFakeSlack();
  await expect(connect({ ...settings, token: 'wrong' }, tools())).rejects.toMatchObject({
    retryAfterMs: 60_000,
  });
});

test('names each missing scope', async () => {
  const fake = await startFakeSlack();
  for (const scope of ['chat:write.customize', 'users:read']) fake.scopes.delete(scope);
  const { status } = await start(fake.settings, 'down');
  expect(status().reason).toMatch(/chat:write.customize, users:read;.*"Reinstall to Workspace"/);
});

test('says that Socket Mode was turned off', async () => {
  const fake = await startFakeSlack();
  const { status } = await start(fake.settings);
  fake.events.disconnect('link_disabled');
  await until(() => expect(status().reason).toContain('Socket Mode is off'));
});

test('warns of a second connection of the app', async () => {
  const { settings } = await startFakeSlack();
  await start(settings);
  const { hub } = await start(settings);
  expect(hub.warnings()).toEqual([expect.stringContaining('another connection of this app')]);
});

test.each([false, true])(
  'waits for an invitation, and leaves other channels up (private: %s)',
  async (is_private) => {
    const { settings, workspace } = await startFakeSlack();
    const dev = workspace.addChannel('dev', { is_member: false, is_private });
    const { hub, status, hears } = await start({ ...settings, channel: ['dev', GENERAL] }, 'down');
    expect(status().reason).toContain('/invite');
    await until(() => status(GENERAL).state === 'up');
    await hub.send('waiting');
    workspace.invite(dev);
    await workspace.network(dev).post('welcome');
    await hears(['welcome']);
    await until(() => expect(textsOf(workspace.network(dev))).toContain('tester: waiting'));
  },
);

test('refuses to listen without an appToken, before it connects', async () => {
  const settings = { token: 'xoxb-1', direction: 'out', channels: { a: {}, b: { direction: 'both' } } };
  await expect(parseSettings(slackSchema, settings)).rejects.toThrow(
    /appToken: is needed.*connections:write/,
  );
});

test('needs no appToken to post only', async () => {
  const fake = await startFakeSlack();
  const { hub, delivered } = await start({ ...fake.settings, appToken: undefined, direction: 'out' });
  await hub.send('hello');
  await delivered(1);
  expect(textsOf(fake.network)).toEqual(['tester: hello']);
});

test('lists every page of channels before any is configured, and keeps no socket', async () => {
  const { settings, workspace, isConnected } = await startFakeSlack();
  for (let index = 100; index < 250; index++) workspace.addChannel(`z${index}`, { is_member: false });
  const hub = await startHub({
    bundles: { broker, slack },
    config: { slack: { ...settings, channel: undefined } },
  });
  const lines = (await hub.run('slack:channels')).trim().split('\n');
  expect([lines.length, lines[0], lines[150]]).toEqual([
    151,
    `${GENERAL}  general`,
    'C000000150  z249  (the bot is not invited)',
  ]);
  await until(() => !isConnected());
});

test('comes back after a 503 while reconnecting', async () => {
  const fake = await startFakeSlack();
  const { hears } = await start(fake.settings);
  fake.failNext('apps.connections.open', 503);
  fake.events.disconnect('refresh_requested');
  await until(() => fake.calls.get('apps.connections.open') >= 2);
  await fake.network.post('meanwhile');
  await hears(['meanwhile']);
});

test('gives up on a call with no answer, and on a socket with no greeting', async () => {
  const fake = await startFakeSlack();
  const api = new WebApi(fake.settings, tools(), 200);
  fake.failNext('auth.test', 'hang');
  await expect(api.call('auth.test')).rejects.toThrow(/no answer from Slack: no answer in/);
  fake.events.isSilent = true;
  await expect(listen(api, {})).rejects.toThrow(/in time|no answer/);
});

test.each(['auth.test', 'apps.connections.open', 'conversations.history'])(
  'leaves no socket when it is stopped while %s hangs',
  async (method) => {
    const fake = await startFakeSlack();
    fake.failNext(method, 'hang');
    const { hub } = await start(fake.settings, 'connecting');
    await until(() => fake.calls.has(method));
    await hub.bundles.stop('slack');
    await until(() => !fake.isConnected(), 5_000);
    expect(hub.warnings()).toEqual([]);
  },
);
