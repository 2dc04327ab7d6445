import { expect, test } from '@jest/globals';
import { ChatHistory } from '@chat/api';
import { BOT } from '@chat/rig/mattermost/fake';
import { until } from '@chat/testkit';
import { hasty, PICTURE, start } from '../test/hub.fixture.js';

test('names each kind of post, or leaves it out', async () => {
  const { store, hears, heard, status } = await start({ prepare: () => ({ events: true }) });
  const card = {
    ...{ pretext: '**Build**', title: 'Run 7', title_link: 'https://ci.example/7', fallback: 'unused' },
    fields: [{ title: 'Tests', value: 12 }, { title: 'Empty', value: null }, null],
  };
  for (const fields of [
    { type: 'me', message: '*waves*' },
    { type: 'system_join_channel', message: 'alice joined the channel.' },
    { type: 'system_header_change', props: { new_header: 'Cake' } },
    { type: 'system_purpose_change', message: 'left out' },
    { type: 'burn_on_read', message: 'secret' },
    { type: 'slack_attachment', props: { attachments: [card, { fallback: 'Only this' }, 7] } },
    { type: 'custom_poll' },
    { message: 'odd', props: { attachments: 'none', override_username: {} } },
  ])
    store.create(fields);
  const cards = 'Build\nRun 7 (https://ci.example/7)\nTests: 12\nOnly this';
  await hears(['waves', 'joined', 'set the header: Cake', cards, '[custom poll]', 'odd']);
  expect(heard().map(({ kind }) => kind)).toEqual(['action', 'event', 'event', 'text', 'text', 'text']);
  expect(JSON.stringify(status())).toContain('"dropped":1');
});

test.each([
  [{}, ['alice', 'alice', 'alice', 'hub', 'unknown']],
  [
    { EnablePostUsernameOverride: 'true', TeammateNameDisplay: 'nickname_full_name' },
    ['Alice Liddell', 'Alice Liddell', 'CI', 'hub', 'unknown'],
  ],
])(
  'gives the names that the server shows with %j, also for other posts of the account',
  async (config, names) => {
    const { store, heard } = await start({
      prepare: ({ setup }) => void Object.assign(setup.config, config),
    });
    store.create({ message: 'a' });
    store.create({ message: 'b', props: { override_username: 'boss' } });
    store.create({ message: 'c', props: { override_username: 'CI', from_webhook: 'true' } });
    store.create({ message: 'd', user_id: BOT });
    store.create({ message: 'e', user_id: 'erased'.padEnd(26, '0') });
    await until(() => expect(heard().map(({ sender }) => sender)).toEqual(names));
  },
);

test('of a post from before the bridge, relays no pin, and quotes it in a reply', async () => {
  let old;
  const { store, hears, heard } = await start({
    prepare({ store }) {
      old = store.update(store.create({ message: 'olf' }).id, { message: 'old' }).id;
    },
  });
  store.update(old, {});
  store.create({ message: 'reply', root_id: old });
  await hears(['reply']);
  expect(heard()[0].quote).toEqual({ sender: 'alice', text: 'old' });
});

test('a pin, a reaction and a reply repeat no post, edited or not', async () => {
  const { network, store, hears } = await start();
  const ids = [await network.post('a'), await network.post('b')];
  await network.edit(ids[1], 'b2');
  for (const id of ids) {
    store.update(id, {});
    await network.react(id, '👍', true);
    await network.post('reply', { replyTo: id });
  }
  await hears(['a', 'b', '(edit) b2', 'reply', 'reply']);
});

test('joins two channels of one account, with their threads and edits, and without an echo', async () => {
  let other;
  const { network, shows, hub } = await start({
    prepare(server) {
      other = server.member(server.store.addChannel('other').id);
      return { channel: ['town-square', 'other'] };
    },
  });
  await hub.send('both are up', { sender: 'ann' });
  await until(() => other.posts().length === 1);
  const root = await other.post('question');
  await other.edit(await other.post('answr', { replyTo: root }), 'answer');
  await shows(['ann: both are up', 'alice: question', 'alice: answer']);
  await network.post('thanks', { replyTo: network.posts()[2].id });
  await until(() => expect(other.posts().slice(1)).toMatchObject([{ text: 'alice: thanks', replyTo: root }]));
});

