import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, jest, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { startFollowed } from '../../test/followed-network.fixture.js';
import { ChatFiles, EndpointStore, Hub, MessageHolder, ProblemSource } from '../index.js';
import { channelsOf, derivedId, EndpointDown, Gone, Refused, TryAgain } from './index.js';

const BOTH = { channel: ['lobby', 'news'] };
const shows = (net, texts) => until(() => expect(net.texts()).toEqual(texts));
const picture = (id) => ({ id, name: `${id}.png`, download: async () => new Response(`bytes of ${id}`) });

/** Sends texts behind a rate limit, so that they share a post. */
async function sendJoined({ hub, net, drained }, drafts) {
  net.post = jest.fn().mockRejectedValueOnce(new TryAgain('slow down', 1));
  const sent = await Promise.all(drafts.map((draft) => hub.send(...[draft].flat())));
  await drained();
  return sent;
}

async function storedText(hub) {
  const { dataDir } = hub.get(Hub);
  const files = (await readdir(dataDir, { recursive: true, withFileTypes: true })).filter((entry) =>
    entry.isFile(),
  );
  const contents = files.map(({ parentPath, name }) =>
    readFile(join(parentPath, name), 'latin1').catch(() => ''),
  );
  return (await Promise.all(contents)).join('');
}

