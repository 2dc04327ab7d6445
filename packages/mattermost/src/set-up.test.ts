import { expect, test } from '@jest/globals';
import { Command, createMessage } from '@chat/api';
import { EndpointDown, Gone, Refused, TryAgain } from '@chat/api/channel';
import { codeBlocks, describeWith, later, makeCertificates } from '@chat/rig';
import { startFakeMattermost, TOWN_SQUARE } from '@chat/rig/mattermost/fake';
import { reserve } from '@chat/rig/ports';
import { until } from '@chat/testkit';
import { PICTURE, start } from '../test/hub.fixture.js';
import { mattermostSchema } from './config.js';
import { failureOf } from './failures.js';
import { connectMattermost } from './index.js';

test.each([
  [429, undefined, TryAgain],
  [401, 'api.context.session_expired.app_error', EndpointDown],
  [403, 'api.context.mfa_required.app_error', EndpointDown],
  [403, 'api.context.permissions.app_error', EndpointDown],
  [403, 'api.post.create_post.town_square_read_only', EndpointDown],
  [400, 'api.post.create_post.can_not_post_to_deleted.error', EndpointDown],
  [400, 'api.post.update_post.can_not_update_post_in_deleted.error', EndpointDown],
  [400, 'api.post.delete_post.can_not_delete_post_in_deleted.error', EndpointDown],
  [404, 'app.channel.get.existing.app_error', EndpointDown],
  [301, undefined, EndpointDown],
  [200, undefined, EndpointDown],
  [404, undefined, EndpointDown],
  [404, 'api.context.404.app_error', EndpointDown],
  [403, 'app.post.cloud.get.app_error', Refused],
  [404, 'app.post.get.app_error', Gone],
  [400, 'app.post.get.app_error', Gone],
  [400, 'api.post.create_post.root_id.app_error', Refused],
  [400, 'model.post.is_valid.message_length.app_error', Refused],
  [400, 'api.post.update_post.permissions_time_limit.app_error', Refused],
  [400, 'Post rejected by plugin. No api.post.x_in_deleted here.', Refused],
  [400, 'app.reaction.save.save.too_many_reactions', Refused],
  [404, 'app.emoji.get_by_name.no_result', Refused],
  [501, 'api.file.upload_file.storage.app_error', Refused],
  [413, 'api.file.upload_file.too_large_detailed.app_error', Refused],
  [413, undefined, Refused],
  [500, 'api.post.deduplicate_create_post.pending', Error],
  [500, 'app.post.get.app_error', Error],
  [502, undefined, Error],
  [403, undefined, Error],
])('the answer %i %s means %p', (status, id, meaning) => {
  expect(failureOf({ status, json: id && { id } }).constructor).toBe(meaning);
});

test.each([
  ['a wrong token', () => ({ token: 'wrong-token' }), /does not accept token; make one under/],
  ['a wrong team', () => ({ team: 'other' }), /@hub is not in the team other.*\(makers\)/],
  ['a wrong channel', () => ({ channel: ['lobby'] }), /mattermost:channels, or type \/invite @hub/],
  ['the address of a team', ({ settings }) => ({ server: `${settings.server}/makers` }), /without the team/],
  ['the address of the API', ({ settings }) => ({ server: `${settings.server}/api/v4` }), /or \/api\/v4/],
  ['an archived channel', ({ store }) => void (store.channels.get(TOWN_SQUARE).delete_at = 1), /archived/],
  ['a redirection', (server) => server.failNext('GET /users/me', 301), /server redirects/],
  ['a proxy without WebSockets', ({ events }) => void (events.isBlocked = true), /a proxy must pass/],
])('says what to do about %s', async (_, prepare, advice) => {
  const { status } = await start({ prepare, state: 'down' });
  expect(status().reason).toMatch(advice);
});

test('keeps messages while the account is out of the channel, and goes on when it is added', async () => {
  const { hub, server, reaches, shows } = await start();
  server.setMember(TOWN_SQUARE, false);
  await reaches({ state: 'down', reason: expect.stringContaining('/invite @hub') });
  await hub.send('waits', { sender: 'ann' });
  server.setMember(TOWN_SQUARE, true);
  await shows(['ann: waits']);
});

test('says so when the account is taken out of the team', async () => {
  const { server, reaches } = await start();
  server.removeFromTeam();
  await reaches({ state: 'down', reason: expect.stringContaining('no longer in the team') });
});

describeWith(['openssl'], 'with TLS', () => {
  test('works under a sub-path and with a private authority, whose certificate it refuses without tlsCa', async () => {
    const { ca, server: tls } = makeCertificates();
    const { hub, settings, network, status, heard, sendPicture, shows, reaches } = await start({
      site: { path: '/tools/chat', tls },
      state: 'down',
    });
    expect(status().reason).toMatch(/certificate/);
    await hub.configure('mattermost', { ...settings, tlsCa: ca });
    await reaches({ state: 'up' });
    await network.post('look', { file: PICTURE });
    await until(() => expect(heard()).toMatchObject([{ attachments: [{ name: 'cat.png' }] }]));
    await sendPicture('picture');
    await shows(['ann: cat.png']);
  });
});

test('works on a port that browsers refuse', async () => {
  const refused = [10_080, 6566, 6679, 4190];
  let tries = 0;
  const port = await until(async () => {
    const next = refused[tries++ % refused.length];
    return (await reserve(next)) && next;
  });
  const { network, hears } = await start({ site: { port } });
  await network.post('in');
  await hears(['in']);
});

test('takes a channel by its id or as people write it, and neither lists nor relays direct messages', async () => {
  const { hub, store, hears } = await start({
    prepare: ({ store, settings }) => ({
      server: `${settings.server}/`,
      team: 'Makers',
      channel: ['~Town-Square', store.addChannel('staff', { type: 'P', id: 'staff'.padEnd(26, '0') }).id],
    }),
  });
  const direct = store.addChannel('alice__hub', { type: 'D' });
  const lines = [];
  await hub
    .all(Command)
    .find(({ name }) => name === 'channels')
    .run([], (text) => lines.push(...text.split('\n')));
  expect(lines).toEqual([
    `staff  ${'staff'.padEnd(26, '0')}  staff`,
    `town-square  ${TOWN_SQUARE}  town-square`,
  ]);
  store.create({ message: 'direct', channel_id: direct.id });
  store.create({ message: 'staff', channel_id: 'staff'.padEnd(26, '0') });
  await hears(['staff']);
});

test('connectMattermost relays without a hub', async () => {
  const { settings, network } = await startFakeMattermost();
  const heard = [];
  const channel = await connectMattermost(settings, async ({ message }) => void heard.push(message));
  later(() => channel.close());
  await channel.listener.onMessage(createMessage({ senderId: 'app', sender: 'app', message: 'out' }));
  await network.post('in');
  await until(() => expect(heard).toEqual(['in']));
  expect(network.posts()).toMatchObject([{ text: 'app: out' }]);
});

test("the README's settings are valid", () => {
  const [file] = codeBlocks('packages/mattermost/README.md', 'ini');
  const { channel, ...keys } = Object.fromEntries(
    file
      .trim()
      .split('\n')
      .map((line) => line.split('=')),
  );
  expect(
    mattermostSchema.strict().safeParse({ ...keys, channel: channel.split(', ') }).error,
  ).toBeUndefined();
});
