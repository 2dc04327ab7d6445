import { expect, test } from '@jest/globals';
import { ChatHistory } from '@chat/api';
import { BOT, TOWN_SQUARE } from '@chat/rig/mattermost/fake';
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
    { type: 'system_leave_team', message: 'alice left the team.' },
    { type: 'system_header_change', props: { new_header: 'Cake' } },
    { type: 'system_purpose_change', message: 'left out' },
    { type: 'burn_on_read', message: 'secret' },
    { type: 'slack_attachment', props: { attachments: [card, { fallback: 'Only this' }, 7] } },
    { type: 'custom_poll' },
    { message: 'odd', props: { attachments: 'none', override_username: {} } },
  ])
    store.create(fields);
  const cards = 'Build\nRun 7 (https://ci.example/7)\nTests: 12\nOnly this';
  await hears(['waves', 'joined', 'left', 'set the header: Cake', cards, '[custom poll]', 'odd']);
  expect(heard().map(({ kind }) => kind)).toEqual([
    'action',
    'event',
    'event',
    'event',
    'text',
    'text',
    'text',
  ]);
  expect(JSON.stringify(status())).toContain('"dropped":1');
});

test.each([
  [{}, ['alice', 'alice', 'alice', 'hub', 'unknown']],
  [
    { EnablePostUsernameOverride: 'true', TeammateNameDisplay: 'nickname_full_name' },
    ['Alice Liddell', 'Alice Liddell', 'CI', 'hub', 'unknown'],
  ],
  [
    { TeammateNameDisplay: 'full_name', ShowFullName: 'false' },
    ['alice', 'alice', 'alice', 'hub', 'unknown'],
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

test("does not quote a post of the hub's that it has no link for", async () => {
  const { store, hears, heard } = await start();
  const own = store.create({ message: 'hunter2', user_id: BOT, props: { chat_hub_key: 'lost' } });
  store.create({ message: 'oops', root_id: own.id });
  await hears(['oops']);
  expect(JSON.stringify(heard())).not.toContain('hunter2');
});

test('cuts the text of cards that no message could hold', async () => {
  const { store, heard } = await start();
  const log = { title: 'Log', text: '`a` :tada: '.repeat(60_000) };
  store.create({ message: 'failed', props: { attachments: [log, { text: 'more' }] } });
  await until(() => expect(heard()).toHaveLength(1));
  expect(heard()[0].message).toMatch(/^failed\nLog\na 🎉 .*…$/);
});

test('a reply to a post that the plan hides arrives, and holds up nothing', async () => {
  let old;
  const { network, store, hears } = await start({
    prepare({ store, setup }) {
      old = store.create({ message: 'old' }).id;
      setup.firstAccessibleTime = store.now();
    },
  });
  store.create({ message: 'reply', root_id: old });
  await network.post('next');
  await hears(['reply', 'next']);
});

test("a picture keeps its own address, not that of the server's proxy", async () => {
  const { store, hears } = await start();
  store.create({
    message: '![](https://chat.example/api/v4/image?url=a)',
    message_source: '![](https://a.example/b.gif)',
  });
  await hears(['https://a.example/b.gif']);
});

test('a file arrives although its post does not describe it', async () => {
  const { network, store, heard } = await start();
  const forClient = store.forClient.bind(store);
  store.forClient = (post) => ({ ...forClient(post), metadata: {} });
  await network.post('', { file: PICTURE });
  await until(() => expect(heard()).toMatchObject([{ attachments: [{ size: PICTURE.bytes.length }] }]));
});

test('a post with a time far ahead hides nothing that is said in a later outage', async () => {
  const { network, store, hears, whileAway } = await start();
  store.create({ message: 'ahead', create_at: Date.now() * 1_000 });
  await hears(['ahead']);
  await whileAway(() => network.post('missed'));
  await hears(['ahead', 'missed']);
});

test.each([
  ['has the notice of its return', (server) => server.setMember(TOWN_SQUARE, true)],
  ['lacks that yet', ({ store }) => store.channels.get(TOWN_SQUARE).members.add(BOT)],
])('relays deletions but no talk from while it was put out of a channel that %s', async (_, invite) => {
  const { server, network, hears, whileAway } = await start();
  const before = await network.post('before');
  await hears(['before']);
  await whileAway(async () => {
    server.setMember(TOWN_SQUARE, false);
    await network.edit(await network.post('among us'), 'among ourselves');
    await network.remove(before);
    invite(server);
  });
  await network.post('after');
  const told = ['before', expect.stringContaining('the hub was not a member'), '(deletion)', 'after'];
  await hears(told);
  await whileAway(() => network.post('end'));
  await hears([...told, 'end']);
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
  await until(async () => {
    const { reactions } = await hub.get(ChatHistory).current(heard()[2].id);
    expect(reactions.map(({ emoji }) => emoji)).toEqual(['👍🏽']);
  });
});

test('pages through more than 1,000 posts, of which seven share each millisecond, and tells the room of older changes', async () => {
  const { store, heard, whileAway } = await start();
  const texts = Array.from({ length: 1_100 }, (_, index) => `post ${index}`);
  await whileAway(() => {
    const first = store.now();
    for (const [index, message] of texts.entries())
      store.create({ message, create_at: first + Math.floor(index / 7) });
    // These leave a page and the list of changes short.
    for (const offset of [50, 100, 150]) store.create({ type: 'burn_on_read', create_at: first + offset });
  });
  await until(() => expect(heard().length).toBeGreaterThan(texts.length));
  const [notice, ...posts] = heard();
  const numbers = posts.map(({ message }) => Number(message.slice(5)));
  expect(new Set(numbers).size).toBe(texts.length);
  expect(numbers.map((number) => Math.floor(number / 7))).toEqual(
    texts.map((_, index) => Math.floor(index / 7)),
  );
  expect(notice.message).toContain('edited or deleted meanwhile may still show');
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

test('gives up a socket that has gone silent, and reads what it has missed', async () => {
  const { server, network, hears } = await start({ mattermost: hasty(500) });
  server.events.silence();
  await network.post('unheard');
  await hears(['unheard']);
});

test('notices a revoked token on a socket that stays open', async () => {
  const { server, reaches } = await start({ mattermost: hasty() });
  server.isRevoked = true;
  await reaches({ state: 'down', reason: expect.stringContaining('does not accept token') });
});
