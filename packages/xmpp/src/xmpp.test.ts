import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Readable } from 'node:stream';
import { expect, test } from '@jest/globals';
import { ChatBroker, ChatFiles, createMessage, EndpointStore } from '@chat/api';
import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import { describeWith, later, makeCertificates, shared, TcpProxy } from '@chat/rig';
import { startProsody, XMPP_PASSWORD } from '@chat/rig/prosody';
import { XmppClient } from '@chat/rig/xmpp-client';
import { conformanceSuite, startHub, until } from '@chat/testkit';
import xmpp, { connectXmpp } from './index.js';

const bundles = { broker, journal, files, xmpp };

describeWith(['prosody', 'openssl'], 'XMPP', () => {
  const world = shared(async () => {
    const certificates = makeCertificates();
    const server = await startProsody({ certificate: certificates.server });
    const [alice, mallory] = await Promise.all(
      ['alice', 'mallory'].map((user) => XmppClient.connect(server.port, user)),
    );
    return { server, alice, mallory, ca: certificates.ca };
  });
  let rooms = 0;

  /** A new room, which alice owns. */
  async function newRoom(host = 'rooms') {
    const room = `room${++rooms}@${host}.localhost`;
    await world().alice.join(room);
    return room;
  }

  const settingsFor = (room, port = world().server.port) => ({
    jid: 'hub@localhost',
    password: XMPP_PASSWORD,
    server: `127.0.0.1:${port}`,
    tls: false,
    channel: [room],
  });

  async function start(room, settings = {}, state = 'up') {
    const hub = await startHub({ bundles, config: { xmpp: { ...settingsFor(room), ...settings } } });
    const status = () =>
      hub
        .get(ChatBroker)
        .status()
        .endpoints.find(({ id }) => id === `xmpp://localhost/${room}`);
    const inbox = hub.listen();
    await until(() => expect(status()).toMatchObject({ state }));
    const heard = () => inbox.filter(({ senderId }) => senderId !== 'test').map(({ message }) => message);
    return { hub, status, inbox, heard, network: world().alice.network(room) };
  }

  const admin = (room, item) =>
    world().alice.ask(
      'set',
      room,
      `<query xmlns="http://jabber.org/protocol/muc#admin"><item ${item}/></query>`,
    );
  const texts = async (network) => (await network.posts()).map(({ text }) => text);

  /** Passes the server's bytes on through `alter`. */
  async function tamperingProxy(alter) {
    const proxy = createServer({ noDelay: true }, (near) => {
      const far = connect({ port: world().server.port, host: '127.0.0.1', noDelay: true });
      near.pipe(far);
      void (async () => {
        for await (const chunk of far) await alter(chunk, near);
      })().catch(() => undefined);
      near.on('error', () => undefined).on('close', () => far.destroy());
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    later(() => void proxy.close());
    return proxy.address().port;
  }

  async function startFarSide() {
    const { alice, mallory } = world();
    const room = await newRoom();
    let losesAnswer = false;
    const lossy = await tamperingProxy((chunk, near) => {
      if (!losesAnswer || !chunk.includes('<body>')) return void near.write(chunk);
      losesAnswer = false;
      near.destroy();
    });
    const proxy = await TcpProxy.start(lossy);
    const network = {
      ...alice.network(room),
      loseAnswer: () => (losesAnswer = true),
      async forgeEdit(id, text) {
        await mallory.join(room);
        const { ownId } = alice.events.find((seen) => seen.id === id);
        await mallory.say(room, text, `<replace xmlns="urn:xmpp:message-correct:0" id="${ownId}"/>`);
      },
    };
    return {
      network,
      config: { xmpp: settingsFor(room, proxy.port) },
      say: async (text) => void (await alice.say(room, text)),
      heard: () => texts(network),
      goAway: () => proxy.close(),
      comeBack: () => proxy.open(),
      isConnected: () => proxy.connections > 0,
      close: () => proxy.close(),
    };
  }

  const abilities = ['edit', 'forgeEdit', 'remove', 'loseAnswer', 'replays', 'converses', 'files'];
  for (const [name, check] of conformanceSuite({ bundles, channel: 'xmpp', abilities, startFarSide }))
    test(name, check);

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
    const moderate =
      '<moderate xmlns="urn:xmpp:message-moderate:0"><retract xmlns="urn:xmpp:message-retract:0"/></moderate>';
    await alice.ask('set', room, `<apply-to xmlns="urn:xmpp:fasten:0" id="${his.id}">${moderate}</apply-to>`);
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
