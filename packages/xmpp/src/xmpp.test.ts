import { Readable } from 'node:stream';
import { expect, test } from '@jest/globals';
import {
  ChatFiles,
  ChatHistory,
  createMessage,
  EndpointStore,
  joinFormatted,
  marked,
  MemberSource,
  membersOf,
} from '@chat/api';
import { describeWith, later, TcpProxy } from '@chat/rig';
import { startProsody } from '@chat/rig/prosody';
import { until } from '@chat/testkit';
import { sharedServer } from '../test/server.fixture.js';
import { connectXmpp } from './index.js';

describeWith(['prosody', 'openssl'], 'XMPP on Prosody', () => {
  const { world, newRoom, settingsFor, start, admin, texts, tamperingProxy, conformance } = sharedServer(
    startProsody,
    { moderates: true },
  );
  const lastFromHub = (room) =>
    world().alice.events.findLast(
      (seen) => seen.event === 'message' && seen.room === room && seen.nick === 'hub',
    );

  for (const [name, check] of conformance) test(name, check);

  test('connects with TLS and a CA, and names a certificate that it cannot trust', async () => {
    const room = await newRoom();
    const { hub, status, heard } = await start(room, { tls: true }, 'down');
    expect(status().reason).toContain('check tlsCa');
    await hub.configure('xmpp', { ...settingsFor(room), tls: true, tlsCa: world().ca });
    await until(() => status().state === 'up');
    const text = 'Привет, 日本語 '.repeat(2_000);
    await world().alice.say(room, text);
    await until(() => expect(heard()).toEqual([text]));
  });

  test('does not log in to a server that offers no TLS', async () => {
    const port = await tamperingProxy(
      (chunk, near) => void near.write(chunk.toString().replace(/<starttls[^>]*\/>/, '')),
    );
    const { status } = await start(await newRoom(), { tls: true, server: `127.0.0.1:${port}` }, 'down');
    expect(status().reason).toContain('offers no TLS');
  });

  test('names a wrong password', async () => {
    const { status } = await start(await newRoom(), { password: 'wrong-one' }, 'down');
    expect(status().reason).toContain('check jid and password');
  });

  test('reads a character that is split between two chunks', async () => {
    const room = await newRoom();
    const port = await tamperingProxy(async (chunk, near) => {
      const middle = chunk.indexOf('日') + 1;
      near.write(chunk.subarray(0, middle));
      // Two turns, so that the hub has read the first half.
      await new Promise(setImmediate).then(() => new Promise(setImmediate));
      near.write(chunk.subarray(middle));
    });
    const { heard } = await start(room, { server: `127.0.0.1:${port}` });
    await world().alice.say(room, 'a 日 b');
    await until(() => expect(heard()).toEqual(['a 日 b']));
  });

  test('splits a text whose escaped form would end the connection', async () => {
    const { hub, network, status } = await start(await newRoom());
    await hub.send('&'.repeat(65_536));
    await until(async () =>
      expect((await texts(network)).join('').replace(/[^&]/g, '')).toHaveLength(65_536),
    );
    expect([status().state, hub.warnings()]).toEqual(['up', []]);
  });

  test("cuts a reply's quotation by code points, reads an action, and ignores a forged id of the room's", async () => {
    const room = await newRoom();
    const { alice } = world();
    const { inbox } = await start(room);
    const { id } = await alice.say(room, '😀😀');
    const fallback =
      '<fallback xmlns="urn:xmpp:fallback:0" for="urn:xmpp:reply:0"><body start="0" end="5"/></fallback>';
    await alice.say(room, '> 😀😀\n> yes', `<reply xmlns="urn:xmpp:reply:0" id="${id}"/>${fallback}`);
    await alice.say(room, '/me waves', `<stanza-id xmlns="urn:xmpp:sid:0" by="other.localhost" id="${id}"/>`);
    await until(() =>
      expect(inbox).toMatchObject([
        {},
        { message: '> yes', replyTo: inbox[0].id },
        { message: 'waves', kind: 'action' },
      ]),
    );
  });

  test("takes a moderator's deletion, and not a stranger's", async () => {
    const room = await newRoom();
    const { alice, mallory } = world();
    await mallory.join(room);
    const { inbox, status } = await start(room);
    const [hers, his] = [await alice.say(room, 'hers'), await mallory.say(room, 'spam')];
    const moderated = '<moderated xmlns="urn:xmpp:message-moderate:1"/>';
    await mallory.say(
      room,
      'gone',
      `<retract xmlns="urn:xmpp:message-retract:1" id="${hers.id}">${moderated}</retract>`,
    );
    await until(() => expect([inbox.length, status().dropped]).toEqual([2, 1]));
    await alice.moderate(room, his.id);
    await until(() => expect(inbox.slice(2)).toMatchObject([{ deletes: inbox[1].id }]));
  });

  test('waits while it is muted, and joins again after a kick without losing anything', async () => {
    const room = await newRoom();
    const { hub, network, status, heard } = await start(room);
    await admin(room, 'nick="hub" role="visitor"');
    await hub.send('one');
    await until(() =>
      expect(status()).toMatchObject({ state: 'down', reason: expect.stringContaining('voice') }),
    );
    await admin(room, 'nick="hub" role="none"');
    await world().alice.say(room, 'while it was out');
    await until(async () =>
      expect([await texts(network), heard()]).toEqual([['<tester> one'], ['while it was out']]),
    );
  });

  test('relays deletions but no talk from while it was banned', async () => {
    const room = await newRoom();
    const { network, status, inbox } = await start(room);
    const before = await network.post('before');
    await until(() => inbox.length === 1);
    await admin(room, 'jid="hub@localhost" affiliation="outcast"');
    await until(() => status().state === 'down');
    await network.post('among us');
    await network.remove(before);
    await admin(room, 'jid="hub@localhost" affiliation="none"');
    await until(() => status().state === 'up');
    await network.post('after');
    const gap = expect.stringContaining('the hub was not a member');
    const told = () => inbox.map(({ deletes, message }) => deletes ?? message);
    await until(() => expect(told()).toEqual(['before', inbox[0].id, gap, 'after']));
  });

  test('says what to do about a ban, while another room works', async () => {
    const [banned, open] = [await newRoom(), await newRoom()];
    await admin(banned, 'jid="hub@localhost" affiliation="outcast"');
    const { hub, status } = await start(banned, { channel: [banned, open] }, 'down');
    expect(status().reason).toContain('lift the ban');
    await hub.send('hello');
    await until(async () => expect(await texts(world().alice.network(open))).toEqual(['<tester> hello']));
  });

  test('takes another nick while its own is taken, and hears the one who has it', async () => {
    const room = await newRoom();
    await world().mallory.join(room, 'hub');
    const { heard } = await start(room);
    await world().mallory.say(room, 'I am the hub');
    await until(() =>
      expect([world().alice.isPresent(room, 'hub_'), heard()]).toEqual([true, ['I am the hub']]),
    );
  });

  test('relays joins, leaves and topics as events, but not those that it finds on joining', async () => {
    const room = await newRoom();
    const { alice, mallory } = world();
    const { inbox } = await start(room, { events: true });
    await mallory.join(room);
    mallory.send(`<presence to="${room}/mallory" type="unavailable"/>`);
    await until(() => inbox.length === 2);
    alice.send(`<message to="${room}" type="groupchat"><subject>Tuesday</subject></message>`);
    const expected = ['mallory joined', 'mallory left', 'alice set the topic: Tuesday'];
    await until(() => expect(inbox.map(({ sender, message }) => `${sender} ${message}`)).toEqual(expected));
  });

  test('announces a gap if the archive has lost its position, and reads what is left', async () => {
    const room = await newRoom();
    const { hub, heard } = await start(room);
    await hub.bundles.stop('xmpp');
    await hub
      .get(EndpointStore)
      .set('xmpp://localhost xmpp', room, JSON.stringify({ id: 'expired', time: Date.now() }));
    await world().alice.say(room, 'still there');
    await hub.bundles.start('xmpp');
    await until(() => expect(heard()).toEqual([expect.stringContaining('may be missing'), 'still there']));
  });

  test('warns of a room without an archive, and announces each absence', async () => {
    const room = await newRoom('forgetful');
    const { hub, heard } = await start(room);
    expect(hub.warnings()).toEqual([expect.stringContaining('will be lost')]);
    await world().alice.say(room, 'live');
    await until(() => heard().length === 1);
    await hub.bundles.stop('xmpp');
    await hub.bundles.start('xmpp');
    await until(() => expect(heard()).toEqual(['live', expect.stringContaining('may be missing')]));
  });

  test("passes on a link that is not the server's without fetching it, and names a file that the server refuses", async () => {
    const room = await newRoom();
    const { hub, inbox, network } = await start(room);
    const elsewhere = await TcpProxy.start(world().server.port);
    const url = `http://127.0.0.1:${elsewhere.port}/file_share/a/b.png`;
    await world().alice.say(room, url, `<x xmlns="jabber:x:oob"><url>${url}</url></x>`);
    await until(() => inbox.length === 1);
    expect([inbox[0].message, inbox[0].attachments, elsewhere.connections]).toEqual([url, undefined, 0]);
    const file = {
      name: 'big.bin',
      type: 'application/octet-stream',
      content: Readable.from([Buffer.alloc(2e6)]),
    };
    await hub.send('look', { id: 'big', attachments: [await hub.get(ChatFiles).save(file, ['big'])] });
    await until(async () =>
      expect(await texts(network)).toEqual(['<tester> look', '<tester> [big.bin, 2.0 MB]']),
    );
  });

  test('has several posts under way, and after their answers are lost posts each once and in order', async () => {
    const room = await newRoom();
    let cutOff;
    let isDeaf = false;
    const port = await tamperingProxy((chunk, near) => {
      if (isDeaf) cutOff = () => near.destroy();
      else near.write(chunk);
    });
    const { hub, network, status } = await start(room, { server: `127.0.0.1:${port}` });
    const lines = Array.from({ length: 150 }, (_, index) => `line ${index}`);
    isDeaf = true;
    await Promise.all(lines.map((line) => hub.send(line)));
    await until(async () => cutOff && (await texts(network)).length >= 50);
    expect(status().waiting).toBe(150);
    isDeaf = false;
    cutOff();
    await until(() => status().waiting === 0);
    await world().alice.say(room, 'that was all');
    expect(await texts(network)).toEqual(lines.map((line) => `<tester> ${line}`));
  });

  test('joins and leaves rooms, and changes its format, on the same connection', async () => {
    const { alice } = world();
    const [first, second] = [await newRoom(), await newRoom()];
    const logins = new Set();
    const port = await tamperingProxy((chunk, near) => {
      logins.add(near);
      near.write(chunk);
    });
    const { hub } = await start(first, { server: `127.0.0.1:${port}` });
    await hub.configure('xmpp', { ...settingsFor(second, port), format: '{sender}: {message}' });
    await until(() => !alice.isPresent(first, 'hub') && alice.isPresent(second, 'hub'));
    await hub.send('moved');
    await until(async () => expect(await texts(alice.network(second))).toEqual(['tester: moved']));
    expect(logins.size).toBe(1);
  });

  test('does not catch up on what was said while it was only to write', async () => {
    const room = await newRoom();
    const { hub, heard } = await start(room, { direction: 'out' });
    await hub.bundles.stop('xmpp');
    await world().alice.say(room, 'private');
    await hub.configure('xmpp', settingsFor(room));
    await hub.bundles.start('xmpp');
    await hub.send('back');
    await until(async () => (await texts(world().alice.network(room))).length === 1);
    await world().alice.say(room, 'public');
    await until(() => expect(heard()).toEqual(['public']));
  });

  test('reads styles and a spoiler, and leaves an unstyled body as it is', async () => {
    const room = await newRoom();
    const { alice } = world();
    const { inbox } = await start(room);
    await alice.say(room, 'We meet at ~7~ *8*');
    await alice.say(room, 'he dies', '<spoiler xmlns="urn:xmpp:spoiler:0">The end</spoiler>');
    await alice.say(room, '*as typed*', '<unstyled xmlns="urn:xmpp:styling:0"/>');
    await until(() => inbox.length === 3);
    expect(
      inbox.map(({ message, formatted }) => [message, formatted?.spans.map(({ type }) => type)]),
    ).toEqual([
      ['We meet at ~7~ 8', ['strike', 'bold']],
      ['The end [spoiler: he dies]', ['spoiler']],
      ['*as typed*', undefined],
    ]);
  });

  test('writes styles, hides a spoiler, and marks plain text that would be misread', async () => {
    const room = await newRoom();
    const { hub } = await start(room);
    const expected = [
      [marked('loud', { type: 'bold' }), { text: '<tester> *loud*', unstyled: false }],
      [
        marked('he dies', { type: 'spoiler' }),
        { text: '<tester> [spoiler: he dies]', spoiler: '<tester> [spoiler]' },
      ],
      [joinFormatted(['*as typed*']), { text: '<tester> *as typed*', unstyled: true }],
    ];
    for (const [formatted, seen] of expected) {
      await hub.send('', { formatted });
      await until(() => expect(lastFromHub(room)).toMatchObject(seen));
    }
  });

  test('quotes a parent from before the bridge by the words that the reply carries', async () => {
    const room = await newRoom();
    const { alice } = world();
    const { id } = await alice.say(room, 'lunch?');
    const { inbox } = await start(room);
    const fallback =
      '<fallback xmlns="urn:xmpp:fallback:0" for="urn:xmpp:reply:0"><body start="0" end="9"/></fallback>';
    await alice.say(
      room,
      '> lunch?\nyes',
      `<reply xmlns="urn:xmpp:reply:0" id="${id}" to="${room}/alice"/>${fallback}`,
    );
    await until(() =>
      expect(inbox).toMatchObject([{ message: 'yes', quote: { sender: 'alice', text: 'lunch?' } }]),
    );
  });

  test("does not quote a post of the hub's that it has no link for", async () => {
    const room = await newRoom();
    const { inbox } = await start(room);
    const fallback =
      '<fallback xmlns="urn:xmpp:fallback:0" for="urn:xmpp:reply:0"><body start="0" end="10"/></fallback>';
    const reply = `<reply xmlns="urn:xmpp:reply:0" id="lost" to="${room}/hub"/>`;
    await world().alice.say(room, '> hunter2\noops', reply + fallback);
    await until(() => expect(inbox).toMatchObject([{ message: 'oops' }]));
    expect(JSON.stringify(inbox)).not.toContain('hunter2');
  });

  test('relays each address that stands beside a caption, and follows a correction that takes a file away', async () => {
    const room = await newRoom();
    const { alice } = world();
    const { inbox } = await start(room);
    const own = await alice.upload({ name: 'cat.png', type: 'image/png', bytes: Buffer.from('cat') });
    const links = [own, 'http://127.0.0.1:1/a.png', 'http://127.0.0.1:1/b.png'];
    const { ownId } = await alice.say(
      room,
      'look',
      links.map((url) => `<x xmlns="jabber:x:oob"><url>${url}</url></x>`).join(''),
    );
    await until(() => expect(inbox).toMatchObject([{ attachments: [{ name: 'cat.png' }] }]));
    expect(inbox[0].message).toBe(`look ${links[1]} ${links[2]}`);
    await alice.say(room, 'never mind', `<replace xmlns="urn:xmpp:message-correct:0" id="${ownId}"/>`);
    await until(() =>
      expect(inbox[1]).toMatchObject({ message: 'never mind', replaces: inbox[0].id, attachments: [] }),
    );
  });

  test('posts each line once, and corrects it, in a room that gives reflections a new id', async () => {
    const room = await newRoom('renaming');
    const { hub, network, status } = await start(room);
    const { id } = await hub.send('one');
    await hub.send('two');
    await hub.send('uno', { replaces: id });
    await until(async () =>
      expect([await texts(network), status().waiting]).toEqual([['<tester> uno', '<tester> two'], 0]),
    );
    expect(lastFromHub(room).ownId).toMatch(/^renamed/);
  });

  test('posts each line once under a rate limit', async () => {
    const { hub, network, status } = await start(await newRoom('limited'));
    const words = Array.from({ length: 10 }, (_, index) => `w${index}`);
    await Promise.all(words.map((word) => hub.send(word)));
    await until(async () => expect((await texts(network)).join().match(/w\d/g)?.sort()).toEqual(words));
    expect((await texts(network)).length).toBeLessThan(words.length);
    expect([status().state, status().refused]).toEqual(['up', 0]);
  });

  test('does not take a forbidden post for a mute while it has voice', async () => {
    const port = await tamperingProxy(
      (chunk, near) => void near.write(chunk.toString().replaceAll('policy-violation', 'forbidden')),
    );
    const { hub, status } = await start(await newRoom('limited'), { server: `127.0.0.1:${port}` });
    for (const count of [1, 2, 3, 4]) {
      await hub.send(`w${count}`);
      await until(() => expect(status().delivered).toBe(count));
    }
    expect(hub.warnings().join()).not.toContain('voice');
  });

  test('keeps the reply in the correction of one', async () => {
    const room = await newRoom();
    const { hub, inbox } = await start(room);
    const question = await world().alice.say(room, 'when?');
    await until(() => inbox.length === 1);
    const { id } = await hub.send('at 7', { replyTo: inbox[0].id });
    await hub.send('at 8', { replaces: id });
    await until(() =>
      expect(lastFromHub(room)).toMatchObject({
        text: '<tester> at 8',
        replyTo: question.id,
        replaces: expect.any(String),
      }),
    );
  });

  test('counts an encrypted message and tells the operator, and does not relay its notice', async () => {
    const room = await newRoom();
    const { alice } = world();
    const { heard, status, hints } = await start(room);
    for (const xmlns of ['eu.siacs.conversations.axolotl', 'urn:xmpp:omemo:2'])
      await alice.say(
        room,
        'Your client does not support OMEMO',
        `<encrypted xmlns="${xmlns}"><header sid="1"/><payload>AA==</payload></encrypted>`,
      );
    await alice.say(room, 'in the clear');
    await until(() => expect(heard()).toEqual(['in the clear']));
    expect([status().dropped, hints()]).toEqual([2, [expect.stringContaining('end-to-end encryption')]]);
  });

  test('does not bring back a post that a moderator has removed', async () => {
    const room = await newRoom();
    const { alice } = world();
    const { hub, network, heard } = await start(room);
    const { id } = await hub.send('rude');
    await alice.moderate(room, (await until(async () => (await network.posts())[0])).id);
    await alice.say(room, 'removed');
    await until(() => heard().length === 1);
    await hub.send('still rude', { replaces: id });
    await hub.send('next');
    await until(() => lastFromHub(room).text === '<tester> next');
    expect(alice.events.filter(({ text }) => text?.includes('still rude'))).toEqual([]);
  });

  test('as a moderator, takes its own post, a correction and an original out of the archive', async () => {
    const room = await newRoom();
    const { alice } = world();
    await admin(room, 'jid="hub@localhost" affiliation="admin"');
    const { hub, inbox, status } = await start(room);
    await alice.say(room, 'spam');
    await until(() => inbox.length === 1);
    const { id } = await hub.send('secret one');
    await hub.send('secret two', { replaces: id });
    await until(() => lastFromHub(room)?.replaces && status().waiting === 0);
    const posts = alice.events
      .filter((seen) => seen.room === room && /spam|secret/.test(seen.text))
      .map((seen) => seen.id);
    await hub.send('', { deletes: id });
    await hub.send('', { deletes: inbox[0].id });
    await until(() =>
      expect(posts.filter((post) => alice.events.some(({ moderates }) => moderates === post))).toHaveLength(
        3,
      ),
    );
  });

  test("takes each set of somebody's reactions, and writes its own whole set", async () => {
    const room = await newRoom();
    const { alice } = world();
    const { hub, inbox } = await start(room);
    const post = await alice.say(room, 'done');
    const { id } = await until(() => inbox[0]);
    const known = async () =>
      ((await hub.get(ChatHistory).current(id)).reactions ?? []).map(({ emoji }) => emoji);
    for (const set of [['👍', '🎉'], ['🎉'], []]) {
      await alice.react(room, post.id, set);
      await until(async () => expect(await known()).toEqual(set));
    }
    for (const emoji of ['👍', '🚀']) await hub.send('', { reacts: { to: id, emoji } });
    await until(() => expect(alice.reactions(post.id)).toEqual(['👍', '🚀']));
    await hub.send('', { reacts: { to: id, emoji: '👍', removed: true } });
    await until(() => expect(alice.reactions(post.id)).toEqual(['🚀']));
  });

  test('mentions the occupant who is meant, and knows who is there', async () => {
    const room = await newRoom();
    const { mallory } = world();
    await mallory.join(room);
    const { hub } = await start(room);
    await hub.send('😀 hello @alice');
    await until(() =>
      expect(lastFromHub(room).mentions).toEqual([
        [`xmpp:${room}/alice`, expect.stringMatching(/^@?alice$/)],
      ]),
    );
    const names = async () =>
      (await membersOf(hub.all(MemberSource), 'main'))[0].members.map(({ name }) => name).sort();
    expect(await names()).toEqual(['alice', 'mallory']);
    await mallory.leave(room);
    await until(async () => expect(await names()).toEqual(['alice']));
  });

  test('works without a hub', async () => {
    const room = await newRoom();
    const heard = [];
    const channel = await connectXmpp(settingsFor(room), ({ message }) => heard.push(message));
    later(channel.close);
    await channel.listener.onMessage(createMessage({ senderId: 'app', sender: 'app', message: 'hello' }));
    await world().alice.say(room, 'hello app');
    await until(async () =>
      expect([heard, await texts(world().alice.network(room))]).toEqual([['hello app'], ['<app> hello']]),
    );
  });
});
