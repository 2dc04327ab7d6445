import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { promisify } from 'node:util';
import { REST } from '@discordjs/rest';
import { WebSocketManager } from '@discordjs/ws';
import { describe, expect, test } from '@jest/globals';
import { createMessage } from '@chat/api';
import { codeBlocks, later, ROOT } from '@chat/rig';
import { startFakeDiscord } from '@chat/rig/discord/fake';
import { until } from '@chat/testkit';
import { ChannelType, PermissionFlagsBits as Bit, Routes } from 'discord-api-types/v10';
import { createHttp } from '../../api/src/channel/http.js';
import { start } from '../test/discord.fixture.js';
import { connect } from './connection.js';
import { failureOf } from './failures.js';
import { connectDiscord } from './index.js';

const README = 'packages/discord/README.md';

/** A server that takes connections and never answers. */
async function silentServer() {
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket.resume());
    socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  later(() => void server.close());
  return { sockets, host: `127.0.0.1:${server.address().port}` };
}

describe('a mistake in the set-up', () => {
  test.each([
    ['no intent', ({ world }) => void (world.hasContentIntent = false), 'switch on Message Content Intent'],
    ['no invitation', ({ world }) => void (world.guilds = []), 'Invite it at https://discord.com/oauth2/'],
    ['another server', () => ({ guild: 'Elsewhere' }), 'one of its servers: Test Server ('],
    [
      'no choice of server',
      ({ world }) => (world.guilds.push({ id: '1', name: 'Second' }), { guild: undefined }),
      'several servers. Set "guild"',
    ],
    ['an unknown channel', () => ({ channel: ['genral'] }), '"discord:channels" lists'],
    [
      'a name that two channels have',
      ({ world }) => void world.addPlace('general'),
      'several channels have this name',
    ],
    [
      'a private channel',
      ({ world, general }) => world.deny(general, Bit.ViewChannel),
      'If it is private, allow View Channel',
    ],
    [
      'no history',
      ({ world, general }) => world.deny(general, Bit.ReadMessageHistory),
      'lacks Read Message History',
    ],
    ['a wrong api', ({ world }) => ({ api: `${world.origin}/other` }), 'Check "api"'],
    [
      'few logins left',
      ({ world }) => void (world.loginsLeft = 110),
      'only 110 logins left today, so the next waits 432 s',
    ],
  ])('%s has a reason that says what to do', async (_, prepare, reason) => {
    const { status, gateway, world } = await start({ prepare, state: 'down' });
    expect(status().reason).toContain(reason);
    expect(gateway.logins).toBeLessThanOrEqual(world.loginsLeft === 110 ? 0 : 1);
  });

  test('a bad token costs one request, is tried again after minutes, and is not shown', async () => {
    const { hub, status, api } = await start({
      prepare: () => ({ token: 'wrong-token' }),
      state: 'down',
    });
    expect(status().reason).toContain('click Reset Token');
    expect(api.requests).toEqual(['401 GET /users/@me']);
    await expect(hub.run('discord:channels')).rejects.toThrow('click Reset Token');
    expect(JSON.stringify(hub.log)).not.toContain('wrong-token');
    expect(failureOf(401, {})).toMatchObject({ retryAfterMs: 300_000 });
  });

  test('a login that meets another of the same bot is not repeated within the five seconds of that', async () => {
    const { settings, gateway } = await startFakeDiscord();
    gateway.isCrowded = true;
    const stop = new AbortController();
    later(() => stop.abort());
    const { signal } = stop;
    const connection = { signal, http: createHttp({}, signal), addSecret() {}, positions: new Map() };
    await expect(connect(settings, connection)).rejects.toMatchObject({ retryAfterMs: 5_000 });
  });

  test('once it is mended, what waited on either side passes', async () => {
    const { hub, world, general, is, say, hears, shows } = await start();
    world.deny(general, Bit.ReadMessageHistory);
    await is('down');
    await hub.send('out');
    // So that only the history has it.
    const [listener] = world.listeners('event');
    world.off('event', listener);
    say({ content: 'in' });
    world.on('event', listener);
    world.deny(general, 0n);
    await hears(['in']);
    await shows([['tester', 'out']]);
  });

  test('a channel that cannot be written to is still read', async () => {
    const prepare = ({ world, general }) => world.deny(general, Bit.SendMessages);
    const { status, say, hears } = await start({ prepare, state: 'down' });
    say({ content: 'in' });
    await hears(['in']);
    expect(status().reason).toContain('lacks Send Messages');
  });

  test('a channel that is named twice is relayed once', async () => {
    const { statuses } = await start({ prepare: ({ general }) => ({ channel: ['general', general.id] }) });
    await until(() => expect(statuses()[1].reason).toContain('the same channel as general'));
  });
});

test('a server and a channel go by id too, also as Matterbridge writes them', async () => {
  const prepare = ({ world, general }) => {
    world.addPlace('General', ChannelType.GuildVoice);
    const channel = ['#General', `ID:${world.addPlace('b').id}`, world.addPlace('c').id];
    return { guild: general.guild_id, token: `Bot ${world.token}`, channel };
  };
  const { hub, world, made } = await start({ prepare });
  await hub.send('hello');
  const nameOf = ({ channel_id }) => world.places.find(({ id }) => id === channel_id).name;
  await until(() => expect(made().map(nameOf).sort()).toEqual(['b', 'c', 'general']));
});

