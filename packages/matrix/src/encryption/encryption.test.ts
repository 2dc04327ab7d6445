import { createCipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { afterEach, expect, jest, test } from '@jest/globals';
import { ChatFiles, Status } from '@chat/api';
import { ALICE, BOB, HUB, LOBBY, MATRIX_PASSWORD, startFakeMatrix } from '@chat/rig/matrix/fake';
import { until } from '@chat/testkit';
import { start } from '../../test/matrix.fixture.js';
import { startStrictClient } from '../../test/strict-client.fixture.js';

const byPassword = { token: undefined, user: 'hub', password: MATRIX_PASSWORD };
const unreadable = (why) => expect.stringMatching(new RegExp(`could not be decrypted, as .*${why}`));
const editOf = (event_id, body) => ({
  'm.new_content': { msgtype: 'm.text', body },
  'm.relates_to': { rel_type: 'm.replace', event_id },
});

const isOwn = ({ sender, content }) => sender === HUB && content.ciphertext;

afterEach(() => jest.restoreAllMocks());

async function startEncrypted({ settings = {}, before = async () => ({}) } = {}) {
  const fake = await startFakeMatrix();
  fake.encrypt();
  const alice = await startStrictClient(fake, ALICE);
  const scene = await start({ fake, settings: { encrypted: true, ...settings, ...(await before(fake)) } });
  const folder = () => {
    const all = join(scene.hub.dataDir, 'matrix');
    return join(all, readdirSync(all)[0]);
  };
  let count = 0;
  return {
    ...scene,
    alice,
    folder,
    keyFile: () =>
      join(
        folder(),
        readdirSync(folder()).find((name) => name.endsWith('.keys')),
      ),
    problems: () =>
      scene.hub
        .get(Status)
        .report()
        .problems.map(({ text }) => text),
    /** A line each way. */
    async converse() {
      const line = `line ${++count}`;
      await scene.hub.send(`out ${line}`);
      await until(() => fake.rooms.stream.filter(isOwn).length === count);
      expect((await alice.read(HUB)).at(-1)).toMatchObject({ body: `<tester> out ${line}` });
      await alice.say(`in ${line}`);
      await until(() => expect(scene.inbox.at(-1).message).toBe(`in ${line}`));
    },
  };
}

test('text, replies, edits, deletions and files come in', async () => {
  const { fake, hub, alice, inbox } = await startEncrypted();
  const bytes = randomBytes(100_000);
  const first = await alice.say('teh');
  await alice.say('* the', editOf(first, 'the'));
  await alice.say('yes', { 'm.relates_to': { 'm.in_reply_to': { event_id: first } } });
  await alice.say('a.png', { msgtype: 'm.image', file: alice.sealFile(bytes) });
  await until(() => inbox.length === 4);
  const [{ id }] = inbox;
  expect(inbox).toMatchObject([
    { message: 'teh', sender: 'alice' },
    { message: 'the', replaces: id },
    { replyTo: id },
    {},
  ]);
  expect(await buffer((await hub.get(ChatFiles).open(inbox[3].attachments[0].id)).content)).toEqual(bytes);
  await fake.network.remove(first);
  await until(() => expect(inbox[4]).toMatchObject({ deletes: id }));
});

test('text, replies, edits, deletions and files go out, and the server sees none of it', async () => {
  const { fake, hub, alice, shows } = await startEncrypted();
  const bytes = Buffer.from('secret picture');
  const file = { name: 'secret.png', type: 'image/png', content: Readable.from([bytes]) };
  const { id } = await hub.send('secret one');
  await hub.send('secret two', { replaces: id });
  await hub.send('secret three', { replyTo: id });
  await hub.send('', { id: 'file', attachments: [await hub.get(ChatFiles).save(file, ['file'])] });
  await shows({ delivered: 4 });
  const [first, edit, reply, picture] = await alice.read(HUB);
  expect(first.body).toBe('<tester> secret one');
  expect(edit).toMatchObject(editOf(first.id, '<tester> secret two'));
  expect(reply['m.relates_to']).toEqual({ 'm.in_reply_to': { event_id: first.id } });
  expect([picture.filename, alice.openFile(picture.file)]).toEqual(['secret.png', bytes]);
  expect(JSON.stringify(fake.rooms.stream) + [...fake.api.media.values()][0].bytes).not.toContain('secret');
  await hub.send('', { deletes: id });
  await until(() => [first, edit].every(({ id }) => !isOwn(fake.rooms.find(fake.room, id))));
});

test('the longest post can still be edited', async () => {
  const { hub, alice, shows } = await startEncrypted();
  const { id } = await hub.send('a'.repeat(29_000));
  await hub.send('b'.repeat(29_000), { replaces: id });
  await shows({ delivered: 2, refused: 0 });
  expect((await alice.read(HUB)).filter((content) => content['m.new_content'])).toHaveLength(2);
});

test('reads what was said while it was away, also if the keys take several syncs', async () => {
  const { fake, alice, whileStopped, hears } = await startEncrypted();
  await whileStopped(async () => {
    await alice.say('one');
    for (let id = 0; id < 100; id++) {
      fake.api.devices.send({ user: BOB, device: 'B' }, 'm.dummy', String(id), { [HUB]: { '*': {} } });
    }
    await alice.rotate();
    await alice.say('two');
  });
  await hears(['one', 'two']);
});

test('never relays what was said while encrypted was off, but keeps the keys that came', async () => {
  const { hub, alice, config, isDown, shows, hears, whileStopped } = await startEncrypted();
  await hub.configure('matrix', { ...config, encrypted: false });
  await whileStopped(() => {});
  await isDown('Set encrypted=true');
  await alice.say('not relayed');
  await shows({ dropped: 1 });
  await whileStopped(async () => {
    await alice.say('nor this');
    await hub.configure('matrix', config);
  });
  await shows({ state: 'up' });
  await alice.say('under the same key');
  await hears(['under the same key']);
});

test('goes on in a room that becomes encrypted, by the key of that channel', async () => {
  const { fake, hub, shows, hears } = await start({
    settings: { channels: { [LOBBY]: { encrypted: true } } },
  });
  const alice = await startStrictClient(fake, ALICE);
  fake.encrypt();
  await alice.say('in');
  await hears(['in']);
  await hub.send('out');
  await shows({ delivered: 1 });
  expect([await alice.read(HUB), fake.network.posts()]).toMatchObject([[{ body: '<tester> out' }], []]);
});

test('gives no new key to a member who has left', async () => {
  const { fake, converse } = await startEncrypted();
  const bob = await startStrictClient(fake, BOB);
  await bob.say('hello');
  await converse();
  fake.rooms.setMember(fake.room, BOB, 'leave');
  await converse();
  fake.rooms.join(fake.room, BOB);
  expect(await bob.read(HUB)).toMatchObject([
    { body: '<tester> out line 1' },
    { unreadable: expect.any(String) },
  ]);
});

test('waits for a key that comes late, and announces a message whose key does not come', async () => {
  const { fake, alice, hears, say, shows, inbox } = await startEncrypted();
  const delayed = (fake.api.devices.delayed = []);
  await alice.say('late');
  say('behind');
  const polls = () => fake.requests.filter((line) => line.endsWith('/sync')).length;
  const before = polls();
  await until(() => polls() > before);
  for (const deliver of delayed.splice(0)) deliver();
  await hears(['late', 'behind']);

  await alice.rotate();
  await alice.say('never');
  const [now, began] = [performance.now.bind(performance), performance.now()];
  const clock = jest.spyOn(performance, 'now').mockImplementation(() => began + (now() - began) * 50);
  while (inbox.length < 3) await new Promise((resolve) => setTimeout(resolve, 10));
  clock.mockRestore();
  await alice.say('nor this');
  say('end');
  await until(() => inbox.at(-1).message === 'end');
  expect(inbox[2].message).toEqual(unreadable('did not send the hub its key'));
  await shows({ state: 'up', dropped: 2 });
});

test('takes no deletion from inside a ciphertext, and no file that the server has changed', async () => {
  const { fake, alice, hears, say } = await startEncrypted();
  await alice.say('', { redacts: say('stays', {}, BOB) }, 'm.room.redaction');
  const file = alice.sealFile(Buffer.from('hello'));
  fake.api.media.get(file.url).bytes[0] ^= 1;
  await alice.say('a.txt', { msgtype: 'm.file', file });
  await hears(['stays', unreadable('forged'), '[a.txt: could not be fetched]']);
});

test('keeps its keys private to their owner', async () => {
  const { folder } = await startEncrypted();
  const modeOf = (name) => statSync(join(folder(), name)).mode & 0o777;
  // While it saves them, there is one more file for a moment.
  await until(() =>
    expect(['..', '.', ...readdirSync(folder())].map(modeOf)).toEqual([0o700, 0o700, 0o600, 0o600]),
  );
});

test.each([
  ['its store is lost', ({ keyFile }) => rmSync(keyFile())],
  ['it was logged out', ({ fake }) => fake.api.logOut(HUB)],
])('takes a new device under the same identity when %s', async (_, happen) => {
  const scene = await startEncrypted({ settings: byPassword });
  const identity = scene.fake.api.devices.identities.get(HUB).master.keys;
  await scene.converse();
  await scene.whileStopped(() => happen(scene));
  await scene.converse();
  expect([scene.fake.api.devices.identities.get(HUB).master.keys, scene.problems()]).toEqual([identity, []]);
});

test('keeps its device when its token expires', async () => {
  const { fake, converse, folder } = await startEncrypted({ settings: byPassword });
  await converse();
  fake.api.expired.add([...fake.api.sessions.keys()].at(-1));
  await converse();
  expect(readdirSync(folder()).filter((name) => name.endsWith('.keys'))).toHaveLength(1);
});

test.each([
  ['lost', (path) => rmSync(path), 'Set user and password in place of token'],
  ['damaged', (path) => writeFileSync(path, readFileSync(path).subarray(0, 100)), 'move it aside'],
])(
  'with a token, says what to do about a store that is %s, while a plain room works',
  async (_, happen, advice) => {
    let plain;
    const before = async (fake) => ({ channel: [LOBBY, (plain = fake.rooms.create(ALICE))] });
    const { fake, hub, keyFile, whileStopped, isDown, posted } = await startEncrypted({ before });
    await whileStopped(() => happen(keyFile()));
    await isDown(advice);
    await hub.send('hello');
    await posted(['<tester> hello'], fake.networkOf(plain));
    expect(fake.network.posts()).toEqual([]);
  },
);

/** Gives the hub's account an identity, as a client does at its first login. Resolves to the recovery key. */
async function useInAnotherClient(fake) {
  const { olm } = await startStrictClient(fake, HUB);
  const {
    masterKey: master,
    self_signing_key: self_signing,
    userSigningKey: user_signing,
  } = await olm.exportCrossSigningKeys();
  const key = randomBytes(32);
  for (const [kind, secret] of Object.entries({ master, self_signing, user_signing })) {
    const name = `m.cross_signing.${kind}`;
    const [keys, iv] = [
      Buffer.from(hkdfSync('sha256', key, Buffer.alloc(32), name, 64)),
      Buffer.alloc(16, 1),
    ];
    const sealed = createCipheriv('aes-256-ctr', keys.subarray(0, 32), iv).update(secret);
    const mac = createHmac('sha256', keys.subarray(32)).update(sealed).digest('base64');
    const entry = { iv: iv.toString('base64'), ciphertext: sealed.toString('base64'), mac };
    fake.api.accountData.set(`${HUB} ${name}`, { encrypted: { id: entry } });
  }
  const bytes = [0x8b, 0x01, ...key];
  let number = BigInt(`0x${Buffer.from([...bytes, bytes.reduce((a, b) => a ^ b)]).toString('hex')}`);
  let digits = '';
  for (; number > 0n; number /= 58n)
    digits = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'[Number(number % 58n)] + digits;
  return digits.replace(/.{4}(?!$)/g, '$& ');
}

test('leaves an identity from another client alone, says so, and signs itself once it has the recovery key', async () => {
  let recoveryKey;
  const before = async (fake) => void (recoveryKey = await useInAnotherClient(fake));
  const { fake, hub, alice, config, hears, problems, converse } = await startEncrypted({
    settings: byPassword,
    before,
  });
  expect(problems()).toEqual([expect.stringMatching(/not signed.*Set recoveryKey/)]);
  await alice.say('withheld');
  await hears([unreadable('only with signed')]);

  await hub.configure('matrix', { ...config, recoveryKey: '0 is no digit of a key' });
  await until(() => expect(problems()).toEqual([expect.stringContaining('recoveryKey does not open')]));
  await hub.configure('matrix', { ...config, recoveryKey });
  await converse();
  expect(problems()).toEqual([]);
  expect(fake.requests.join()).not.toContain('device_signing');
});
