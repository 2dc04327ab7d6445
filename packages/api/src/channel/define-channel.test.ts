import { once } from 'node:events';
import { Readable } from 'node:stream';
import { afterEach, describe, expect, jest, test } from '@jest/globals';
import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import { startHub, until } from '@chat/testkit';
import { memoryNetwork } from '../../test/memory-network.fixture.js';
import { ChatBroker, ChatFiles, ChatHistory, createMessage } from '../index.js';
import { EndpointDown, Refused } from './index.js';

const PLAIN = { hasReplies: false, edit: undefined, remove: undefined, upload: undefined };

async function start({ poster, settings, bundles = { broker, journal, files }, config } = {}) {
  const { network, bundle, farSide } = memoryNetwork(poster);
  const memory = { ...farSide.config.memory, ...settings };
  const hub = await startHub({ bundles: { ...bundles, memory: bundle }, config: { memory, ...config } });
  const status = () =>
    hub
      .get(ChatBroker)
      .status()
      .endpoints.find(({ id }) => id === 'memory://net/lobby');
  await until(() => status().state === 'up');
  const drained = () => until(() => status().waiting === 0);
  const taken = () => network.connection.whenSafe();
  return { hub, network, farSide, status, drained, taken, inbox: hub.listen() };
}

/** Makes the pauses between attempts a few milliseconds, until the test ends. */
const hurry = () => jest.spyOn(Math, 'random').mockReturnValue(3.999);
afterEach(() => void jest.restoreAllMocks());

/** Fails as a 500 does, each post and edit whose text `fails`. */
async function startFailing(fails) {
  const started = await start();
  hurry();
  started.network.fails = fails;
  return started;
}