describe('a deleted message', () => {
  test('that is under way is taken down once the network has answered', async () => {
    const { hub, net } = await startFollowed();
    let answer;
    net.post = () => new Promise((resolve) => (answer = resolve));
    const { id } = await hub.send('oops');
    await until(() => answer);
    await hub.send('', { deletes: id });
    answer();
    await until(() => expect(net.posts).toMatchObject([{ isRemoved: true }]));
  });

  test('whose answer was lost is looked up and taken down, and never sent again', async () => {
    const found = { key: undefined };
    const lookUp = async (key) => (key === found.key ? { id: 'lost' } : undefined);
    const { hub, net } = await startFollowed({ poster: { lookUp } });
    net.post = jest.fn(async (post) => {
      net.posts.push({ ...post, id: 'lost' });
      found.key = post.key;
      await hub.send('', { deletes: post.message.id });
      throw new Error('socket hang up');
    });
    await hub.send('oops');
    await until(() => expect(net.posts).toMatchObject([{ isRemoved: true }]));
    expect(net.post).toHaveBeenCalledTimes(1);
  });

  test('is not quoted by a reply that comes while the journal is stopped', async () => {
    const { hub, net, inbox, drained } = await startFollowed();
    await hub.send('hunter2');
    await drained();
    await hub.bundles.stop('journal');
    net.say('lobby', { text: 'really?', replyTo: 'p0', quote: { sender: 'Hub', text: 'hunter2' } });
    const reply = await until(() => inbox.find(({ message }) => message === 'really?'));
    expect(reply.quote).toBeUndefined();
  });

  test('is taken down after an outage and a restart, and holds up no talk meanwhile', async () => {
    let isLimited = true;
    const removed = [];
    const remove = async ({ id }) =>
      isLimited ? Promise.reject(new TryAgain('slow down', 3_600_000)) : void removed.push(id);
    const { hub, net, drained } = await startFollowed({ poster: { remove } });
    const { id } = await hub.send('oops');
    await drained();
    await hub.send('', { deletes: id });
    await hub.send('next');
    await shows(net, ['<tester> oops', '<tester> next']);
    await hub.bundles.stop('net');
    isLimited = false;
    await hub.bundles.start('net');
    await until(() => expect(removed).toEqual(['p0']));
  });

  test('is taken down also by a driver whose channels have no limits for catching up', async () => {
    const channels = (config) => channelsOf(config).map((channel) => ({ ...channel, catchUp: undefined }));
    const { hub, net, drained } = await startFollowed({ driver: { channels } });
    const { id } = await hub.send('oops');
    await drained();
    await hub.send('', { deletes: id });
    await until(() => expect(net.posts).toMatchObject([{ isRemoved: true }]));
  });

  test('that cannot be taken down yet shows in the status', async () => {
    const remove = () => Promise.reject(new EndpointDown('no right', 1));
    const { hub, drained } = await startFollowed({ poster: { remove } });
    const { id } = await hub.send('oops');
    await drained();
    await hub.send('', { deletes: id });
    const problems = () => hub.all(ProblemSource).flatMap((source) => source.problems());
    await until(() => expect(problems()).toMatchObject([{ text: expect.stringContaining('no right') }]));
  });

  test('leaves every event of a joined post where edits keep versions, and the other lines stay', async () => {
    const started = await startFollowed({ poster: { keepsVersions: true } });
    const [, secret] = await sendJoined(started, ['one', 'secret', 'three']);
    await started.hub.send('', { deletes: secret.id });
    await until(() =>
      expect(started.net.posts).toMatchObject([
        { isRemoved: true },
        { text: '<tester> one\n<tester> three' },
      ]),
    );
  });

  test.each([false, true])(
    'leaves the quotations of it, and no edit brings them back (versions: %s)',
    async (keepsVersions) => {
      const { hub, net, drained } = await startFollowed({ poster: { hasReplies: false, keepsVersions } });
      const { id } = await hub.send('hunter2');
      const reply = await hub.send('oh no', { replyTo: id });
      await shows(net, ['<tester> hunter2', '<tester> (re tester: "hunter2") oh no']);
      await hub.send('', { deletes: id });
      await shows(net, ['<tester> oh no']);
      await hub.send('oh dear', { replaces: reply.id });
      await drained();
      await shows(net, ['<tester> oh dear']);
      await until(async () => expect(await storedText(hub)).not.toContain('hunter2'));
    },
  );

  test('leaves its quotation in a joined post', async () => {
    const started = await startFollowed();
    const { hub, net, drained } = started;
    const { id } = await hub.send('hunter2');
    await drained();
    await sendJoined(started, ['one', ['two', { replyTo: id }]]);
    await shows(net, ['<tester> hunter2', '<tester> one\n<tester> (re tester: "hunter2") two']);
    await hub.send('', { deletes: id });
    await shows(net, ['<tester> one\n<tester> two']);
    await until(async () => expect(await storedText(hub)).not.toContain('hunter2'));
  });

  test('from before the bridge leaves the quotation that the network sent along', async () => {
    const { net } = await startFollowed({ settings: BOTH });
    net.say('lobby', {
      text: 'yes',
      replyTo: 'old',
      quote: { sender: 'bob', author: 'bob-1', text: 'hunter2' },
    });
    await shows(net, ['<alice> (re bob: "hunter2") yes']);
    await net.connection.receiveDeletion('lobby', { id: 'old' }, { author: 'bob-1' });
    await shows(net, ['<alice> yes']);
  });

  test('that a network deletes while the journal is stopped is gone after a restart of the channel', async () => {
    const { hub, net, taken } = await startFollowed({ settings: BOTH });
    const id = net.say('lobby', { text: 'hunter2' });
    await shows(net, ['<alice> hunter2']);
    await hub.bundles.stop('journal');
    await net.connection.receiveDeletion('lobby', { id }, 'moderator');
    await until(() => hub.warnings().some((line) => line.includes('wait for the journal')));
    await hub.bundles.stop('net');
    await hub.bundles.start('journal');
    await hub.bundles.start('net');
    await shows(net, []);
    await taken();
    await until(async () => expect(await storedText(hub)).not.toContain('hunter2'));
  });

  test('that a network deletes just as the journal stops is gone when that is back', async () => {
    const { hub, net } = await startFollowed({ settings: BOTH });
    const id = net.say('lobby', { text: 'hunter2' });
    await shows(net, ['<alice> hunter2']);
    await net.connection.whenSafe();
    const store = hub.get(EndpointStore);
    const links = store.links.bind(store);
    const stopped = new Promise((resolve) => {
      store.links = async (endpoint, subject) => {
        const found = await links(endpoint, subject);
        if (subject.remoteId === id) resolve(await hub.bundles.stop('journal'));
        return found;
      };
    });
    await net.connection.receiveDeletion('lobby', { id }, { author: 'alice-1' });
    await stopped;
    await net.connection.whenSafe();
    await hub.bundles.start('journal');
    await shows(net, []);
  });

  test('takes along an edit that named it by another id while the journal was stopped', async () => {
    const { hub, net, taken } = await startFollowed({ settings: BOTH });
    const id = net.say('lobby', { text: 'hunter2', alias: 'chosen' });
    await shows(net, ['<alice> hunter2']);
    await taken();
    await hub.bundles.stop('journal');
    net.say('lobby', { text: 'hunter3', replaces: 'chosen' });
    await shows(net, ['<alice> hunter2', '<alice> (edit) hunter3']);
    await hub.bundles.start('journal');
    await net.connection.receiveDeletion('lobby', { id }, { author: 'alice-1' });
    await shows(net, []);
  });

  test('that its author edits and deletes while the journal is stopped is gone when that is back', async () => {
    const { hub, net, taken } = await startFollowed({ settings: BOTH });
    const id = net.say('lobby', { text: 'hunter2' });
    await shows(net, ['<alice> hunter2']);
    await taken();
    await hub.bundles.stop('journal');
    net.say('lobby', { text: 'hunter3', replaces: id });
    await net.connection.receiveDeletion('lobby', { id }, { author: 'alice-1' });
    await until(() => expect(net.posts).toMatchObject([{}, { isRemoved: true }]));
    await hub.bundles.start('journal');
    await shows(net, []);
  });

  test('that waits for the journal is applied before a position passes it', async () => {
    const { hub, net, inbox, taken } = await startFollowed();
    const id = net.say('lobby', { text: 'hunter2' });
    await taken();
    await hub.bundles.stop('journal');
    await net.connection.receiveDeletion('lobby', { id }, { author: 'alice-1' });
    net.connection.positions.set('lobby', '2');
    await taken();
    const saved = new Promise((resolve) => {
      const set = async (_, key) => key === 'lobby' && resolve(inbox.map(({ message }) => message));
      const note = JSON.stringify({ role: 'heard', room: 'main', sender: 'alice', author: 'alice-1' });
      const links = async () => [{ messageId: inbox[0].id, remoteId: id, note }];
      hub.provide(EndpointStore, { set, links, get: async () => undefined, entries: async () => [] });
    });
    expect(await saved).toEqual(['hunter2', '(deleted a message)']);
  });

  test('whose removal ran while the journal was stopped is taken down when that is back', async () => {
    const { hub, net, drained } = await startFollowed();
    const { id } = await hub.send('hunter2');
    await drained();
    await hub.bundles.stop('journal');
    // As the broker does with a deletion that the journal stored just before it stopped.
    const deletion = { senderId: 'tester', room: 'main', deletes: id };
    const holders = hub.all(MessageHolder);
    for (const holder of holders) holder.forget(deletion);
    await Promise.all(holders.map((holder) => holder.leftovers?.([deletion])));
    await hub.bundles.start('journal');
    await shows(net, []);
  });

  test('whose answer was lost is still known when its removal fails half-way', async () => {
    const removed = [];
    const lookUp = async () => (removed.length === 0 ? { id: 'lost' } : undefined);
    const remove = async ({ id }) => removed.push(id) === 1 && Promise.reject(new TryAgain('slow down', 1));
    const { hub, net } = await startFollowed({ poster: { lookUp, remove } });
    net.post = async (post) => {
      await hub.send('', { deletes: post.message.id });
      throw new Error('socket hang up');
    };
    await hub.send('oops');
    await until(() => expect(removed).toEqual(['lost', 'lost']));
  });

  test("is not quoted from a post of the hub's that it has no record of", async () => {
    const { net, inbox } = await startFollowed();
    net.say('lobby', {
      text: 'yes',
      replyTo: 'lost',
      quote: { sender: 'Hub', text: 'hunter2', isOwn: true },
    });
    await until(() => expect(inbox).toMatchObject([{ message: 'yes' }]));
    expect(inbox[0].quote).toBeUndefined();
  });

  test('that was relayed while the journal was stopped is taken down after a restart', async () => {
    const { hub, net, drained, allUp } = await startFollowed({ settings: BOTH });
    await hub.bundles.stop('journal');
    const id = net.say('lobby', { text: 'hunter2' });
    await shows(net, ['<alice> hunter2']);
    await drained();
    await hub.bundles.start('journal');
    await until(async () =>
      expect(await hub.get(EndpointStore).links('net://here/news', { remoteId: 'p0' })).toHaveLength(1),
    );
    await hub.bundles.stop('net');
    await hub.bundles.start('net');
    await allUp();
    await net.connection.receiveDeletion('lobby', { id }, 'moderator');
    await shows(net, []);
  });

  test('leaves the saved copy of a joined post that was made while the journal was stopped', async () => {
    const { hub, net, drained } = await startFollowed();
    let answer;
    net.post = jest.fn(() => new Promise((resolve) => (answer = resolve)));
    net.post.mockRejectedValueOnce(new TryAgain('slow down', 1));
    const [, { id }] = await Promise.all([hub.send('one'), hub.send('hunter2')]);
    await until(() => answer);
    await hub.bundles.stop('journal');
    answer();
    await drained();
    await hub.bundles.start('journal');
    await hub.send('', { deletes: id });
    await shows(net, ['<tester> one']);
    await until(async () => expect(await storedText(hub)).not.toContain('hunter2'));
  });

  describe('whose joined post got no answer before the channel stopped', () => {
    /** The network takes a key only once. */
    async function stopAfterJoining() {
      const lookUp = async (key) => net.posts.find((post) => post.key === key);
      const post = async (one) => {
        await net.post(one);
        return (await lookUp(one.key)) ?? net.posts[net.posts.push({ ...one, id: one.key }) - 1];
      };
      const started = await startFollowed({ poster: { lookUp, post } });
      const { hub, net } = started;
      net.post = jest.fn((one) => new Promise(() => net.posts.push({ ...one, id: 'lost' })));
      net.post.mockRejectedValueOnce(new TryAgain('slow down', 1));
      const sent = await Promise.all([hub.send('hunter2'), hub.send('hunter3')]);
      await until(() => net.posts.length === 1);
      await hub.bundles.stop('net');
      net.post = jest.fn();
      return { ...started, sent };
    }

    test('is taken down although later lines are joined first', async () => {
      const { hub, net, sent } = await stopAfterJoining();
      for (const text of ['one', 'two', 'three']) await hub.send(text);
      // The first removal of a run does not wait for the talk.
      await hub.send('', { deletes: 'another' });
      for (const { id } of sent) await hub.send('', { deletes: id });
      net.post.mockRejectedValueOnce(new TryAgain('slow down', 300));
      await hub.bundles.start('net');
      await until(() => expect(net.texts().join('\n')).toBe('<tester> one\n<tester> two\n<tester> three'));
    });

    test('is not posted twice if the journal stops before the network is back', async () => {
      const { hub, net, drained } = await stopAfterJoining();
      let letIn;
      net.join = () => new Promise((resolve) => (letIn = resolve));
      await hub.bundles.start('net');
      await until(() => letIn);
      await hub.bundles.stop('journal');
      letIn();
      await drained();
      expect(net.texts()).toEqual(['<tester> hunter2\n<tester> hunter3']);
    });
  });

  test('whose post of the last run got no answer is not joined with others', async () => {
    const { hub, net, drained } = await startFollowed();
    await hub.bundles.stop('net');
    const [{ id }] = [await hub.send('oops'), await hub.send('one'), await hub.send('two')];
    const sentAt = Date.now();
    await until(() => Date.now() > sentAt);
    net.post = jest.fn().mockRejectedValueOnce(new TryAgain('slow down', 50));
    await hub.bundles.start('net');
    await drained();
    expect(net.posts).toMatchObject([
      { key: derivedId('net://here/lobby', id), mayRepeat: true },
      { text: '<tester> one\n<tester> two' },
    ]);
  });

  test('loses also a later part whose answer was lost', async () => {
    const lookUp = async (key) => net.posts.find((post) => post.key === key);
    const { hub, net } = await startFollowed({ poster: { lookUp, maxLength: 60 } });
    net.post = async (post) => {
      if (net.posts.length === 0) return;
      net.posts.push({ ...post, id: 'lost' });
      await hub.send('', { deletes: post.message.id });
      throw new Error('socket hang up');
    };
    await hub.send('the password of the server is hunter2');
    await until(() => expect(net.posts).toMatchObject([{ isRemoved: true }, { isRemoved: true }]));
  });

  test('loses also a post of the last run that the outbox had not come to again', async () => {
    const lookUp = async (key) => net.posts.find((post) => post.key === key);
    const { hub, net, allUp } = await startFollowed({ poster: { lookUp } });
    await hub.bundles.stop('net');
    const [, { id }] = [await hub.send('first'), await hub.send('oops')];
    const sentAt = Date.now();
    await until(() => Date.now() > sentAt);
    net.posts.push({ id: 'lost', text: 'oops', key: derivedId('net://here/lobby', id) });
    let answer;
    net.post = () => new Promise((resolve) => (answer = resolve));
    await hub.bundles.start('net');
    await allUp();
    await until(() => answer);
    await hub.send('', { deletes: id });
    answer();
    await shows(net, ['<tester> first']);
  });

  test('loses also a file that was under way when the channel stopped', async () => {
    const lookUp = async (key) => net.posts.find((post) => post.key === key);
    const upload = async (_, post) => {
      net.posts.push({ ...post, id: 'lost' });
      throw new TryAgain('no answer', 3_600_000);
    };
    const { hub, net, inbox } = await startFollowed({ settings: BOTH, poster: { lookUp, upload } });
    net.say('lobby', { text: 'look', files: [picture('a')] });
    await until(() => net.posts.length === 2);
    await hub.bundles.stop('net');
    await hub.send('', { deletes: inbox[0].id });
    await hub.bundles.start('net');
    await shows(net, []);
  });

  test('is what an edit makes of one whose only picture it takes away', async () => {
    const { net } = await startFollowed({ settings: BOTH });
    const replaces = net.say('lobby', { text: '', files: [picture('a')] });
    await until(() => net.posts.length === 1);
    net.say('lobby', { replaces, text: '', files: [] });
    await shows(net, []);
  });

  test.each([{ group: 'thread' }, { author: 'spammer' }])(
    'does not wait for a journal that never had it, with %j',
    async (of) => {
      const { hub, net, drained } = await startFollowed({ settings: BOTH });
      await hub.bundles.stop('journal');
      net.say('lobby', { text: 'a', group: 'thread', author: 'spammer' });
      net.say('lobby', { text: 'b' });
      await shows(net, ['<alice> a', '<alice> b']);
      await drained();
      await net.connection.receivePurge('lobby', of);
      await shows(net, ['<alice> b']);
    },
  );

  test.each([{ group: 'thread' }, { author: 'spammer' }])('goes with all the others of %j', async (of) => {
    const { net } = await startFollowed({ settings: BOTH });
    for (const text of ['a', 'b']) net.say('lobby', { text, group: 'thread', author: 'spammer' });
    net.say('lobby', { text: 'c' });
    await until(() => net.posts.length === 3);
    await net.connection.receivePurge('lobby', of);
    await shows(net, ['<alice> c']);
  });
});

