import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import { ChatFiles } from '@chat/api';
import { freePort, later } from '@chat/rig';
import { GENERAL, startFakeSlack } from '@chat/rig/slack/fake';
import { until } from '@chat/testkit';
import { SocketModeClient } from '@slack/socket-mode';
import { WebClient } from '@slack/web-api';
import { createEmulator } from 'emulate';
import { PICTURE, start } from '../test/hub.fixture.js';

/** The emulator has no Socket Mode, so the fake lends a socket on which nothing happens. */
async function startEmulator() {
  const [fake, port, front] = [await startFakeSlack(), await freePort(), await freePort()];
  const baseUrl = `http://127.0.0.1:${front}`;
  const users = [{ name: 'hub' }, { name: 'alice' }];
  const tokens = users.map(({ name }) => ({ token: `xoxb-${name}`, user: name }));
  const seed = { slack: { users, tokens } };
  const emulator = await createEmulator({ service: 'slack', hostname: '127.0.0.1', port, baseUrl, seed });
  later(() => emulator.close());
  const proxy = createServer((incoming, response) => {
    const { url: path, method, headers } = incoming;
    const to = {
      host: '127.0.0.1',
      port: path.endsWith('connections.open') ? fake.port : port,
      agent: false,
    };
    const onward = request({ ...to, path, method, headers: { ...headers, connection: 'close' } }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(onward.on('error', () => response.destroy()));
  });
  await once(proxy.listen(front, '127.0.0.1'), 'listening');
  later(() => proxy.close().closeAllConnections());
  const api = `${baseUrl}/api/`;
  const alice = new WebClient('xoxb-alice', { slackApiUrl: api, retryConfig: { retries: 0 } });
  const channel = (await alice.conversations.list()).channels.find(({ name }) => name === 'general').id;
  return { alice, channel, settings: { ...fake.settings, api, token: 'xoxb-hub' } };
}

test('posts, replies, edits, uploads, reacts and deletes on an emulator that others wrote', async () => {
  const { alice, channel, settings } = await startEmulator();
  const { hub, sendPicture, delivered } = await start(settings);
  const history = async () => (await alice.conversations.history({ channel })).messages.toReversed();
  const { id } = await hub.send('a < b');
  await hub.send('answer', { replyTo: id });
  await hub.send('a > b', { replaces: id });
  await sendPicture('look');
  await delivered(4);
  const posts = await history();
  expect(posts).toMatchObject([
    { username: 'tester', text: 'a &gt; b' },
    { text: 'look' },
    { files: [{ name: 'cat.png', size: PICTURE.bytes.length }] },
  ]);
  const thread = await alice.conversations.replies({ channel, ts: posts[0].ts });
  expect(thread.messages[1].text).toBe('answer');
  await hub.send('', { reacts: { to: id, emoji: '🎉' } });
  await hub.send('', { deletes: 'picture' });
  await until(async () => expect(await history()).toMatchObject([{ reactions: [{ name: 'tada' }] }]));
});

test('catches up on its pages, threads and files', async () => {
  const { alice, channel, settings } = await startEmulator();
  const { ts } = await alice.chat.postMessage({ channel, text: 'before' });
  const { hub, inbox, hears } = await start(settings);
  await hub.bundles.stop('slack');
  const lines = Array.from({ length: 105 }, (_, index) => `line ${index}`);
  for (const line of lines) await alice.chat.postMessage({ channel, text: line });
  await alice.chat.postMessage({ channel, text: 'reply', thread_ts: ts });
  await alice.filesUploadV2({
    channel_id: channel,
    file: PICTURE.bytes,
    filename: 'cat.png',
    initial_comment: 'look',
  });
  await hub.bundles.start('slack');
  await hears([...lines, 'reply', 'look']);
  expect(inbox[0].sender).toBe('alice');
  const stored = await hub.get(ChatFiles).open(inbox.at(-1).attachments[0].id);
  expect(await text(Readable.from(stored.content))).toBe('a cat');
});

test("the fake serves Slack's own clients: a post, its event, the acknowledgement and an error", async () => {
  const { settings, events } = await startFakeSlack();
  const clientOptions = { slackApiUrl: settings.api, retryConfig: { retries: 0 } };
  const socket = new SocketModeClient({
    appToken: settings.appToken,
    clientOptions,
    autoReconnectEnabled: false,
  });
  later(() => socket.disconnect());
  await socket.start();
  const { chat } = new WebClient(settings.token, clientOptions);
  const [[{ event, ack }], { ts }] = await Promise.all([
    once(socket, 'message'),
    chat.postMessage({ channel: GENERAL, text: 'hello' }),
  ]);
  expect([event.ts, event.text, events.unacknowledged.size]).toEqual([ts, 'hello', 1]);
  await ack();
  await until(() => events.unacknowledged.size === 0);
  await expect(chat.delete({ channel: GENERAL, ts: '1.0' })).rejects.toThrow('message_not_found');
});
