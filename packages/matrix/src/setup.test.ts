import { createServer } from 'node:http';
import { once } from 'node:events';
import { expect, test } from '@jest/globals';
import { ChatBroker, createMessage } from '@chat/api';
import { freePort, later } from '@chat/rig';
import { ALICE, BOB, Failure, HUB, LOBBY, MATRIX_PASSWORD, startFakeMatrix } from '@chat/rig/matrix/fake';
import { startHub, until } from '@chat/testkit';
import { bundles, start } from '../test/matrix.fixture.js';
import { connectMatrix } from './index.js';
import { logIn } from './login.js';

const byPassword = { token: undefined, user: 'hub', password: MATRIX_PASSWORD };
const logins = (fake) => fake.requests.filter((line) => line.endsWith('/login')).length;

test.each([
  [{ server: 'matrix.example.org', token: 'abcd' }, 'must be a URL'],
  [{ server: 'http://a:b@127.0.0.1', token: 'abcd' }, 'must be a URL'],
  [{}, 'unless token is set'],
  [{ user: 'hub' }, 'password'],
  [{ token: 'abcd', password: 'efgh' }, 'Remove one'],
  [{ token: 'ab\ncd' }, 'must be an access token'],
  [{ token: 'abcd', channel: ['lobby'] }, "room's alias"],
])('refuses the settings %j', async (settings, words) => {
  await expect(connectMatrix({ server: 'http://127.0.0.1:1', ...settings }, () => {})).rejects.toThrow(words);
});

test.each([
  ['token', { token: 'syt_wrong' }, 'Set a new token'],
  ['password', { ...byPassword, password: 'wrong-one' }, 'Check user and password'],
])('names a wrong %s, and asks again only after ten minutes', async (_, settings, words) => {
  const { fake, isDown } = await start({ settings, state: 'down' });
  await isDown(words);
  expect(fake.requests).toHaveLength(1);
  const http = { request: async () => ({ status: 401, json: { errcode: 'M_UNKNOWN_TOKEN' } }) };
  const tools = { http, addSecret() {}, memory: { get: async () => undefined } };
  const config = { ...fake.settings, channels: {}, rooms: ['main'], ...settings };
  await expect(logIn(config, tools)).rejects.toMatchObject({
    retryAfterMs: 600_000,
  });
});

test.each([
  ['#nope:hs.test', 'no room has this alias'],
  ['!nope', 'Check the id'],
])('says what is wrong with the room %s, while another works', async (name, words) => {
  const { hub, isDown, posted } = await start({ settings: { channel: [name, LOBBY] }, state: 'down' });
  await isDown(words);
  await hub.send('hello');
  await posted(['<tester> hello']);
});

test.each([200, 301, 404])('names a server that is no homeserver and answers %i', async (code) => {
  const page = createServer((_, response) => response.writeHead(code, { location: '/' }).end('<html>'));
  await once(page.listen(0, '127.0.0.1'), 'listening');
  later(() => void page.close());
  const { isDown } = await start({
    settings: { server: `http://127.0.0.1:${page.address().port}` },
    state: 'down',
  });
  await isDown('check server');
});

test('names a server that is not there', async () => {
  const { isDown } = await start({
    settings: { server: `http://127.0.0.1:${await freePort()}` },
    state: 'down',
  });
  await isDown('ECONNREFUSED');
});

test('asks for an invitation, and joins when it comes', async () => {
  const fake = await startFakeMatrix();
  const room = fake.rooms.create(ALICE, { isPublic: false, history: 'joined' });
  const { hub, isDown, posted, hears } = await start({ fake, settings: { channel: [room] }, state: 'down' });
  await isDown(`Invite ${HUB}`);
  await hub.send('waited');
  fake.rooms.setMember(room, HUB, 'invite', { by: ALICE });
  await posted(['<tester> waited'], fake.networkOf(room));
  await fake.networkOf(room).post('welcome');
  await hears(['welcome']);
});

test('does not join again at a restart, which would reset its name in the room', async () => {
  const { fake, whileStopped, hub, posted } = await start();
  await whileStopped(() => fake.rooms.setMember(fake.room, HUB, 'join', { name: 'Bridge' }));
  await hub.send('back');
  await posted(['<tester> back']);
  expect(fake.rooms.state(fake.room, 'm.room.member', HUB).content.displayname).toBe('Bridge');
});

test('names a ban, and a suspension when it joins and when it posts', async () => {
  const { fake, hub, isDown, posted } = await start();
  fake.rooms.setMember(fake.room, HUB, 'ban', { by: ALICE });
  await isDown('lift its ban');
  fake.api.suspended.add(HUB);
  fake.rooms.setMember(fake.room, HUB, 'invite', { by: ALICE });
  await isDown('lift the suspension');
  fake.rooms.join(fake.room, HUB);
  await hub.send('waited');
  await isDown('may not post: This is not allowed while the account is suspended');
  fake.api.suspended.clear();
  await posted(['<tester> waited']);
});

