import { expect, test } from '@jest/globals';
import { EndpointStore } from '@chat/api';
import { ALICE, HUB, LOBBY, startFakeMatrix } from '@chat/rig/matrix/fake';
import { until } from '@chat/testkit';
import { start } from '../test/matrix.fixture.js';

const GAP = expect.stringContaining('may be missing');
const numbered = (count) => Array.from({ length: count }, (_, index) => `line ${index}`);

async function spoilToken({ hub, fake }, token) {
  const [store, scope] = [hub.get(EndpointStore), `matrix://${new URL(fake.url).host} matrix`];
  await store.set(scope, LOBBY, JSON.stringify({ ...JSON.parse(await store.get(scope, LOBBY)), token }));
}

test('does not relay what was said before it first joined', async () => {
  const fake = await startFakeMatrix();
  await fake.network.post('old');
  const { say, hears } = await start({ fake });
  say('new');
  await hears(['new']);
});

test('fills a timeline that the server has cut short, in order', async () => {
  const { say, hears } = await start();
  say('first');
  await hears(['first']);
  for (const line of numbered(250)) say(line);
  await hears(['first', ...numbered(250)]);
});

test('a room that is slow to read does not delay another', async () => {
  const fake = await startFakeMatrix();
  const slow = fake.rooms.create(ALICE);
  const { hub, say, hears } = await start({ fake, settings: { channel: [LOBBY, slow] } });
  await hub.send('both are up');
  await until(() => fake.networkOf(slow).posts().length === 1);
  let release;
  fake.intercept = ({ url }) =>
    url.pathname.includes('/event/') && new Promise((resolve) => (release = resolve));
  await fake.networkOf(slow).edit(await fake.networkOf(slow).post('typo'), 'mended');
  await until(() => release !== undefined);
  await fake.networkOf(slow).post('behind');
  say('quick');
  await hears(['typo', 'quick']);
  release();
  await hears(['typo', 'quick', 'mended', 'behind']);
});

test.each(['garbage', 's999999_0_1'])('loses nothing to the saved token %s', async (token) => {
  const scene = await start();
  scene.say('one');
  await scene.hears(['one']);
  await scene.whileStopped(async () => {
    await spoilToken(scene, token);
    scene.say('two');
  });
  await scene.shows({ state: 'up' });
  scene.say('three');
  await scene.hears(['one', 'two', 'three']);
});

test.each([1, 9])('announces a restore from a backup, and finds the %i lines said since', async (count) => {
  const { fake, say, hears, whileStopped, shows } = await start();
  const backup = fake.rooms.stream.length;
  const before = ['a', 'b', 'c'];
  for (const line of before) say(line);
  await hears(before);
  await whileStopped(() => {
    fake.rooms.stream.length = backup;
    for (const line of numbered(count)) say(line);
  });
  await shows({ state: 'up', dropped: 1 });
  say('after');
  await hears([...before, GAP, ...numbered(count), 'after']);
});

test('relays again after a restore from a backup has undone its ban', async () => {
  const { fake, say, hears, whileStopped, shows, isDown } = await start();
  const backup = fake.rooms.stream.length;
  fake.rooms.setMember(fake.room, HUB, 'ban', { by: ALICE });
  await isDown('cannot join');
  await whileStopped(() => void (fake.rooms.stream.length = backup));
  await shows({ state: 'up' });
  say('after');
  await hears([GAP, 'after']);
});

test.each([
  ['shared', 'while out'],
  ['joined', GAP],
])('joins again after a kick, in a room whose history is %s', async (history_visibility, meanwhile) => {
  const { fake, say, hears, hub, posted, isDown } = await start();
  fake.rooms.setState(fake.room, ALICE, 'm.room.history_visibility', { history_visibility });
  say('one');
  await hears(['one']);
  say('last words');
  fake.rooms.setMember(fake.room, HUB, 'leave', { by: ALICE });
  say('while out');
  await isDown('was removed');
  await hub.send('back');
  await posted(['<tester> back']);
  await hears(['one', 'last words', meanwhile]);
});