describe('going out', () => {
  test('a network without replies, edits, deletions or files gets the short forms', async () => {
    const { hub, network, drained } = await start({ poster: PLAIN });
    const { id } = await hub.send('shall we meet at the space on Tuesday evening?', { sender: 'alice' });
    await hub.send('yes', { replyTo: id });
    await hub.send('on Monday?', { sender: 'alice', replaces: id });
    const picture = { name: 'a.png', type: 'image/png', size: 12_000 };
    await hub.send('', { attachments: [picture, { ...picture, url: 'https://chat.test/a.png' }] });
    await drained();
    await hub.send('', { deletes: id });
    await drained();
    expect(network.texts()).toEqual([
      '<alice> shall we meet at the space on Tuesday evening?',
      '<tester> (re alice: "shall we meet at the space on…") yes',
      '<alice> (edit) on Monday?',
      '<tester> [a.png, 12 kB] https://chat.test/a.png',
    ]);
  });

  test('the format names the network, and gives the name for a network that shows it apart', async () => {
    const { hub, network, drained } = await start({
      settings: { format: '[{network}/{channel}] {quietSender}: {message}' },
    });
    await hub.send('{sender}', { origin: { protocol: 'irc', network: 'libera', channel: '#a' } });
    await drained();
    expect(network.made).toMatchObject([
      { text: '[libera/#a] t\u200bester: {sender}', name: '[libera/#a] t\u200bester', body: '{sender}' },
    ]);
  });

  test('an edit may take more posts than its original, or fewer', async () => {
    const { hub, network, drained } = await start({ poster: { maxLength: 60 } });
    const { id } = await hub.send('short');
    await hub.send(`${'a'.repeat(25)} ${'b'.repeat(25)}`, { replaces: id });
    await drained();
    expect(network.texts()).toEqual([`<tester> ${'a'.repeat(25)}`, `<tester>  ${'b'.repeat(25)}`]);
    await hub.send('short again', { replaces: id });
    await drained();
    expect(network.texts()).toEqual(['<tester> short again']);
  });

  test('a refused edit or upload falls back to its short form, which a deletion removes too', async () => {
    const refuse = () => Promise.reject(new Refused('no'));
    const { hub, network, drained } = await start({ poster: { edit: refuse, upload: refuse } });
    const file = { name: 'a.txt', type: 'text/plain', content: Readable.from([Buffer.from('abc')]) };
    await hub.send('one', { id: 'm', attachments: [await hub.get(ChatFiles).save(file, ['m'])] });
    await hub.send('two', { replaces: 'm' });
    await drained();
    expect(network.texts()).toEqual(['<tester> one', '<tester> [a.txt, 3 B]', '<tester> (edit) two']);
    await hub.send('', { deletes: 'm' });
    await until(() => expect(network.texts()).toEqual([]));
  });

  test('the parts of a long message that were posted are not posted again', async () => {
    const { hub, network, drained } = await start({ poster: { maxLength: 60 } });
    network.made.push = (post) => {
      if (network.made.length === 0) network.limitRate();
      return Array.prototype.push.call(network.made, post);
    };
    await hub.send(`${'a'.repeat(25)} ${'b'.repeat(25)}`);
    await drained();
    expect(
      network
        .texts()
        .map((text) => text.at(-1))
        .join(''),
    ).toBe('ab');
  });

  test('an endpoint that is down shows why, masks secrets, and keeps its messages', async () => {
    const { hub, network, status, drained } = await start();
    network.failures.push(
      ...Array.from({ length: 10_000 }, () => new EndpointDown('muted for s3cret-token', 10)),
    );
    const { id } = await hub.send('one');
    await hub.send('two');
    await until(() => status().state === 'down');
    expect(status()).toMatchObject({ reason: 'muted for ********', waiting: 2 });
    network.failures.length = 0;
    await drained();
    expect([status().state, ...network.made.map(({ body }) => body), id]).toEqual(['up', 'one', 'two', id]);
    expect(hub.warnings()).toHaveLength(1);
  });

  test('what is deleted while it waits behind a rate limit is never posted', async () => {
    const { hub, network, drained } = await start({ bundles: { broker } });
    network.limitRate();
    await hub.send('one');
    const { id } = await hub.send('oops');
    await hub.send('oops again', { replaces: id });
    await hub.send('', { deletes: id });
    await drained();
    expect(network.made.map(({ text }) => text)).toEqual(['<tester> one']);
  });

  test('a message of which a part was posted is not joined, so its rest follows', async () => {
    const { hub, network, drained } = await start({ poster: { maxLength: 100 } });
    network.made.push = (post) => {
      if (network.made.length === 0) network.limitRate();
      return Array.prototype.push.call(network.made, post);
    };
    await Promise.all([hub.send(`${'a'.repeat(60)} ${'b'.repeat(15)}`), hub.send('c')]);
    await drained();
    expect(network.texts().map((text) => text.at(-1))).toEqual(['a', 'b', 'c']);
  });

  test('where edits are posts, those of a joined post go with a line that they show', async () => {
    const shown = new Map();
    const edit = async (_, { key, text }) => shown.set(key, text) && { id: key };
    const remove = async ({ id }) => void shown.delete(id);
    const { hub, network, drained } = await start({ poster: { edit, remove } });
    network.limitRate();
    const [one, two] = await Promise.all(['one', 'two'].map((text) => hub.send(text)));
    const change = async (text, fields, expected) => {
      await drained();
      await hub.send(text, fields);
      await until(() => expect([...shown.values()]).toEqual(expected));
    };
    await change('secret', { replaces: one.id }, ['<tester> secret\n<tester> two']);
    await change('', { deletes: one.id }, ['<tester> two']);
    await change('', { deletes: two.id }, []);
  });

  test('an upload that fails each time is named, and holds up nothing', async () => {
    hurry();
    const upload = () => Promise.reject(new Error('write EPIPE'));
    const { hub, network, drained } = await start({ poster: { upload } });
    const file = { name: 'a.txt', type: 'text/plain', content: Readable.from([Buffer.from('abc')]) };
    await hub.send('', { id: 'm', attachments: [await hub.get(ChatFiles).save(file, ['m'])] });
    await hub.send('next');
    await drained();
    expect(network.texts()).toEqual(['<tester> [a.txt, 3 B]', '<tester> next']);
  });

  test.each([
    ['every call fails', () => true],
    ['one call in four passes', (call) => call % 4 !== 0],
    ['two calls in nine pass', (call) => ![4, 5].includes(call % 9)],
  ])('an outage loses nothing and keeps the order: %s', async (_, fails) => {
    let calls = 0;
    const { hub, network, status, drained } = await startFailing(() => ++calls < 25 && fails(calls));
    await Promise.all(['one', 'two', 'three'].map((text) => hub.send(text)));
    await drained();
    expect([network.texts(), status().refused]).toEqual([
      ['<tester> one', '<tester> two', '<tester> three'],
      0,
    ]);
  });

  test('a joined post whose answer a restart cut off is not repeated', async () => {
    const { hub, network, drained } = await start();
    network.limitRate();
    network.made.push = (post) => {
      delete network.made.push;
      network.made.push(post);
      network.loseAnswer();
      network.isAway = true;
      network.hangUp();
    };
    const [one] = await Promise.all(['one', 'two'].map((text) => hub.send(text)));
    await until(() => network.made.length === 1);
    await hub.bundles.stop('memory');
    await hub.send('three');
    network.isAway = false;
    await hub.bundles.start('memory');
    await drained();
    expect(network.texts()).toEqual(['<tester> one\n<tester> two', '<tester> three']);
    await hub.send('', { deletes: one.id });
    await until(() => expect(network.texts()).toEqual(['<tester> two', '<tester> three']));
  });

  test('edits that wait behind a rate limit are in the joined post at once', async () => {
    const { hub, network, status, drained } = await start();
    network.limitRate();
    const edits = [{ replaces: 'a' }, { replaces: 'b' }, { replaces: 'a' }];
    await Promise.all(
      [{ id: 'a' }, { id: 'b' }, ...edits, {}].map((fields, index) => hub.send(`v${index}`, fields)),
    );
    await drained();
    expect(network.made.map(({ text }) => text)).toEqual(['<tester> v4\n<tester> v3\n<tester> v5']);
    expect(status()).toMatchObject({ delivered: 6, waiting: 0 });
  });

  test('an edit is not lost in the second attempt at a joined post that the network has already', async () => {
    const { hub, network, drained } = await start();
    network.limitRate();
    network.made.push = (post) => {
      delete network.made.push;
      network.made.push(post);
      network.loseAnswer();
      void hub.send('uno', { replaces: 'a' });
    };
    await Promise.all([hub.send('one', { id: 'a' }), hub.send('two')]);
    await until(() => expect(network.texts()).toEqual(['<tester> uno\n<tester> two']));
    await drained();
  });

  test('of a joined post that is refused, only the line at fault is', async () => {
    const { hub, network, status, drained } = await start();
    network.limitRate();
    network.refuse('two');
    await Promise.all(['one', 'two', 'three'].map((text) => hub.send(text)));
    await drained();
    expect(network.texts()).toEqual(['<tester> one', '<tester> three']);
    expect(status()).toMatchObject({ delivered: 2, refused: 1 });
  });
});