describe("the hub's moderator", () => {
  async function deleteOriginal(removeOriginal) {
    const { hub, net, inbox, taken } = await startFollowed({ poster: { removeOriginal } });
    net.say('lobby', { text: 'spam' });
    await taken();
    const deletion = await hub.send('', { deletes: inbox[0].id });
    const holders = hub.all(MessageHolder);
    return (await Promise.all(holders.map((holder) => holder.leftovers?.([deletion]) ?? []))).flat();
  }

  test('deletes the original where the hub may', async () => {
    const removed = new Set();
    expect(await deleteOriginal(async ({ id }) => void removed.add(id))).toEqual([]);
    expect([...removed]).toEqual(['lobby-0']);
  });

  test('is told where it may not', async () => {
    const leftovers = await deleteOriginal(() => Promise.reject(new Refused('the bot is no admin')));
    expect(leftovers).toEqual(['net://here/lobby: 1 message left, as the bot is no admin.']);
  });
});

describe("what a network's moderator has removed", () => {
  test('goes only there, and no edit brings it back', async () => {
    const { hub, net, inbox, taken, drained } = await startFollowed({ poster: { edit: undefined } });
    const { id } = await hub.send('rude');
    await drained();
    await net.connection.receiveDeletion('lobby', { id: 'p0' }, 'moderator');
    await taken();
    await hub.send('ruder', { replaces: id });
    await drained();
    expect([net.posts.length, inbox.filter(({ deletes }) => deletes)]).toEqual([1, []]);
  });

  test('stays removed also where only the edit finds that out', async () => {
    const { hub, net, drained } = await startFollowed({
      poster: { edit: () => Promise.reject(new Gone('not found')) },
    });
    const { id } = await hub.send('rude');
    await hub.send('ruder', { replaces: id });
    await drained();
    expect(net.posts).toHaveLength(1);
  });
});

