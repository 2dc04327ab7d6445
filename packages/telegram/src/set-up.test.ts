import { expect, test } from '@jest/globals';
import { createMessage, EndpointHealth, ProblemSource } from '@chat/api';
import { freePort, later, tempDir } from '@chat/rig';
import { startFakeTelegram } from '@chat/rig/telegram/fake';
import { until } from '@chat/testkit';
import TelegramServer from 'telegram-test-api';
import { callsOf, start, textsIn } from '../test/hub.fixture.js';
import { connectTelegram } from './index.js';

test.each([
  ['a bad token', () => ({ token: '1:wrong-secret' }), 'Send /token to @BotFather'],
  ['an unknown chat', () => ({ channel: ['1234'] }), 'with its minus sign'],
  ['a topic in a plain group', (fake) => ({ channel: [`${fake.group.chat.id}/7`] }), 'turn on Topics'],
  ['a webhook', (fake) => void (fake.updates.hasWebhook = true), '/deleteWebhook'],
  ['a muted bot', (fake) => fake.group.setBotStatus('restricted'), 'Allow it to send messages'],
  ['a server that is away', (fake) => void fake.goAway(), 'ECONNREFUSED'],
])('says what to do about %s, and shows no token', async (_, arrange, advice) => {
  const fake = await startFakeTelegram();
  const { hub, status } = await start({ fake, settings: arrange(fake), state: 'down' });
  expect(status().reason).toContain(advice);
  expect(JSON.stringify([hub.log, status()])).not.toMatch(/wrong-secret|fake-token|\*{8}/);
  expect(callsOf(fake, 'deleteWebhook')).toEqual([]);
});

test('does not ask again with a bad token, while an outage is retried twice', async () => {
  const { fake } = await start({ settings: { token: '1:wrong-secret' }, state: 'down' });
  const away = await startFakeTelegram();
  await away.goAway();
  const { hub } = await start({ fake: away, state: 'down' });
  await until(() => hub.log.filter(({ text }) => text.startsWith('No connection')).length >= 3);
  expect(fake.calls).toHaveLength(1);
});

test('names a second poller', async () => {
  const { fake, status } = await start();
  await until(() => fake.updates.isPolled);
  fake.updates.interrupt();
  await until(() => expect(status().reason).toContain('Stop the other bridge'));
});

test('names privacy mode, until the bot is an administrator', async () => {
  const fake = await startFakeTelegram();
  fake.bot.can_read_all_group_messages = false;
  fake.group.botStatus = 'member';
  const { status, heard } = await start({ fake, state: 'down' });
  expect(status().reason).toContain('/setprivacy');
  fake.group.setBotStatus('administrator');
  await fake.network.post('hello');
  await until(() => expect([status().state, heard()]).toEqual(['up', ['hello']]));
});

test('minds neither privacy mode nor a webhook if it only writes', async () => {
  const fake = await startFakeTelegram();
  fake.bot.can_read_all_group_messages = false;
  fake.group.botStatus = 'member';
  fake.updates.hasWebhook = true;
  const { hub } = await start({ fake, settings: { direction: 'out' } });
  await hub.send('hello');
  await until(() => expect(textsIn(fake.group)).toEqual(['<tester> hello']));
  await hub.bundles.stop('telegram');
  await until(() => !fake.isConnected());
});

test('keeps messages for a chat that removed the bot, and serves the others meanwhile', async () => {
  const fake = await startFakeTelegram();
  const other = fake.addGroup({ id: -7, type: 'group', title: 'Other' });
  const { hub, status } = await start({ fake, settings: { channel: [fake.group.chat.id, -7] } });
  fake.group.setBotStatus('kicked');
  await until(() => expect(status().reason).toContain('Add it again'));
  await hub.send('hello');
  await until(() => other.posts().length === 1);
  fake.group.setBotStatus('member');
  await until(() => expect(textsIn(fake.group)).toEqual(['<tester> hello']));
});

test('stays up without the right to hear reactions, and says so until that no longer matters', async () => {
  const fake = await startFakeTelegram();
  fake.group.botStatus = 'member';
  const { hub } = await start({ fake });
  const hints = () => hub.all(ProblemSource).flatMap((source) => source.problems());
  expect(hints()).toMatchObject([{ level: 'hint', text: expect.stringContaining('only to administrators') }]);
  await hub.configure('telegram', { ...fake.settings, reactions: false });
  await until(() => expect(hints()).toEqual([]));
  await hub.configure('telegram', fake.settings);
  await until(() => expect(hints()).toHaveLength(1));
  fake.group.setBotStatus('administrator');
  await until(() => expect(hints()).toEqual([]));
});