describe('coming in', () => {
  test('each room gets its own copy, with its own replies, and nothing passes between them', async () => {
    const { hub, network, inbox, taken, drained } = await start({
      settings: { rooms: ['a', 'b'], label: 'Net' },
    });
    await network.post('two', { replyTo: await network.post('one') });
    await taken();
    await hub.send('three', { room: 'a' });
    await drained();
    expect(inbox.map(({ room, message, replyTo }) => [room, message, replyTo])).toEqual([
      ['a', 'one', undefined],
      ['b', 'one', undefined],
      ['a', 'two', inbox[0].id],
      ['b', 'two', inbox[1].id],
      ['a', 'three', undefined],
    ]);
    expect(inbox[0].origin).toEqual({
      protocol: 'memory',
      network: 'Net',
      channel: 'lobby',
      author: 'alice-1',
    });
  });

  test("only the author or a moderator deletes, and a moderator not the hub's own posts", async () => {
    const { hub, network, inbox, status, taken, drained } = await start();
    const id = await network.post('theirs');
    await hub.send('ours');
    await drained();
    network.say({ deletes: id, author: 'mallory' });
    network.say({ deletes: network.made[0].id, by: 'moderator' });
    await taken();
    expect([inbox.length, status().dropped]).toEqual([2, 1]);
    network.say({ deletes: id, by: 'moderator' });
    await network.edit(id, 'back again');
    await taken();
    const original = inbox.find(({ message }) => message === 'theirs');
    expect(inbox.slice(2)).toMatchObject([{ deletes: original.id, sender: 'alice' }]);
  });

  test('an edit that changes nothing is none, and one of an unknown post is a line', async () => {
    const { network, inbox, taken } = await start();
    const id = await network.post('one');
    for (const text of ['one', 'two', 'two', 'one']) await network.edit(id, text);
    await network.edit('old', 'three');
    await taken();
    expect(inbox.map(({ message }) => message)).toEqual(['one', 'two', 'one', '(edit) three']);
  });

  test('the replay of an edit that changed nothing does not undo a later one', async () => {
    const { network, inbox, taken } = await start();
    const replaces = await network.post('one');
    const edits = ['one', 'two'].map((text) => ({ id: `to ${text}`, text, replaces }));
    for (const edit of [...edits, ...edits]) network.say(edit);
    await taken();
    expect(inbox.map(({ message }) => message)).toEqual(['one', 'two']);
  });

  test('a file that is too large or not to be had is named, without its address', async () => {
    const { network, inbox, taken } = await start();
    const fail = () => Promise.reject(new Error('https://chat.test/s3cret-token'));
    const files = [
      { name: 'film.mp4', size: 30_000_000, download: fail },
      { name: 'cat.png', download: fail },
      { name: 'dog.png', download: async () => new Response('login', { status: 401 }) },
    ];
    network.say({ text: 'look', files });
    await taken();
    expect(inbox[0].message).toBe(
      'look [film.mp4, 30.0 MB: too large] [cat.png: could not be fetched] [dog.png: could not be fetched]',
    );
  });

  test('a message whose download ends with the connection is read again, with its file', async () => {
    const { network, inbox } = await start();
    const download = jest.fn(async () => new Response('abc'));
    download.mockImplementationOnce(async () => {
      const ended = once(network.connection.signal, 'abort');
      network.hangUp();
      await ended;
      throw new Error('socket hang up');
    });
    network.say({ text: 'look', files: [{ name: 'a.txt', download }] });
    network.say({ text: 'next' });
    await until(() => inbox.length === 2);
    expect(inbox).toMatchObject([{ message: 'look', attachments: [{ size: 3 }] }, { message: 'next' }]);
  });

  test('a channel that started without the journal reads what it missed once that is back', async () => {
    const { hub, network, status, taken } = await start();
    await network.post('before');
    await taken();
    await hub.bundles.stop('memory');
    await network.post('while away');
    await hub.bundles.stop('journal');
    await hub.bundles.start('memory');
    await until(() => status().state === 'up');
    const inbox = hub.listen({ id: 'second' });
    await network.post('without journal');
    await until(() => inbox.length === 1);
    await hub.bundles.start('journal');
    await network.post('after');
    await until(() =>
      expect(inbox.map(({ message }) => message).sort()).toEqual(['after', 'while away', 'without journal']),
    );
  });

  test('a channel that only writes has no gaps', async () => {
    const { hub, network } = await start({ settings: { direction: 'out' } });
    await network.connection.announceGap('lobby', 'the archive has expired');
    expect(hub.warnings()).toEqual([]);
  });

  test('ignored names, patterns and events stay out, and they and an oversize text are counted', async () => {
    const settings = { ignoreNicks: ['git*'], ignorePattern: '(?i)spam' };
    const { network, inbox, status, taken } = await start({ settings });
    network.say({ sender: 'GitHub', text: 'pushed' });
    network.say({ text: 'SPAM' });
    network.say({ text: 'joined', kind: 'event' });
    network.say({ text: 'x'.repeat(70_000) });
    network.say({ text: 'hello' });
    await taken();
    expect([inbox.map(({ message }) => message), status().dropped]).toEqual([['hello'], 3]);
  });

  test('a gap is announced in the room and on the console', async () => {
    const { hub, network } = await start();
    await network.connection.announceGap('lobby', 'the archive has expired');
    await network.connection.whenSafe();
    const [{ kind, message }] = await hub.get(ChatHistory).list({ limit: 1 });
    expect([kind, message]).toEqual(['event', 'Messages from lobby may be missing: the archive has expired']);
    expect(hub.warnings()).toEqual([
      'Messages from memory://net/lobby may be missing: the archive has expired.',
    ]);
  });
});