describe('an edit of files', () => {
  async function startWithPictures() {
    const upload = async ({ name }, post) =>
      started.net.posts[started.net.posts.push({ ...post, text: name, id: name }) - 1];
    const started = await startFollowed({ settings: BOTH, poster: { upload } });
    const replaces = started.net.say('lobby', { text: 'look', files: [picture('a'), picture('b')] });
    await shows(started.net, ['<alice> look', 'a.png', 'b.png']);
    return { ...started, edit: (fields) => started.net.say('lobby', { replaces, ...fields }) };
  }

  test('takes a picture away and adds another, everywhere', async () => {
    const { hub, net, inbox, edit } = await startWithPictures();
    const [a, b] = inbox[0].attachments;
    edit({ text: 'look', files: [picture('b'), picture('c')] });
    await shows(net, ['<alice> look', 'b.png', 'c.png']);
    await until(async () => expect(await hub.get(ChatFiles).open(a.id)).toBeUndefined());
    expect(await hub.get(ChatFiles).open(b.id)).toMatchObject({ name: 'b.png' });
  });

  test("keeps the network's own address of a lost picture out of a post that still waits", async () => {
    const { net, inbox, hub } = await startFollowed({ settings: { channel: ['lobby', 'news'] } });
    net.post = () => Promise.reject(new TryAgain('slow down', 20));
    const files = [{ ...picture('a'), url: 'https://cdn.example/a.png' }];
    const replaces = net.say('lobby', { text: 'look', files });
    net.say('lobby', { text: 'look', files: [], replaces });
    await until(() => inbox.length === 2);
    await until(async () => !(await hub.get(ChatFiles).open(inbox[0].attachments[0].id)));
    const sent = [];
    net.post = async ({ text }) => void sent.push(text);
    await until(() => sent.length > 0);
    expect(sent[0]).toBe('<alice> look');
  });

  test('takes a caption away, and leaves the pictures', async () => {
    const { net, edit } = await startWithPictures();
    edit({ text: '', files: [picture('a'), picture('b')] });
    await shows(net, ['a.png', 'b.png']);
  });
});