test.each([
  ['ban', 'public', 'running'],
  ['leave', 'invite', 'running'],
  ['ban', 'public', 'stopped'],
])(
  'relays deletions but no talk from between its %s in a %s room and its return, while it is %s',
  async (membership, join_rule, state) => {
    const fake = await startFakeMatrix();
    fake.rooms.setState(fake.room, ALICE, 'm.room.join_rules', { join_rule });
    fake.rooms.setMember(fake.room, HUB, 'invite', { by: ALICE });
    const { say, hears, inbox, isDown, shows, whileStopped } = await start({ fake });
    const before = say('before');
    await hears(['before']);
    const shutOut = async () => {
      fake.rooms.setMember(fake.room, HUB, membership, { by: ALICE });
      if (state === 'running') await isDown('cannot join');
      say('among us');
      await fake.network.remove(before);
      fake.rooms.setMember(fake.room, HUB, 'invite', { by: ALICE });
    };
    await (state === 'running' ? shutOut() : whileStopped(shutOut));
    await shows({ state: 'up' });
    say('after');
    const told = [
      'before',
      '(deleted a message)',
      expect.stringContaining('the hub was not a member'),
      'after',
    ];
    await hears(told);
    expect(inbox[1].deletes).toBe(inbox[0].id);
    // Once this is heard, the position has passed the return.
    say('later');
    await hears([...told, 'later']);
    await whileStopped(() => say('end'));
    await hears([...told, 'later', 'end']);
  },
);

test('relays no talk from after a kick if the room has stopped being public since it joined', async () => {
  const { fake, say, hears, isDown, shows } = await start();
  fake.rooms.setState(fake.room, ALICE, 'm.room.join_rules', { join_rule: 'invite' });
  fake.rooms.setMember(fake.room, HUB, 'leave', { by: ALICE });
  await isDown('cannot join');
  say('among us');
  fake.rooms.setMember(fake.room, HUB, 'invite', { by: ALICE });
  await shows({ state: 'up' });
  say('after');
  await hears([expect.stringContaining('the hub was not a member'), 'after']);
});

test.each([
  ['alias', 'running'],
  ['alias', 'stopped'],
  ['id', 'running'],
  ['id', 'stopped'],
])('follows two upgrades of a room named by %s while it is %s', async (by, state) => {
  const fake = await startFakeMatrix();
  const channel = [by === 'id' ? fake.room : LOBBY];
  const { hub, say, hears, posted, whileStopped } = await start({ fake, settings: { channel } });
  const happen = () => {
    for (const line of ['first room', 'second room']) {
      say(line);
      fake.rooms.upgrade(fake.room, ALICE);
    }
    say('third room');
  };
  await (state === 'stopped' ? whileStopped(happen) : happen());
  await hub.send('hello');
  await posted(['<tester> hello']);
  await whileStopped(() => say('later'));
  await hears(['first room', 'second room', 'third room', 'later']);
});

test('starts in the replacement of a room that was upgraded long ago', async () => {
  const fake = await startFakeMatrix();
  const channel = [fake.room];
  fake.rooms.upgrade(fake.room, ALICE);
  await fake.network.post('old');
  const { say, hears } = await start({ fake, settings: { channel } });
  say('new');
  await hears(['new']);
});

test('does not follow upgrades in a circle', async () => {
  const { fake, isDown } = await start();
  const first = fake.room;
  fake.rooms.setState(fake.rooms.upgrade(first, ALICE), ALICE, 'm.room.tombstone', {
    replacement_room: first,
  });
  await isDown('in a circle');
});

test('goes where the alias points, if it was given to another room', async () => {
  const { fake, whileStopped, hub, posted, hears } = await start();
  await whileStopped(() => fake.rooms.create(ALICE, { alias: LOBBY }));
  await hears([GAP]);
  await hub.send('hello');
  await posted(['<tester> hello']);
});
