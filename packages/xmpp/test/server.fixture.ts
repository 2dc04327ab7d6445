import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect } from '@jest/globals';
import { ChatBroker, Status } from '@chat/api';
import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import { later, makeCertificates, shared, TcpProxy } from '@chat/rig';
import { XMPP_PASSWORD } from '@chat/rig/prosody';
import { XmppClient } from '@chat/rig/xmpp-client';
import { conformanceSuite, startHub, until } from '@chat/testkit';
import xmpp from '../src/index.js';

const bundles = { broker, journal, files, xmpp };

/** One server for a suite, with alice and mallory on it, and what its tests do there. */
export function sharedServer(startServer, { tls = false, moderates = false } = {}) {
  const world = shared(async () => {
    const certificates = makeCertificates();
    const server = await startServer({ certificate: certificates.server });
    const [alice, mallory] = await Promise.all(
      ['alice', 'mallory'].map((user) => XmppClient.connect(server.port, user)),
    );
    alice.authority = certificates.ca;
    return { server, alice, mallory, ca: certificates.ca };
  });
  let rooms = 0;

  /** A new room, which alice owns. */
  async function newRoom(host = 'rooms') {
    const room = `room${++rooms}@${host}.localhost`;
    await world().alice.make(room);
    return room;
  }

  const settingsFor = (room, port = world().server.port) => ({
    jid: 'hub@localhost',
    password: XMPP_PASSWORD,
    server: `127.0.0.1:${port}`,
    tls,
    tlsCa: tls ? world().ca : undefined,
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
    const hints = () =>
      hub
        .get(Status)
        .report()
        .problems.filter(({ level }) => level === 'hint')
        .map(({ text }) => text);
    return { hub, status, hints, inbox, heard, network: world().alice.network(room) };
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
    if (moderates) await admin(room, 'jid="hub@localhost" affiliation="admin"');
    let losesAnswer = false;
    const lossy = await tamperingProxy((chunk, near) => {
      if (!losesAnswer || !(tls || chunk.includes('<body>'))) return void near.write(chunk);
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
  abilities.push('postStyled', 'react', 'mentions', ...(moderates ? ['removesOriginals'] : []));
  const conformance = conformanceSuite({ bundles, channel: 'xmpp', abilities, startFarSide });
  return { world, newRoom, settingsFor, start, admin, texts, tamperingProxy, conformance };
}
