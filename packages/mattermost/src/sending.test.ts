import { expect, test } from '@jest/globals';
import { marked, ProblemSource } from '@chat/api';
import { ALICE, TOWN_SQUARE } from '@chat/rig/mattermost/fake';
import { until } from '@chat/testkit';
import { start } from '../test/hub.fixture.js';

const ann = { sender: 'ann' };
const withNames = (changes = {}, config = {}) => ({
  prepare({ setup }) {
    Object.assign(setup.config, { EnablePostUsernameOverride: 'true' }, config);
    Object.assign(setup, changes);
  },
});

test.each([
  ['a server that shows names', withNames(), 'hi'],
  ['a server as it is installed', {}, 'ann: hi'],
  ['version 12', withNames({}, { Version: '12.0.0' }), 'ann: hi'],
  ['hardened mode', withNames({ refusesReservedProps: true }), 'ann: hi'],
  ['a server that takes the name off', withNames({ dropsReservedProps: true }), 'ann: hi'],
])('the speaker is named once, also after an edit, on %s', async (_, options, message) => {
  const { hub, shows, network, store } = await start(options);
  const { id } = await hub.send('hi', ann);
  await shows(['ann: hi']);
  expect(store.get(network.posts()[0].id).message).toBe(message);
  await hub.send('ho', { ...ann, replaces: id });
  await hub.send('again', ann);
  await shows(['ann: ho', 'ann: again']);
});

test('the name goes into the text as soon as the server stops showing names', async () => {
  const { hub, shows, hears, server, network } = await start(withNames());
  server.setup.config.EnablePostUsernameOverride = 'false';
  server.events.send('config_changed', {}, { config: server.setup.config });
  await network.post('changed');
  await hears(['changed']);
  await hub.send('hi', ann);
  await shows(['ann: hi']);
});

test('an answer to an answer goes into its thread', async () => {
  const { hub, network, hears, heard, shows } = await start();
  const root = await network.post('root');
  await network.post('reply', { replyTo: root });
  await hears(['root', 'reply']);
  const { id } = await hub.send('one', { ...ann, replyTo: heard()[1].id });
  await hub.send('two', { ...ann, replyTo: id });
  await shows(['ann: one', 'ann: two']);
  expect(network.posts().map(({ replyTo }) => replyTo)).toEqual([root, root]);
});

test('deleting the first post of a thread takes its words and its file, and leaves the replies', async () => {
  const { hub, network, shows, hears, sendPicture } = await start();
  await sendPicture('picture');
  await shows(['ann: cat.png']);
  const reply = await network.post('nice', { replyTo: network.posts()[0].id });
  await hub.send('', { deletes: 'picture' });
  await shows(['(deleted)']);
  expect(network.isThere(reply)).toBe(true);
  expect(network.everything()).not.toMatch(/cat|ann:/);
  await hears(['nice']);
});

test('a post that can no longer be edited gets a line, and is deleted even with a thread', async () => {
  const { hub, network, shows } = await start({
    prepare: ({ setup }) => void (setup.hasEditTimeLimit = true),
  });
  const { id } = await hub.send('one', ann);
  await hub.send('two', { ...ann, replaces: id });
  await shows(['ann: one', 'ann: (edit) two']);
  await network.post('reply', { replyTo: network.posts()[0].id });
  await hub.send('', { deletes: id });
  await shows([]);
});

test('a post that a moderator has deleted unseen does not come back with an edit', async () => {
  const { hub, network, server, shows } = await start();
  const { id } = await hub.send('rude', ann);
  await shows(['ann: rude']);
  server.events.mode = 'held';
  await network.remove(network.posts()[0].id);
  await hub.send('ruder', { ...ann, replaces: id });
  await hub.send('end', ann);
  await shows(['ann: end']);
});

test.each([
  ['the server has forgotten its pending id', ({ store }) => (store.skewMs += 60_000)],
  [
    '200 posts have followed',
    ({ store }) => Array.from({ length: 200 }, () => store.create({ message: 'x' })),
  ],
])('a post whose answer was lost is not repeated when %s', async (_, meanwhile) => {
  const { hub, server, network, store, shows } = await start();
  const create = store.create.bind(store);
  store.create = (fields) => {
    store.create = create;
    const post = create(fields);
    meanwhile(server);
    return post;
  };
  network.loseAnswer();
  await hub.send('once', ann);
  await hub.send('end', ann);
  await until(() => network.posts().some(({ text }) => text.includes('end')));
  await shows(['ann: once', 'ann: end']);
});

test('a long text is split at the limit of an old database', async () => {
  const { hub, network, reaches } = await start({
    prepare: ({ setup }) => void (setup.config.MaxPostSize = '4000'),
  });
  await hub.send('* '.repeat(3_000));
  await reaches({ delivered: 1, refused: 0 });
  expect(network.posts().flatMap(({ text }) => text.match(/\*/g))).toHaveLength(3_000);
});

test.each([
  ['is too large', ({ setup }) => void (setup.config.MaxFileSize = '1')],
  ['a proxy finds too large', (server) => server.failNext('POST /files', 413)],
  ['may not be uploaded', ({ setup }) => void setup.denied.add('upload_file')],
])('a file that %s is named', async (_, prepare) => {
  const { sendPicture, shows } = await start({ prepare });
  await sendPicture('picture');
  await shows([expect.stringMatching(/^ann: .*cat\.png.*5 B/)]);
});

test('a spoiler is labelled, and its link gets no preview', async () => {
  const { hub, network, store, shows } = await start();
  await hub.send('', { ...ann, formatted: marked('https://a.example/end', { type: 'spoiler' }) });
  await shows(['ann: [spoiler: https://a.example/end]']);
  expect(store.get(network.posts()[0].id).props.unsafe_links).toBe('true');
});

test('a name calls its one owner in the channel, and no namesakes, strangers or groups', async () => {
  const { hub, network, reaches } = await start({
    prepare({ store, setup }) {
      setup.config.TeammateNameDisplay = 'full_name';
      for (const username of ['sam', 'sam2', 'stranger']) {
        const id = username.padEnd(26, '0');
        store.users.set(id, { id, username, first_name: 'Sam' });
        if (username !== 'stranger') store.channels.get(TOWN_SQUARE).members.add(id);
      }
    },
  });
  await hub.send('Alice Liddell: ask @sam, @stranger, @channel or @devs', { sender: '@sam2' });
  await reaches({ delivered: 1 });
  expect(network.posts()).toMatchObject([
    { text: '@sam2: @alice: ask @sam, @stranger, @channel or @devs', notifies: [ALICE] },
  ]);
});

test('a missing right to react or to moderate is named, and the talk goes on', async () => {
  const { hub, network, server, hears, heard, shows } = await start();
  server.setup.denied.add('add_reaction').add('delete_others_posts');
  const post = await network.post('spam');
  await hears(['spam']);
  await hub.send('', { reacts: { to: heard()[0].id, emoji: '👍' } });
  await until(() =>
    expect(JSON.stringify(hub.all(ProblemSource).map((source) => source.problems()))).toContain(
      'Post Reactions',
    ),
  );
  await hub.send('', { deletes: heard()[0].id });
  await until(() => expect(hub.warnings().join()).toContain(`"Delete Others' Posts"`));
  await hub.send('end', ann);
  await shows(['ann: end']);
  expect(network.isThere(post)).toBe(true);
});