test("knows the bot's names, and ignores people by their handle", async () => {
  const { fake, hub, status } = await start({ settings: { ignoreNicks: ['alice_t'] } });
  expect(hub.all(EndpointHealth).flatMap(({ ownNames = [] }) => ownNames)).toEqual(['hub_bot', 'Hub']);
  await fake.network.post('hello');
  await until(() => expect(status().dropped).toBe(1));
});

test('lists chats before any is configured, changes nothing for another reader, and remembers them', async () => {
  const dataDir = tempDir();
  const { fake, hub } = await start({ dataDir, settings: { channel: [] } });
  fake.updates.allowed = ['message', 'poll'];
  expect(await hub.run('telegram:channels')).toMatch(/^If a chat or topic is missing/);
  await fake.network.post('early');
  fake.group.createTopic('Workshop');
  const listed = '-1001234567890    Lobby (supergroup)\n-1001234567890/2  Lobby: Workshop (topic)';
  expect(await hub.run('telegram:channels')).toContain(listed);
  expect([fake.updates.allowed, fake.updates.waiting.length]).toEqual([['message', 'poll'], 2]);
  await hub.configure('telegram', fake.settings);
  await until(() => expect(fake.updates.waiting).toEqual([]));
  await hub.stop();

  const next = await start({ fake, dataDir });
  await until(() => fake.updates.isPolled && next.status().state === 'up');
  const calls = fake.calls.length;
  expect(await next.hub.run('telegram:channels')).toContain('Lobby: Workshop (topic)');
  expect(fake.calls).toHaveLength(calls);
});

test('logs a new chat once, as text, and lets no crowd of strangers push it off the list', async () => {
  const { fake, hub, heard } = await start();
  const other = fake.addGroup({ id: -7, type: 'group', title: 'Two\nlines\x1b[2J' });
  for (const text of ['one', 'two']) other.say({ text });
  for (let id = 1; id <= 210; id++)
    fake.addGroup({ id, type: 'private', first_name: 'x' }).say({ text: 'hi' });
  await fake.network.post('end');
  await until(() => expect(heard()).toEqual(['end']));
  const lines = (await hub.run('telegram:channels')).split('\n');
  expect(lines).toHaveLength(201);
  expect(lines).toContainEqual(expect.stringMatching(/^-7 +Two lines\P{C}* \(group\)$/u));
  expect(hub.log.filter(({ text }) => text.includes('add -7 to'))).toHaveLength(1);
});

test.each([
  [{ token: 'bot123' }, 'token: must be the whole token'],
  [{ channel: ['@lobby'] }, 'must be a chat id'],
  [{ api: 'api.example.org' }, 'api: must be an http or https address'],
])('refuses the settings %j', async (settings, problem) => {
  const fake = await startFakeTelegram();
  await expect(connectTelegram({ ...fake.settings, ...settings }, () => undefined)).rejects.toThrow(problem);
});

test('speaks with an independent emulator, without a hub', async () => {
  const server = new TelegramServer({ host: '127.0.0.1', port: await freePort() });
  await server.start();
  later(() => server.stop());
  const [token, heard] = ['1:emulated', []];
  const options = { token, api: `${server.config.apiURL}/`, channel: [-55] };
  const channel = await connectTelegram(options, ({ sender, message }) => heard.push([sender, message]));
  later(channel.close);
  const client = server.getClient(token, { chatId: -55, type: 'group', firstName: 'Ann' });
  await client.sendMessage(client.makeMessage('hello app'));
  await until(() => expect(heard).toEqual([['Ann', 'hello app']]));

  const send = (fields) =>
    channel.listener.onMessage(createMessage({ senderId: 'app', sender: 'app', ...fields }));
  const shown = () => server.storage.botMessages.map(({ message }) => message.text);
  await send({ id: 'first', message: 'helo' });
  expect(shown()).toEqual(['<app> helo']);
  await send({ replaces: 'first', message: 'hello' });
  expect(shown()).toEqual(['<app> hello']);
  await send({ deletes: 'first', message: '' });
  await until(() => expect(shown()).toEqual([]));
});
