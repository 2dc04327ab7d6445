import { expect, test } from '@jest/globals';
import { ALICE, BOT, startFakeSlack } from '@chat/rig/slack/fake';
import { until } from '@chat/testkit';
import { PICTURE, start } from '../test/hub.fixture.js';
import { REDIRECTIONS } from './files.js';
import { compareTs } from './wire.js';

async function scene() {
  const fake = await startFakeSlack();
  const { workspace } = fake;
  const post = (fields) => workspace.post(workspace.general, { user: ALICE, text: '', ...fields });
  const file = () =>
    workspace.describeFile(workspace.addFile({ ...PICTURE, mimetype: PICTURE.type, size: 5 }));
  return { fake, workspace, post, file, ...(await start({ ...fake.settings, events: true })) };
}

/** All subtypes of `@slack/types`, beside `message_changed` and `message_deleted`, and some that it lacks. */
const SUBTYPES = {
  text: 'bot_message file_share thread_broadcast file_comment a_new_one',
  action: 'me_message',
  event: `channel_archive channel_join channel_leave channel_name channel_posting_permissions channel_purpose channel_topic
    channel_unarchive group_join pinned_item reminder_add bot_add huddle_thread`,
};

test('relays each kind of message, names one without words, and leaves out the notices in the place of one', async () => {
  const { post, inbox } = await scene();
  const kinds = Object.entries(SUBTYPES).flatMap(([kind, all]) => all.split(/\s+/).map((one) => [kind, one]));
  post({ subtype: 'ekm_access_denied', text: 'Your admins have suspended access' });
  post({ subtype: 'message_replied', hidden: true });
  for (const [, subtype] of kinds) post({ subtype, text: subtype });
  post({ subtype: 'huddle_thread' });
  await until(() =>
    expect(inbox.map(({ kind, message }) => [kind, message])).toEqual([
      ...kinds,
      ['event', '[huddle thread]'],
    ]),
  );
});

test('acknowledges the events that it has no use for', async () => {
  const { fake } = await scene();
  fake.events.subscriptions.push('app_mention');
  fake.events.send({ type: 'app_mention' });
  expect(fake.events.unacknowledged.size).toBe(1);
  await until(() => fake.events.unacknowledged.size === 0);
});

test('names the author of a forwarded message, and has its picture', async () => {
  const { post, file, inbox, hears } = await scene();
  const forward = { is_share: true, from_url: 'https://a.example', author_name: 'Bob', text: 'I resign' };
  post({ text: 'fyi', attachments: [{ ...forward, files: [file()] }] });
  await hears(['fyi\n(forwarded from Bob)\n> I resign']);
  expect(inbox[0].attachments).toMatchObject([{ name: 'cat.png', size: 5 }]);
});

test('gives the people who post through one app their own names, and its bot that of the app', async () => {
  const { workspace, post, inbox } = await scene();
  workspace.users.set('U0BOB00000', 'bob').set('U0GIFS0000', 'gifs-bot');
  workspace.bots.add('U0GIFS0000');
  for (const user of workspace.users.keys())
    post({ user, bot_id: 'B1', bot_profile: { name: 'Gifs' }, text: user });
  await until(() => expect(inbox.map(({ sender }) => sender)).toEqual(['alice', 'bob', 'Gifs']));
});

test('takes a file that has no name', async () => {
  const { post, file, inbox, hears } = await scene();
  post({ text: 'see', files: [{ ...file(), name: null }] });
  await hears(['see']);
  expect(inbox[0].attachments).toMatchObject([{ name: 'file.png', size: 5 }]);
});

test('has the address of an image block', async () => {
  const { post, hears } = await scene();
  post({ blocks: [{ type: 'image', image_url: 'https://a.example/g.png', alt_text: 'graph' }] });
  await hears(['graph https://a.example/g.png']);
});

test('quotes a parent from before the bridge that Slack sends along', async () => {
  const { post, inbox } = await scene();
  const root = { ts: '1000000000.000001', user: ALICE, text: 'long ago' };
  post({ subtype: 'thread_broadcast', text: 'still true', thread_ts: root.ts, root });
  await until(() => expect(inbox).toMatchObject([{ quote: { sender: 'alice', text: 'long ago' } }]));
});

test("does not quote a post of the hub's that it has no link for", async () => {
  const { post, inbox, hears } = await scene();
  const root = post({ user: undefined, bot_id: BOT.bot_id, username: 'bob', text: 'hunter2' });
  post({ subtype: 'thread_broadcast', text: 'oops', thread_ts: root.ts, root });
  await hears(['oops']);
  expect(JSON.stringify(inbox)).not.toContain('hunter2');
});

test("follows a file to another address of Slack's, and to no other host", async () => {
  const { fake, post, file, inbox, hears } = await scene();
  const other = await startFakeSlack();
  const movedTo = (url) => ({ ...file(), url_private: `${fake.origin}/moved/${encodeURIComponent(url)}` });
  post({ text: 'a', files: [movedTo(file().url_private)] });
  post({ text: 'b', files: [movedTo(`${other.origin}/files-pri/F1`)] });
  await hears(['a', expect.stringContaining('could not be fetched')]);
  expect([inbox[0].attachments[0].size, other.isConnected()]).toEqual([5, false]);
});

test.each([
  ['https://files-origin.slack.com', true, false],
  ['https://a.slack-edge.com', false, true],
  ['http://files.slack.com', false, false],
  ['https://notslack.com', false, false],
  ['https://slack.com.example', false, false],
])('a redirection to %s gets the token: %s, or is followed without it: %s', (address, ...expected) => {
  const url = new URL(address);
  expect([REDIRECTIONS.isTrusted(url), REDIRECTIONS.mayFollow(url)]).toEqual(expected);
});

test('orders ts by their last digit, and across lengths', () => {
  const ordered = ['0', '999999999.999999', '9999999999.000001', '9999999999.000002'];
  expect(ordered.toReversed().sort(compareTs)).toEqual(ordered);
});
