import { expect, test } from '@jest/globals';
import { MemberSource } from '@chat/api';
import broker from '@chat/broker';
import { IrcClient, TcpProxy } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import irc from '../index.js';
import { allUp, fast, hears, holds, ircEndpoints, onBothServers } from '../../test/servers.fixture.js';

onBothServers('two configurations that reach one IRC channel', (start) => {
  /** The second takes another way to the server, unless `same`. */
  async function setUp(second: object = {}, same = false) {
    const { port } = await start();
    const proxy = await TcpProxy.start(port);
    const alice = await IrcClient.join(port);
    const config = {
      'connector.irc': fast(port),
      'connector.irc~b': fast(same ? port : proxy.port, { ...second }),
    };
    const hub = await startHub({ bundles: { broker, irc }, config });
    const inbox = hub.listen({ id: 'test' });
    await hub.send('early');
    await allUp(hub, same ? 1 : 2);
    await until(() => hub.warnings().some((text) => text.includes('are the same IRC channel')));
    return { alice, hub, inbox };
  }

  test.each([
    ['by two addresses', {}, false],
    ['by one address with two nicks', { nick: 'other' }, true],
  ])('%s relay everything once, and one goes on without the other', async (_, second, same) => {
    const { alice, hub, inbox } = await setUp(second, same);
    alice.say('one');
    await holds(inbox, ['one']);
    await hub.send('two');
    await hears(alice, ['<tester> early', '<tester> two']);
    await until(() => ircEndpoints(hub).every(({ waiting }) => waiting === 0));

    // Once both know her new nick, no line is still on its way to the second, which it would relay again.
    alice.write('NICK alicia');
    await until(async () => {
      const lists = await Promise.all(hub.all(MemberSource).map((source) => source.members('main')));
      expect(JSON.stringify(lists).match(/"name":"alicia"/g)).toHaveLength(2);
    });
    await hub.configure('connector.irc', undefined);
    await hub.send('three');
    await hears(alice, ['<tester> early', '<tester> two', '<tester> three']);
    alice.say('four');
    await holds(inbox, ['one', 'four']);
  });

  test('in two rooms each relay their own, and do not leak one into the other', async () => {
    const { alice, hub, inbox } = await setUp({ room: 'dev' });
    await hears(alice, ['<tester> early']);
    await hub.send('of dev', { room: 'dev' });
    await hears(alice, ['<tester> early', '<tester> of dev']);
    alice.say('to both');
    await holds(inbox, ['to both', 'to both']);
    expect(inbox.map(({ room }) => room).sort()).toEqual(['dev', 'main']);
  });
});
