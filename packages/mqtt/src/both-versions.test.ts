import { expect, test } from '@jest/globals';
import { ChatJournal, ChatListener } from '@chat/api';
import journal from '@chat/journal';
import { describeWith, startMosquitto } from '@chat/rig';
import { startAedes } from '@chat/rig/aedes';
import { until } from '@chat/testkit';
import { connectDevice } from '../test/device.fixture.js';
import { hubAt } from '../test/hub.fixture.js';
import { connect } from '../test/plain.fixture.js';

const DOOR = { template: '{contact}', values: { false: 'open', true: 'closed' }, onChange: true };
const withJournal = { bundles: { journal } };

describeWith(['mosquitto'], 'with MQTT 5', () =>
  suite(() => startMosquitto({ extra: ['set_tcp_nodelay true'] })),
);
describeWith([], 'with MQTT 3.1.1', () => suite(startAedes));

function suite(start) {
  const setUp = async (settings, options?) => {
    const { port } = await start();
    return { port, ...(await hubAt(port, settings, options)) };
  };

  test("hears no echo of its own, but a device's equal words", async () => {
    const { hub, device, says, hears } = await setUp({
      subscribe: ['a/#'],
      publish: ['a/b'],
      format: '{message}',
    });
    for (const text of ['same', 'same']) await hub.send(text);
    await hears('a/b same', 'a/b same');
    for (const text of ['same', 'end']) await device.say('a/b', text);
    await says('main tester same', 'main tester same', 'main a/b same', 'main a/b end');
  });

  test('takes a retained message that came while it was away, and no older one', async () => {
    const { hub, device, isUp, configure, says } = await setUp(undefined);
    await device.say('old', 'before', { retain: true });
    await configure({ subscribe: ['old', 'new'] });
    await hub.bundles.stop('mqtt');
    await device.say('new', 'meanwhile', { retain: true });
    await hub.bundles.start('mqtt');
    await until(isUp);
    await device.say('new', 'end');
    await says('main new meanwhile', 'main new end');
  });

  test('lets a sensor speak in sentences, when something has changed', async () => {
    const { hub, device, status, says } = await setUp({ topics: { 'z/+': DOOR } });
    for (const contact of [false, false, undefined, false, undefined, true, true])
      await device.say('z/front', JSON.stringify({ battery: 97, contact }));
    await device.say('z/back', '{"contact":true}');
    await says('main z/front open', 'main z/front closed', 'main z/back closed');
    expect(status()).toMatchObject([{ dropped: 2 }]);
    expect(hub.warnings()).toEqual([expect.stringContaining('no JSON field "contact"')]);
  });

  test('announces once a retained value that changed while it was away', async () => {
    const { hub, device, isUp, says } = await setUp({ subscribe: ['end'], topics: { door: DOOR } });
    await device.say('door', '{"contact":false}', { retain: true });
    await says('main door open');
    for (const [contact, qos] of [
      [false, 1],
      [true, 0],
      [false, 1],
    ]) {
      await hub.bundles.stop('mqtt');
      await device.say('door', JSON.stringify({ contact }), { retain: true, qos });
      await device.say('elsewhere', 'so that the server has read the one before');
      await hub.bundles.start('mqtt');
      await until(isUp);
      if (contact) await says('main door open', 'main door closed');
    }
    await device.say('end', 'end');
    await says('main door open', 'main door closed', 'main door open', 'main end end');
  });

  test('takes a message once where subscriptions overlap, and an equal one again', async () => {
    const { device, says } = await setUp({ subscribe: ['a/#', '+/b'], topics: { 'a/door': DOOR } });
    for (const text of ['same', 'same']) await device.say('a/b', text);
    await device.say('a/door', '{"contact":false}');
    await device.say('a/c', 'end');
    await says('main a/b same', 'main a/b same', 'main a/door open', 'main a/c end');
  });

  test('takes a picture as one line', async () => {
    const { device, says } = await setUp({ subscribe: ['#'] });
    await device.say('camera', Buffer.alloc(12_000, '\xff\xd8\n\0', 'latin1'));
    await says('main camera [binary data, 12 kB]');
  });

  test('shows on its availability topic whether it is there', async () => {
    const { port, hub, proxy, inbox, hears } = await setUp({ subscribe: ['#'], availabilityTopic: 'hub' });
    await hears('hub online');
    proxy.cut();
    await hears('hub online', 'hub offline', 'hub online');
    await hub.bundles.stop('mqtt');
    await hears('hub online', 'hub offline', 'hub online', 'hub offline');
    const late = await connectDevice(port);
    await until(() => expect(late.heard()).toEqual(['hub offline']));
    expect(inbox).toEqual([]);
  });

  test('publishes with the QoS of each topic', async () => {
    const topics = { zero: { qos: 0 }, one: { qos: 1 } };
    const { hub, device, status } = await setUp({ publish: ['zero', 'one', 'two'], qos: 2, topics });
    await device.client.subscribeAsync('#', { qos: 2 });
    await hub.send('hi');
    await until(() =>
      expect(device.packets.map(({ topic, qos }) => `${topic} ${qos}`).sort()).toEqual([
        'one 1',
        'two 2',
        'zero 0',
      ]),
    );
    await until(() => status().every(({ delivered }) => delivered === 1));
  });

  test('lets a device reply, and edit and delete only its own messages', async () => {
    const { hub, device, inbox, status } = await setUp({ subscribe: ['d/+'], payload: 'json' }, withJournal);
    const say = (topic, fields) => device.say(topic, JSON.stringify(fields));
    const asked = await hub.send('tea?');
    await say('d/a', { id: 'm1', message: 'yse', replyTo: asked.id });
    const { id } = await until(() => inbox[1]);
    await say('d/a', { deletes: asked.id, sender: 'tester' });
    await say('d/b', { replaces: id, message: 'no', sender: 'd/a' });
    await say('d/a', { deletes: 'm1', sender: 'somebody else' });
    await say('d/a', { replaces: 'm1', message: 'yes' });
    await say('d/a', { replaces: id, message: 'yes!' });
    await until(() => inbox.length === 4);
    await say('d/a', { deletes: 'm1' });
    const attachments = [{ name: 'a.png', type: 'image/png', size: 3, url: 'https://files.test/a.png' }];
    await say('d/a', { id: 'm1', message: 'look', attachments });
    await until(() =>
      expect(inbox.slice(1)).toMatchObject([
        { message: 'yse', replyTo: asked.id, origin: { protocol: 'mqtt', channel: 'd/a' } },
        { message: 'yes', replaces: id },
        { message: 'yes!', replaces: id },
        { deletes: id },
        { message: 'look', attachments },
      ]),
    );
    expect(status()).toMatchObject([{ dropped: 3 }]);
  });

  test('acknowledges the message that is being stored when it stops', async () => {
    const { hub, proxy, device } = await setUp({ subscribe: ['in'], clientId: 'hub' });
    let finish;
    const slowDisk = {
      load: async () => ({ head: 0, cursors: [] }),
      commit: async (messages) =>
        messages.length === 0 ? [] : new Promise((resolve) => (finish = () => resolve([1]))),
      onRetention: () => () => undefined,
    };
    hub.provide(ChatJournal, slowDisk);
    await device.say('in', 'one');
    await until(() => finish);
    const stopped = hub.bundles.stop('mqtt');
    await until(() =>
      hub.components.list().some(({ name, state }) => name === 'mqtt' && state === 'deactivating'),
    );
    finish();
    await stopped;
    const next = await connect(proxy.port);
    await device.say('in', 'two');
    await until(() => expect(next.texts).toEqual(['two']));
  });

  test('relays while the disk is full, and leaves with the server what is not safe', async () => {
    const { hub, proxy, device, says } = await setUp({ subscribe: ['in'], clientId: 'hub' });
    const fullDisk = {
      load: async () => ({ head: 0, cursors: [] }),
      commit: () => Promise.reject(new Error('the disk is full')),
      onRetention: () => () => undefined,
    };
    hub.provide(ChatJournal, fullDisk);
    hub.provide(
      ChatListener,
      { onMessage: () => new Promise(() => undefined) },
      { id: 'irc', durable: true },
    );
    for (const text of ['one', 'two', 'three']) await device.say('in', text);
    await says('main in one', 'main in two', 'main in three');
    await hub.bundles.stop('mqtt');
    const next = await connect(proxy.port);
    await until(() => expect(next.texts).toEqual(['one', 'two', 'three']));
  });
}

