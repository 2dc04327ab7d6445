import { expect, test } from '@jest/globals';
import { createMessage, joinFormatted, marked } from '@chat/api';
import { later } from '@chat/rig';
import { startFakeSlack } from '@chat/rig/slack/fake';
import { until } from '@chat/testkit';
import { start, textsOf } from '../test/hub.fixture.js';
import { connectSlack } from './index.js';

async function scene() {
  const fake = await startFakeSlack();
  return {
    fake,
    network: fake.network,
    messages: fake.workspace.general.messages,
    ...(await start(fake.settings)),
  };
}

test("posts under the speaker's name and picture, and shows an edit as it was typed", async () => {
  const { hub, network, messages, delivered } = await scene();
  const origin = { protocol: 'irc', network: 'irc', channel: '#a', avatar: 'https://a.example/bob.png' };
  const { id } = await hub.send('a < b', { sender: 'bob', origin });
  await hub.send('waves', { sender: 'bob', kind: 'action' });
  await delivered(2);
  expect(messages).toMatchObject([
    { username: 'bob', text: 'a &lt; b', icons: { image_48: origin.avatar } },
    { username: 'bob', text: '* bob waves' },
  ]);
  await hub.send('*a* <b>', { sender: 'bob', origin, replaces: id });
  await until(() => expect(textsOf(network)[0]).toBe('bob: *a* <b>'));
});

test('makes a link of an address, and still posts one that Slack cannot read', async () => {
  const { hub, network, messages, delivered } = await scene();
  await hub.send('see https://a.example/b_c');
  await hub.send('see http://[nowhere');
  await delivered(2);
  expect(messages[0].blocks[0].elements[0].elements[1]).toEqual({
    type: 'link',
    url: 'https://a.example/b_c',
  });
  expect(textsOf(network)[1]).toBe('tester: see http://[nowhere');
});

test('keeps a hidden picture or address out of previews and notifications', async () => {
  const { hub, messages, delivered } = await scene();
  const url = 'https://a.example/end.png';
  await hub.send(url);
  await hub.send('', { formatted: marked(url, { type: 'spoiler' }) });
  await hub.send('', { attachments: [{ name: 'end.png', type: 'image/png', size: 5, url, spoiler: true }] });
  await hub.send(`[spoiler] ${url}`);
  await delivered(4);
  expect(messages.map(({ unfurls, text }) => [unfurls, text])).toEqual([
    [true, url],
    ...Array(3).fill([false, '[spoiler]']),
  ]);
});

test('keeps a spoiler out of the notification of a post without formatting', async () => {
  const fake = await startFakeSlack();
  const { hub, delivered } = await start({ ...fake.settings, formatting: false });
  await hub.send('', { formatted: marked('the butler', { type: 'spoiler' }) });
  await delivered(1);
  expect(fake.workspace.general.messages).toMatchObject([{ text: '[spoiler]' }]);
  expect(textsOf(fake.network)).toEqual(['tester: [spoiler: the butler]']);
});

test('splits a text whose blocks would be too long, and keeps its styles', async () => {
  const { hub, network, delivered } = await scene();
  await hub.send('', { formatted: joinFormatted(Array(300).fill(marked('a', { type: 'bold' })), ' ') });
  await delivered(1);
  expect(
    network
      .posts()
      .map(({ styled }) => styled.bold)
      .join(''),
  ).toBe('a'.repeat(300));
});

test('puts all parts and the file of an answer to an answer into the thread', async () => {
  const { network, inbox, hears, sendPicture, delivered } = await scene();
  const first = await network.post('first');
  await network.post('second', { replyTo: first });
  await hears(['first', 'second']);
  await sendPicture('long '.repeat(1_000), { replyTo: inbox[1].id });
  await delivered(1);
  expect(network.posts().map(({ replyTo }) => replyTo)).toEqual([first, first, first]);
});

test('posts without the thread where Slack allows none', async () => {
  const { fake, hub, network, delivered } = await scene();
  const { id } = await hub.send('one');
  await delivered(1);
  fake.failNext('chat.postMessage', 'cannot_reply_to_message');
  await hub.send('two', { replyTo: id });
  await delivered(2);
  expect(network.posts()[1]).toMatchObject({ text: 'tester: two', replyTo: undefined });
});

test('repeats neither a reply nor a file after a lost answer, and removes the file with its message', async () => {
  const { fake, hub, network, inbox, hears, sendPicture, delivered } = await scene();
  await network.post('question');
  await hears(['question']);
  network.loseAnswer();
  fake.failNext('files.completeUploadExternal', 'lost answer');
  await sendPicture('look', { replyTo: inbox[0].id });
  await delivered(1);
  expect(network.posts()).toMatchObject([{ text: 'tester: look' }, { file: { name: 'cat.png' } }]);
  fake.failNext('chat.delete', 'lost answer');
  await hub.send('', { deletes: 'picture' });
  await until(() => expect([network.posts(), fake.workspace.files.size]).toEqual([[], 0]));
});

test('takes a thread under its file for a reply to the message', async () => {
  const { network, inbox, sendPicture, delivered } = await scene();
  await sendPicture('look');
  await delivered(1);
  await network.post('nice', { replyTo: network.posts()[1].id });
  await until(() => expect(inbox.at(-1)).toMatchObject({ message: 'nice', replyTo: 'picture' }));
});

test.each([500, 200, 'Forbidden', 'internal_error', 'not_in_channel'])(
  'keeps the order when a post meets %s',
  async (fault) => {
    const { fake, hub, network, delivered } = await scene();
    fake.failNext('chat.postMessage', fault);
    await Promise.all([hub.send('a'), hub.send('b')]);
    await delivered(2);
    expect(textsOf(network)).toEqual(['tester: a', 'tester: b']);
  },
);

test('clears 1,000 short lines in fewer than 30 calls', async () => {
  const { fake, hub, network, delivered } = await scene();
  // One 429 starts the joining, and each call after it would cost a second at most.
  network.limitRate();
  const lines = Array.from({ length: 1_000 }, (_, index) => `line${index}`);
  await Promise.all(lines.map((line) => hub.send(line)));
  await delivered(1_000);
  expect(
    textsOf(network)
      .join()
      .match(/line\d+/g),
  ).toEqual(lines);
  expect(fake.calls.get('chat.postMessage')).toBeLessThan(30);
});

test('works without a hub', async () => {
  const { settings, network } = await startFakeSlack();
  const heard = [];
  const channel = await connectSlack(settings, ({ message }) => heard.push(message));
  later(channel.close);
  await channel.listener.onMessage(createMessage({ senderId: 'app', sender: 'app', message: 'hello' }));
  await network.post('hello app');
  await until(() => expect([heard, textsOf(network)]).toEqual([['hello app'], ['app: hello']]));
});