test('a deleted thread goes whole, and a file that is taken off goes too', async () => {
  const { network, store, hears, heard } = await start();
  const root = await network.post('root', { file: PICTURE });
  await network.post('reply', { replyTo: root });
  await hears([expect.stringContaining('root'), 'reply']);
  store.update(root, { file_ids: [] });
  await until(() => expect(heard().map(({ attachments }) => attachments?.length)).toEqual([1, undefined, 0]));
  await network.remove(root);
  await until(() =>
    expect(heard().flatMap(({ deletes }) => deletes ?? [])).toEqual([heard()[0].id, heard()[1].id]),
  );
});

test('events that overtake each other leave each post as it is now', async () => {
  const { network, server, hears } = await start();
  server.events.mode = 'held';
  const id = await network.post('one');
  await network.edit(id, 'two');
  await network.edit(id, 'three');
  await network.remove(await network.post('oops'));
  server.events.mode = 'sent';
  for (const send of server.events.held.reverse()) send();
  await network.post('end');
  await hears(['three', 'end']);
});

test('catches up on replies, edits, deletions and reactions, with a server whose clock is off', async () => {
  const { hub, network, store, hears, heard, whileAway } = await start({
    prepare: ({ store }) => void (store.skewMs = -3_600_000),
  });
  const [edited, deleted, liked] = [
    await network.post('a'),
    await network.post('b'),
    await network.post('c'),
  ];
  await network.react(liked, '🎉', true);
  // Past the stretch that is read again.
  store.skewMs += 60_000;
  await network.post('d');
  await hears(['a', 'b', 'c', 'd']);
  await whileAway(async () => {
    await network.edit(edited, 'a2');
    await network.remove(deleted);
    await network.react(liked, '🎉', false);
    await network.react(liked, '👍🏽', true);
    await network.remove(await network.post('never seen'));
    await network.edit(await network.post('e', { replyTo: liked }), 'e2');
  });
  await hears(['a', 'b', 'c', 'd', '(edit) a2', '(deletion)', 'e2']);
  expect(heard().at(-1).replyTo).toBe(heard()[2].id);
  const { reactions } = await hub.get(ChatHistory).current(heard()[2].id);
  expect(reactions.map(({ emoji }) => emoji)).toEqual(['👍🏽']);
});

test('pages through more than 1,000 posts, of which seven share each millisecond, and warns of older changes', async () => {
  const { hub, store, heard, whileAway } = await start();
  const texts = Array.from({ length: 1_100 }, (_, index) => `post ${index}`);
  await whileAway(() => {
    const first = store.now();
    for (const [index, message] of texts.entries())
      store.create({ message, create_at: first + Math.floor(index / 7) });
  });
  await until(() => expect(heard().length).toBeGreaterThanOrEqual(texts.length));
  const numbers = heard().map(({ message }) => Number(message.slice(5)));
  expect(new Set(numbers).size).toBe(texts.length);
  expect(numbers.map((number) => Math.floor(number / 7))).toEqual(
    texts.map((_, index) => Math.floor(index / 7)),
  );
  expect(hub.warnings().join()).toContain('only 1,000 of the changes');
});

test('reads what a jump in the numbers of events has left out', async () => {
  const { network, server, hears } = await start();
  server.events.mode = 'lost';
  await network.post('lost');
  server.events.mode = 'sent';
  await network.post('next');
  await hears(['lost', 'next']);
});

test('loses nothing while a name cannot be looked up', async () => {
  const { network, server, hears } = await start();
  server.failNext('GET /users/ID', 502);
  await network.post('one');
  await network.post('two');
  await hears(['one', 'two']);
});

test('never relays what was said while the channel only wrote', async () => {
  const { hub, network, settings, hears, shows } = await start();
  await hub.configure('mattermost', { ...settings, direction: 'out' });
  await network.post('private');
  await hub.configure('mattermost', settings);
  await hub.send('back', { sender: 'ann' });
  await shows(['ann: back']);
  await network.post('public');
  await hears(['public']);
});

test('notices a revoked token on a socket that stays open', async () => {
  const { server, reaches } = await start({ mattermost: hasty });
  server.isRevoked = true;
  await reaches({ state: 'down', reason: expect.stringContaining('does not accept token') });
});