test('with only a token, the command lists the channels that the bot can see', async () => {
  const prepare = () => ({ guild: undefined, channel: undefined });
  const { hub, world, general, gateway } = await start({ prepare, state: null });
  const help = world.addPlace(
    'help',
    ChannelType.GuildText,
    world.addPlace('Support', ChannelType.GuildCategory),
  );
  world.deny(world.addPlace('staff'), Bit.ViewChannel);
  expect((await hub.run('discord:channels')).split('\n')).toEqual([
    `${world.guild.id}  Test Server (server)`,
    `  ${general.id}  general`,
    `  ${help.id}  Support/help`,
  ]);
  world.guilds = [];
  const link = /https:\S+APPLICATION_ID\S+/.exec(await readFile(`${ROOT}/${README}`, 'utf8'))[0];
  await expect(hub.run('discord:channels')).rejects.toThrow(
    link.replace('APPLICATION_ID', world.application),
  );
  expect(gateway.logins).toBe(0);
});

test("the README's settings work", async () => {
  const lines = codeBlocks(README, 'ini')[0].trim().split('\n');
  const { guild, channel, token, ...others } = Object.fromEntries(lines.map((line) => line.split('=')));
  const [[key, room]] = Object.entries(others);
  const [, name, setting] = key.split('.');
  const prepare = ({ world }) => {
    Object.assign(world, { token }).guild.name = 'My Server';
    world.addPlace('workshop');
    world.addPlace('workshop', ChannelType.GuildText, world.addPlace('Projects', ChannelType.GuildCategory));
    return { token, guild, channel: channel.split(', '), channels: { [name]: { [setting]: room } } };
  };
  const { hub, world, made } = await start({ prepare });
  await hub.send('hello', { room: 'workshop' });
  await until(() => expect(made()).toMatchObject([{ channel_id: world.places.at(-1).id }]));
});

test('connectDiscord works without a hub', async () => {
  const { settings, network } = await startFakeDiscord();
  const heard = [];
  const channel = await connectDiscord(settings, ({ sender, message }) => void heard.push([sender, message]));
  later(channel.close);
  await channel.listener.onMessage(createMessage({ senderId: 'app', sender: 'app', message: 'out' }));
  await network.post('in');
  await until(() => expect(heard).toEqual([['alice', 'in']]));
  expect(network.posts()).toMatchObject([{ text: 'app: out' }]);
});

test.each(['connected', 'in an outage', 'with a gateway that hangs'])(
  'closing leaves no socket or timer, %s',
  async (when) => {
    const fake = await startFakeDiscord();
    const { host, sockets } = await silentServer();
    const hangs = when.endsWith('hangs');
    const body = { url: `ws://${host}`, session_start_limit: { remaining: 1000 } };
    if (hangs) fake.api.faults.push({ match: /gateway/, status: 200, body });
    const program = `
      import { connectDiscord } from './dist/index.js';
      const log = { warn: () => process.stdout.write('down '), info: () => process.stdout.write('up '), debug() {} };
      const channel = await connectDiscord(${JSON.stringify(fake.settings)}, () => {}, log);
      for await (const _ of process.stdin);
      await channel.close();
      for (const _ of [1, 2, 3]) await new Promise(setImmediate);
      process.stderr.write(JSON.stringify(process.getActiveResourcesInfo().filter((name) => /TCP|Timeout/.test(name))));`;
    const options = { cwd: `${ROOT}/packages/discord`, timeout: 20_000 };
    const run = promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], options);
    let output = '';
    run.child.stdout.on('data', (text) => (output += text));
    await until(() => (hangs ? sockets.size > 0 : output.includes('up')));
    if (when === 'in an outage') await fake.goAway().then(() => until(() => output.includes('down')));
    run.child.stdin.end();
    expect((await run).stderr).toBe('[]');
  },
);

test('the fake serves the unchanged clients of discord.js: login, heartbeats, posts, errors and resuming', async () => {
  const { settings, world, general, gateway, network } = await startFakeDiscord();
  gateway.heartbeatMs = 300;
  const rest = new REST({ api: settings.api, hashSweepInterval: 0, handlerSweepInterval: 0 }).setToken(
    world.token,
  );
  const client = new WebSocketManager({ token: world.token, intents: 1 | 512 | 32768, rest });
  const events = [];
  client.on('dispatch', ({ t, d }) => events.push(d.content ?? t));
  later(() => client.destroy());
  await Promise.all([client.connect(), once(client, 'heartbeat')]);

  const messages = Routes.channelMessages(general.id);
  network.limitRate();
  await rest.post(messages, { body: { content: 'one' }, files: [{ name: 'a.txt', data: 'abc' }] });
  await expect(rest.post(messages, { body: { content: 'x'.repeat(2001) } })).rejects.toMatchObject({
    code: 50035,
  });
  const { id, token } = await rest.post(Routes.channelWebhooks(general.id), { body: { name: 'hook' } });
  await rest.post(Routes.webhook(id, token), { auth: false, body: { content: 'two' } });
  gateway.closeWith(4000);
  await network.post('three');
  await until(() => expect(events).toEqual(['READY', 'GUILD_CREATE', 'one', 'two', 'three', 'RESUMED']));
  expect(await rest.get(messages)).toMatchObject([
    { content: 'three' },
    { webhook_id: id },
    { attachments: [{ size: 3 }] },
  ]);
});
