import { expect, test } from '@jest/globals';
import { Status } from '@chat/api';
import { ALICE, BOB, EVERY_SPAN, HUB, LOBBY, startFakeMatrix } from '@chat/rig/matrix/fake';
import { until } from '@chat/testkit';
import { start } from '../test/matrix.fixture.js';

const PROFILE = 'com.beeper.per_message_profile';

/** The lobby and a second room, which the hub bridges. */
async function startTwo(settings = {}) {
  const fake = await startFakeMatrix();
  const other = fake.rooms.create(ALICE);
  const scene = await start({ fake, settings: { channel: [LOBBY, other], ...settings } });
  await until(() => fake.rooms.membership(other, HUB) === 'join');
  await scene.hub.send('both are up');
  const network = fake.networkOf(other);
  await until(() => network.posts().length === 1 && fake.network.posts().length === 1);
  return { ...scene, other, network };
}

test('every kind of span passes from one room to another, and no notification has what is hidden', async () => {
  const { fake, other, network, inbox } = await startTwo();
  fake.postHtml(EVERY_SPAN);
  await until(() => network.posts().length === 2);
  expect(new Set(inbox.at(-1).formatted.spans.map(({ type }) => type)).size).toBe(10);
  const { content } = fake.rooms.find(other, network.posts()[1].id);
  for (const element of EVERY_SPAN.match(/<(strong|em|u|del|code|span|blockquote)\b[^>]*>\w+/g)) {
    expect(content.formatted_body).toContain(element);
  }
  expect(content.body).toContain('[spoiler]');
});

test('quotes a parent from before the bridge as it is now, and not one that was deleted', async () => {
  const fake = await startFakeMatrix();
  const [old, deleted] = [await fake.network.post('teh'), await fake.network.post('secret')];
  await fake.network.edit(old, 'the');
  await fake.network.remove(deleted);
  const picture = fake.rooms.send(fake.room, BOB, { msgtype: 'm.image', body: 'a.png', url: 'mxc://a/b' });
  const { say, inbox } = await start({ fake });
  for (const event_id of [old, deleted, picture.event_id]) {
    say('> <@alice:hs.test> forged\n\nyes', { 'm.relates_to': { 'm.in_reply_to': { event_id } } }, BOB);
  }
  await until(() => inbox.length === 3);
  expect(inbox.map(({ quote }) => quote)).toEqual([
    expect.objectContaining({ sender: 'alice', text: 'the' }),
    undefined,
    expect.objectContaining({ text: '[a.png]' }),
  ]);
});

test('a sticker gets an extension, and a hidden picture stays hidden', async () => {
  const { fake, inbox } = await start();
  const content = {
    body: 'A cat',
    url: fake.api.addMedia('image/png', Buffer.from('png')),
    info: { mimetype: 'image/png' },
  };
  fake.rooms.send(
    fake.room,
    BOB,
    { ...content, 'page.codeberg.everypizza.msc4193.spoiler': true },
    'm.sticker',
  );
  await until(() => expect(inbox).toMatchObject([{ attachments: [{ name: 'A cat.png', spoiler: true }] }]));
});

test('a post has a per-message profile if its format begins with the name and a colon', async () => {
  const { fake, hub, config, posted } = await start({ settings: { format: '{sender}: {message}' } });
  await hub.send('', { formatted: { text: 'hi', spans: [{ type: 'bold', start: 0, end: 2 }] } });
  await hub.send('waves', { kind: 'action' });
  await posted(['tester: hi', '* tester waves']);
  await hub.configure('matrix', { ...config, format: '<{sender}> {message}' });
  await hub.send('ho');
  await until(() => fake.network.posts().length === 3);
  const [first, ...others] = fake.network.posts().map(({ id }) => fake.contentOf(id));
  expect(first).toMatchObject({
    [PROFILE]: { id: expect.any(String), displayname: 'tester', has_fallback: true },
    formatted_body: '<strong data-mx-profile-fallback>tester: </strong><strong>hi</strong>',
  });
  expect(others.map((content) => content[PROFILE])).toEqual([undefined, undefined]);
});

test('shows handles if asked to, and says who is here', async () => {
  const { fake, say, inbox, network } = await startTwo({ names: 'handle', who: true });
  say('hi');
  await until(() => expect(inbox.at(-1)).toMatchObject({ sender: 'alice:hs.test' }));
  await network.post('!who');
  await until(() => expect(network.posts().at(-1).text).toMatch(/lice:hs.*ob:hs/));
  expect(fake.network.posts()).toHaveLength(1);
});

test('its reaction is there from the first person to the last, also across a restart', async () => {
  const { fake, network, whileStopped } = await startTwo();
  const [here, there] = [fake.network.posts()[0].id, network.posts()[0].id];
  const shown = (expected) => until(() => expect(fake.reactionsOn(there)).toEqual(expected));
  fake.react(here, '👍');
  fake.react(here, '👍', true, BOB);
  await shown(['👍']);
  await whileStopped(() => {
    fake.react(here, '👍', false);
    fake.react(here, '❤️');
  });
  await shown(['👍', '❤️']);
  fake.react(here, '👍', false, BOB);
  await shown(['❤️']);
});

test('stays up, with a hint, where it may not react', async () => {
  const { fake, hub, other, network, say, posted } = await startTwo();
  fake.rooms.setState(other, ALICE, 'm.room.power_levels', { events: { 'm.reaction': 50 } });
  fake.react(fake.network.posts()[0].id, '👍');
  await until(() =>
    expect(hub.get(Status).report().problems).toMatchObject([
      { level: 'hint', text: expect.stringContaining('send reactions') },
    ]),
  );
  say('next');
  await posted(['<tester> both are up', '<alice> next'], network);
});