describe('while the journal is stopped', () => {
  async function deleteBothWays() {
    const started = await start();
    const { hub, network, drained, taken } = started;
    const [theirs, ours] = [await network.post('theirs'), await hub.send('ours')];
    await taken();
    await drained();
    await hub.bundles.stop('journal');
    await network.remove(theirs);
    await hub.send('', { deletes: ours.id });
    await taken();
    await drained();
    return started;
  }

  test('deletions of earlier posts wait for it, with one warning', async () => {
    const { hub, network, inbox } = await deleteBothWays();
    expect(hub.warnings().filter((line) => line.includes('wait for the journal'))).toHaveLength(1);
    await hub.bundles.start('journal');
    const { id } = inbox.find(({ message }) => message === 'theirs');
    await until(() => expect(inbox.filter(({ deletes }) => deletes === id)).toHaveLength(1));
    await until(() => expect(network.texts()).toEqual([]));
  });

  test('a channel that stops says how many deletions it gives up', async () => {
    const { hub } = await deleteBothWays();
    await hub.bundles.stop('memory');
    expect(hub.warnings().join()).toContain('the hub gave up 1');
  });
});

test('the command lists the channels', async () => {
  const { hub } = await start();
  expect(await hub.run('memory:channels')).toBe('lobby');
});

test('without a hub, a message that is not taken is read again, and those behind it wait', async () => {
  const { network, bundle, farSide } = memoryNetwork();
  const heard = [];
  let failures = 1;
  const channel = await bundle.connect(farSide.config.memory, ({ message }) => {
    if (message === 'two' && failures-- > 0) throw new Error('not now');
    heard.push(message);
  });
  await channel.listener.onMessage(createMessage({ senderId: 'app', sender: 'app', message: 'hello' }));
  for (const text of ['one', 'two', 'three']) network.say({ text });
  await until(() => expect(heard).toEqual(['one', 'two', 'three']));
  await channel.close();
  expect([network.texts(), farSide.isConnected()]).toEqual([['<app> hello'], false]);
  await expect(
    channel.listener.onMessage(createMessage({ senderId: 'a', sender: 'a', message: 'late' })),
  ).rejects.toMatchObject({ code: 'CLOSED' });
});