test('holds messages while it may not speak', async () => {
  const { fake, hub, isDown, posted } = await start();
  fake.rooms.setState(fake.room, ALICE, 'm.room.power_levels', { events_default: 50 });
  await hub.send('one');
  await isDown('Roles & Permissions');
  fake.rooms.setState(fake.room, ALICE, 'm.room.power_levels', { events_default: 0 });
  await posted(['<tester> one']);
});

test.each(['before', 'after'])(
  'a room encrypted %s the start is down, gets nothing and is counted',
  async (when) => {
    const fake = await startFakeMatrix();
    if (when === 'before') fake.encrypt();
    const { hub, isDown, shows } = await start({ fake, state: when === 'before' ? 'down' : 'up' });
    if (when === 'after') fake.encrypt();
    await isDown('Set encrypted=true');
    await hub.send('private');
    for (const ciphertext of ['a', 'b']) fake.rooms.send(fake.room, BOB, { ciphertext }, 'm.room.encrypted');
    await shows({ state: 'down', dropped: 2, waiting: 1 });
    expect(fake.network.posts()).toEqual([]);
  },
);

test('logs in once, and again on the same device when the token has died', async () => {
  const { fake, hub, whileStopped, shows, say, hears } = await start({ settings: byPassword });
  await whileStopped(() => {});
  await shows({ state: 'up' });
  await hub.run('matrix:channels');
  expect(logins(fake)).toBe(1);
  const session = [...fake.api.sessions.values()].at(-1);
  fake.api.sessions.clear();
  say('one');
  await until(() => logins(fake) === 2);
  say('two');
  await hears(['one', 'two']);
  expect([...fake.api.sessions.values()]).toEqual([session]);
});

test("masks a login's token when the server repeats it", async () => {
  const { fake, hub, isDown } = await start({ settings: byPassword });
  fake.intercept = ({ headers }) => {
    throw new Failure(403, 'M_FORBIDDEN', `No, ${headers.authorization}`);
  };
  await hub.send('one');
  await isDown('No, Bearer ********');
  await expect(hub.run('matrix:channels')).rejects.toThrow('No, Bearer ********');
  expect(JSON.stringify([hub.log, hub.get(ChatBroker).status()])).not.toContain('syt_');
});

test('lists its rooms and invitations while no channel is set', async () => {
  const fake = await startFakeMatrix();
  const { rooms } = fake;
  rooms.join(fake.room, HUB);
  rooms.setState(fake.room, ALICE, 'm.room.name', { name: 'The\nlobby' });
  const secret = rooms.create(ALICE, { isPublic: false });
  rooms.setState(secret, ALICE, 'm.room.encryption', {});
  rooms.setMember(secret, HUB, 'invite', { by: ALICE });
  const hub = await startHub({
    bundles,
    config: { matrix: { server: fake.url, token: fake.settings.token } },
  });
  expect(await hub.run('matrix:channels')).toBe(
    `${secret}  (invited)  (encrypted)\n${fake.room}  ${LOBBY}  The lobby`,
  );
});

test('adding and removing a room and changing the format reconnect nobody', async () => {
  const { fake, hub, posted } = await start();
  const other = fake.rooms.create(ALICE);
  await hub.configure('matrix', { ...fake.settings, channel: [LOBBY, other], format: '{sender}: {message}' });
  await hub.send('one');
  await posted(['tester: one'], fake.networkOf(other));
  await posted(['tester: one']);
  await hub.configure('matrix', fake.settings);
  await hub.send('two');
  await posted(['tester: one', '<tester> two']);
  expect(fake.requests.filter((line) => /whoami|join.#/.test(line))).toHaveLength(2);
});

test('does not catch up on what was said while the room was set to out', async () => {
  const { fake, hub, say, hears, posted } = await start();
  await hub.configure('matrix', { ...fake.settings, direction: 'out' });
  say('private');
  await hub.configure('matrix', fake.settings);
  await hub.send('up again');
  await posted(['<tester> up again']);
  say('public');
  await hears(['public']);
});

test('has closed its sockets when it has stopped, long before they would time out', async () => {
  const { fake, hub, posted } = await start();
  await hub.send('one');
  await posted(['<tester> one']);
  await hub.bundles.stop('matrix');
  for (let turn = 0; turn < 20; turn++) await new Promise(setImmediate);
  expect(fake.isConnected()).toBe(false);
});

test('works without a hub', async () => {
  const { settings, network } = await startFakeMatrix();
  const heard = [];
  const channel = await connectMatrix(settings, ({ message }) => heard.push(message));
  later(channel.close);
  await channel.listener.onMessage(createMessage({ senderId: 'app', sender: 'app', message: 'hello' }));
  await network.post('hello app');
  await until(() =>
    expect([heard, network.posts()]).toMatchObject([['hello app'], [{ text: '<app> hello' }]]),
  );
});