describeWith(['mosquitto'], 'with many messages or topics', () => {
  test('a busy topic that is no longer configured does not crowd out a wanted one', async () => {
    const { port } = await startMosquitto({ extra: ['max_queued_messages 10'] });
    const { hub, device, configure, says } = await hubAt(port, { subscribe: ['busy/#', 'wanted'] });
    await configure({ subscribe: ['wanted'] });
    await hub.bundles.stop('mqtt');
    for (let count = 0; count < 50; count++) await device.say('busy/power', String(count));
    await device.say('wanted', 'here');
    await hub.bundles.start('mqtt');
    await says('main wanted here');
  });

  test('1,000 topics keep their backlogs through a change of settings, and each is heard', async () => {
    const { port } = await startMosquitto({ extra: ['max_queued_messages 5000'] });
    const topics = Array.from({ length: 1_000 }, (_, index) => `t/${index}`);
    const settings = { subscribe: topics, publish: topics, topics: { 't/999': { room: 'last' } } };
    const { hub, proxy, device, inbox } = await hubAt(port, settings, withJournal);
    await proxy.close();
    await hub.send('kept');
    await hub.configure('mqtt', { ...settings, server: `127.0.0.1:${proxy.port}`, format: '{message}' });
    await proxy.open();
    await until(() => device.packets.length >= 999);
    await device.say('t/999', 'end');
    await until(() => inbox.length === 2);
    expect(device.heard().sort()).toEqual(
      topics
        .slice(0, -1)
        .map((topic) => `${topic} kept`)
        .sort(),
    );
  });
});
