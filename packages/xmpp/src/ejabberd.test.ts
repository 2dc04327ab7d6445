import { Readable } from 'node:stream';
import { expect, test } from '@jest/globals';
import { ChatFiles } from '@chat/api';
import { describeWith } from '@chat/rig';
import { startEjabberd } from '@chat/rig/ejabberd';
import { until } from '@chat/testkit';
import { sharedServer } from '../test/server.fixture.js';

// Its rooms have no occupant ids, and its files go over HTTPS with a private CA.
describeWith(['ejabberdctl', 'openssl'], 'XMPP on ejabberd', () => {
  const { world, newRoom, settingsFor, start, admin, texts, tamperingProxy, conformance } = sharedServer(
    startEjabberd,
    { tls: true },
  );
  const correction = (id) => `<replace xmlns="urn:xmpp:message-correct:0" id="${id}"/>`;
  const retraction = (id) => `<retract xmlns="urn:xmpp:message-retract:1" id="${id}"/>`;

  for (const [name, check] of conformance) test(name, check);

  test('is down while its room is destroyed, and posts what waits once that is made again', async () => {
    const room = await newRoom();
    const { alice } = world();
    const { hub, status, network } = await start(room);
    await alice.ask('set', room, '<query xmlns="http://jabber.org/protocol/muc#owner"><destroy/></query>');
    await hub.send('waits');
    await until(() =>
      expect(status()).toMatchObject({
        state: 'down',
        waiting: 1,
        refused: 0,
        reason: expect.stringContaining('make it again'),
      }),
    );
    await alice.make(room);
    await until(async () => expect(await texts(network)).toEqual(['<tester> waits']));
  });

  test('announces a gap if a temporary room has lost its archive, and none if it has not', async () => {
    const room = await newRoom();
    const { alice } = world();
    const { hub, heard } = await start(room);
    async function whileAway(happen) {
      await hub.bundles.stop('xmpp');
      await until(() => !alice.isPresent(room, 'hub'));
      await happen();
      await hub.bundles.start('xmpp');
    }
    await alice.say(room, 'one');
    await until(() => heard().length === 1);
    await whileAway(() => alice.say(room, 'two'));
    await until(() => expect(heard()).toEqual(['one', 'two']));
    await whileAway(async () => {
      await alice.say(room, 'lost');
      await alice.leave(room);
      await alice.make(room);
      await alice.say(room, 'three');
    });
    await until(() =>
      expect(heard()).toEqual(['one', 'two', expect.stringContaining('may be missing'), 'three']),
    );
  });

  test('lets nobody who takes a nick change what was said under it before', async () => {
    const room = await newRoom();
    const { alice, mallory } = world();
    const { inbox, heard, status, hints } = await start(room);
    const { id, ownId } = await alice.say(room, 'hers');
    await alice.leave(room);
    await mallory.join(room, 'alice');
    await mallory.say(room, 'forged', correction(ownId));
    for (const name of [id, 'unknown']) await mallory.say(room, 'retracted', retraction(name));
    await mallory.say(room, 'done');
    await until(() => heard().includes('done'));
    expect(inbox.filter(({ replaces, deletes }) => replaces ?? deletes)).toEqual([]);
    expect([status().dropped, hints()]).toEqual([1, [expect.stringContaining('an admin')]]);
  });

  test('as an admin, knows an author again after both have been away', async () => {
    const room = await newRoom();
    const { mallory } = world();
    await admin(room, 'jid="hub@localhost" affiliation="admin"');
    await mallory.join(room);
    const { hub, inbox } = await start(room);
    const { id, ownId } = await mallory.say(room, 'typo');
    await until(() => inbox.length === 1);
    expect(inbox[0].origin.author).not.toContain('mallory');
    await mallory.leave(room);
    await mallory.join(room, 'other');
    await mallory.say(room, 'mended', correction(ownId));
    await until(() => expect(inbox[1]).toMatchObject({ replaces: inbox[0].id }));
    await hub.bundles.stop('xmpp');
    await mallory.say(room, 'retracted', retraction(id));
    await hub.bundles.start('xmpp');
    await until(() => expect(inbox[2]).toMatchObject({ deletes: inbox[0].id }));
  });

  test('tells its own line from that of somebody who has taken its nick since', async () => {
    const room = await newRoom();
    const { alice, mallory } = world();
    let isCutOff = false;
    const port = await tamperingProxy((chunk, near) => (isCutOff ? near.destroy() : near.write(chunk)));
    const { hub, heard, status } = await start(room, { server: `127.0.0.1:${port}` });
    isCutOff = true;
    await hub.send('unconfirmed');
    await until(() => !alice.isPresent(room, 'hub'));
    await hub.bundles.stop('xmpp');
    await mallory.join(room, 'hub');
    await mallory.say(room, 'as hub');
    await mallory.leave(room, 'hub');
    await mallory.join(room, 'hub_');
    await mallory.say(room, 'as hub_');
    await mallory.leave(room, 'hub_');
    await mallory.join(room, 'hub');
    isCutOff = false;
    await hub.bundles.start('xmpp');
    await until(() => alice.isPresent(room, 'hub_') && status().waiting === 0);
    await alice.say(room, 'done');
    await until(() => expect(heard()).toEqual(['as hub', 'as hub_', 'done']));
    expect(
      alice.events.filter((seen) => seen.room === room && seen.text?.includes('unconfirmed')),
    ).toHaveLength(1);
  });

  test('trusts tlsCa for chat and files alike, and says so if an upload lacks it', async () => {
    const room = await newRoom();
    const { hub, network, hints } = await start(room, { tls: false, tlsCa: undefined });
    async function sendFile(id) {
      const file = { name: `${id}.txt`, type: 'text/plain', content: Readable.from([Buffer.from(id)]) };
      await hub.send('', { id, attachments: [await hub.get(ChatFiles).save(file, [id])] });
    }
    await sendFile('first');
    await until(() => expect(hints()).toEqual([expect.stringContaining('Check tlsCa')]));
    await hub.configure('xmpp', settingsFor(room));
    await sendFile('second');
    await until(async () => expect((await network.posts()).at(-1).file?.name).toBe('second.txt'));
    expect(hints()).toEqual([]);
  });

  test('tells a room that it may not make from a ban', async () => {
    const missing = await start('missing@rooms.localhost', {}, 'down');
    expect(missing.status().reason).toContain('may not make it');
    const room = await newRoom();
    await admin(room, 'jid="hub@localhost" affiliation="outcast"');
    expect((await start(room, {}, 'down')).status().reason).toContain('lift the ban');
  });
});
