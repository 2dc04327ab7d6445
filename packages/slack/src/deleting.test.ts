import { expect, jest, test } from '@jest/globals';
import { ChatFiles, ChatHistory, EndpointStore } from '@chat/api';
import { startFakeSlack } from '@chat/rig/slack/fake';
import { until } from '@chat/testkit';
import { PICTURE, start, textsOf } from '../test/hub.fixture.js';

async function scene() {
  const fake = await startFakeSlack();
  const started = await start(fake.settings);
  const { hub } = started;
  /** Does something while the hub is away for longer than Slack repeats events. */
  async function unheard(change) {
    await hub.bundles.stop('slack');
    const { subscriptions } = fake.events;
    fake.events.subscriptions = [];
    await change();
    fake.events.subscriptions = subscriptions;
    await hub.bundles.start('slack');
  }
  const current = (message) => hub.get(ChatHistory).current(message.id);
  return { fake, workspace: fake.workspace, network: fake.network, unheard, current, ...started };
}

test.each([
  ['at once', 'look', false],
  ['when it is back', 'look', true],
  ['with a message that has no words', '', false],
])('takes away a picture that was deleted, %s', async (_, caption, isAway) => {
  const { hub, workspace, network, inbox, unheard, current } = await scene();
  await network.post(caption, { file: PICTURE });
  await until(() => inbox.length === 1);
  const remove = () => workspace.removeFile(workspace.general.messages[0].files[0].id);
  await (isAway ? unheard(remove) : remove());
  await until(async () => !(await hub.get(ChatFiles).open(inbox[0].attachments[0].id)));
  const left = await current(inbox[0]);
  expect([left?.message ?? '', left?.attachments ?? []]).toEqual([caption, []]);
});

test('keeps the picture of a caption that is edited', async () => {
  const { network, inbox, current } = await scene();
  await network.edit(await network.post('look', { file: PICTURE }), 'see');
  await until(() => inbox.length === 2);
  expect(await current(inbox[0])).toMatchObject({ message: 'see', attachments: inbox[0].attachments });
});

test.each([
  ['hears of that', false, false],
  ['was away', true, false],
  ['was away, and the post has a thread', true, true],
])('does not post again what a moderator has removed, if it %s', async (_, isAway, hasThread) => {
  const { hub, network, unheard, delivered } = await scene();
  const { id } = await hub.send('rude');
  await delivered(1);
  const [post] = network.posts();
  if (hasThread) await network.post('stop that', { replyTo: post.id });
  await (isAway ? unheard(() => network.remove(post.id)) : network.remove(post.id));
  await hub.send('ruder', { replaces: id });
  await hub.send('end');
  await until(() => expect(textsOf(network)).toEqual(['tester: end']));
});

test('finds what was deleted while it was away, but takes no message that Slack only hides for that', async () => {
  const { workspace, network, inbox, unheard, hears, current } = await scene();
  const ids = [];
  for (const text of ['hidden', 'kept', 'password', 'parent']) ids.push(await network.post(text));
  await network.post('child', { replyTo: ids[3] });
  await hears(['hidden', 'kept', 'password', 'parent', 'child']);
  const now = jest.spyOn(Date, 'now').mockImplementation(() => new Date().getTime() + 86_400_000);
  try {
    await unheard(async () => {
      workspace.general.messages.shift();
      for (const id of ids.slice(2)) await network.remove(id);
    });
    await until(() => inbox.length === 7);
  } finally {
    now.mockRestore();
  }
  const left = await Promise.all(inbox.slice(0, 5).map(current));
  expect(left.map((one) => one?.message)).toEqual(['hidden', 'kept', undefined, undefined, 'child']);
});

test.each([
  ['its oldest message', ['password', 'kept'], [undefined, 'kept']],
  ['its only message', ['password'], [undefined]],
])('finds that a channel has lost %s of the last day while it was away', async (_, texts, left) => {
  const { network, inbox, unheard, hears, current } = await scene();
  const ids = [];
  for (const text of texts) ids.push(await network.post(text));
  await hears(texts);
  const now = jest.spyOn(Date, 'now').mockImplementation(() => new Date().getTime() + 60_000);
  await unheard(() => network.remove(ids[0]));
  await until(() => inbox.length > texts.length).finally(() => now.mockRestore());
  const all = await Promise.all(inbox.slice(0, -1).map(current));
  expect(all.map((one) => one?.message)).toEqual(left);
});

test.each([false, true])(
  'does not relay a deleted message that Slack repeats (reply: %s)',
  async (isReply) => {
    const { fake, workspace, network, unheard, hears } = await scene();
    const replyTo = await network.post('question');
    await hears(['question']);
    let event;
    await unheard(async () => {
      const id = await network.post('password', isReply ? { replyTo } : {});
      event = { ...workspace.general.messages.at(-1), type: 'message', channel: workspace.general.id };
      await network.remove(id);
    });
    await network.post('back');
    await hears(['question', 'back']);
    fake.events.send(event, 2);
    await network.post('end');
    await hears(['question', 'back', 'end']);
  },
);

test('deletes a message whose link a crash has lost', async () => {
  const { hub, network, inbox, hears, current } = await scene();
  const link = jest.spyOn(hub.get(EndpointStore), 'link').mockResolvedValue(undefined);
  const id = await network.post('password');
  await hears(['password']);
  await until(() => link.mock.calls.length > 0);
  link.mockRestore();
  await network.remove(id);
  await until(async () => (await current(inbox[0])) === undefined);
});

test('takes down a reply that is deleted while its answer is lost', async () => {
  const { fake, hub, network, inbox, hears } = await scene();
  await network.post('question');
  await hears(['question']);
  network.loseAnswer();
  fake.failNext('conversations.replies', 500);
  const { id } = await hub.send('password', { replyTo: inbox[0].id });
  await until(() => network.posts().length === 1);
  await hub.send('', { deletes: id });
  await until(() => !network.everything().includes('password'));
});
