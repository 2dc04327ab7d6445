import { expect, test } from '@jest/globals';
import { ChatBroker } from '@chat/api';
import broker from '@chat/broker';
import { describeWith, startMosquitto } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import { hubAt } from '../test/hub.fixture.js';
import mqtt from './index.js';

const setUp = async (settings, serverOptions?) => hubAt((await startMosquitto(serverOptions)).port, settings);

describeWith(['mosquitto'], 'MQTT in a hub', () => {
  test('takes wildcards in, each into its room, with the topic as the sender', async () => {
    const topics = { 'garden/#': { room: 'garden', payload: 'json' } };
    const { device, says } = await setUp({ subscribe: ['home/+/door', 'garden/#'], topics });
    await device.say('home/front/window', 'open');
    await device.say('home/front/door', 'open', { qos: 0 });
    await device.say('garden/a/b', '{"sender":"gnome","message":"rain"}', { qos: 2 });
    await says('main home/front/door open', 'garden gnome rain');
  });

  test('publishes each room to its topics, with QoS 1 and not retained, from durable endpoints', async () => {
    const topics = { 'hub/alarm': { room: 'alarm', format: '{message}' } };
    const { hub, device, proxy, status, hears } = await setUp({
      subscribe: ['in/#'],
      publish: ['hub/chat', 'hub/alarm'],
      topics,
    });
    await hub.send('secret', { room: 'other' });
    await hub.send('hello');
    await hub.send('fire', { room: 'alarm' });
    await hears('hub/chat tester: hello', 'hub/alarm fire');
    expect(device.packets).toMatchObject(Array(2).fill({ qos: 1, retain: false }));
    const base = `mqtt://127.0.0.1:${proxy.port}`;
    expect(status()).toMatchObject([
      { id: `${base}/hub/chat`, rooms: ['main'], durable: true },
      { id: `${base}/hub/alarm`, rooms: ['alarm'], durable: true },
      { id: `${base}/in/#`, rooms: [] },
    ]);
  });

  test.each([
    ['one connection', { subscribe: ['home/#'], publish: ['home/chat'] }, undefined],
    ['two connections', { publish: ['home/chat'] }, { subscribe: ['home/#'] }],
  ])('makes no loop when a wildcard covers a topic that goes out, on %s', async (_, first, second) => {
    const { hub, device, configure, says, hears } = await setUp(first);
    if (second) await configure(second, 'mqtt~second');
    await device.say('home/chat', 'from a device');
    await says('main home/chat from a device');
    await hub.send('from the hub');
    await hears('home/chat tester: from the hub');
    await device.say('home/door', 'open');
    await hears('home/chat tester: from the hub', 'home/chat home/door: open');
    await device.say('home/chat', 'end');
    // A second connection is a client like any other, so it hears the first once.
    const copy = (text) => (second ? [`main home/chat ${text}`] : []);
    await says(
      ...['main home/chat from a device', 'main tester from the hub', ...copy('tester: from the hub')],
      ...['main home/door open', ...copy('home/door: open'), 'main home/chat end'],
    );
  });

  test('takes a message once for each room whose filter it matches', async () => {
    const { device, says } = await setUp({ subscribe: ['a/#', 'a/b'], topics: { 'a/b': { room: 'b' } } });
    await device.say('a/b', 'both');
    await device.say('a/c', 'one');
    await says('b a/b both', 'main a/b both', 'main a/c one');
  });

  test('takes a retained message only when it is new, and not its clearing', async () => {
    const { device, proxy, isUp, configure, says } = await setUp(undefined);
    await device.say('door', 'old', { retain: true });
    await configure({ subscribe: ['door'] });
    await device.say('door', 'new', { retain: true });
    await says('main door new');
    await configure({ subscribe: ['door', 'other'] });
    proxy.cut();
    await until(() => !isUp());
    await until(isUp);
    await device.say('door', '', { retain: true });
    await device.say('door', 'end');
    await says('main door new', 'main door end');
  });

  test('gets what was published while it was stopped, and keeps what was to go out', async () => {
    const { hub, device, says, hears } = await setUp({
      subscribe: ['in'],
      publish: ['out'],
      topics: { out: { room: 'b' } },
    });
    await hub.bundles.stop('mqtt');
    await hub.send('kept', { room: 'b' });
    for (const text of ['one', 'two']) await device.say('in', text);
    await hub.bundles.start('mqtt');
    await says('b tester kept', 'main in one', 'main in two');
    await hears('out tester: kept');
  });

  test('loses and repeats nothing when it restarts in the middle of a burst', async () => {
    const { hub, device, says } = await setUp({ subscribe: ['in'] });
    const texts = Array.from({ length: 300 }, (_, index) => String(index));
    for (const text of texts) {
      await device.say('in', text);
      if (text.endsWith('50')) void hub.bundles.stop('mqtt').then(() => hub.bundles.start('mqtt'));
    }
    await says(...texts.map((text) => `main in ${text}`));
  });

  test('two hubs that run in one folder have a session each', async () => {
    const { proxy, device, hub, says } = await setUp({ subscribe: ['in'] });
    const config = { mqtt: { server: '127.0.0.1', port: proxy.port, subscribe: ['in'] } };
    const other = await startHub({ bundles: { broker, mqtt }, config });
    const heard = other.listen();
    await until(() =>
      other
        .get(ChatBroker)
        .status()
        .endpoints.some(({ id, state }) => id.startsWith('mqtt') && state === 'up'),
    );
    await device.say('in', 'both');
    await says('main in both');
    await until(() => expect(heard).toMatchObject([{ message: 'both' }]));
    expect([...hub.warnings(), ...other.warnings()]).toEqual([]);
  });

  test('ignores the subscriptions of earlier settings, which its session still has', async () => {
    const { device, configure, says } = await setUp({ subscribe: ['home/door', 'gone'] });
    await configure({ subscribe: ['home/#'] });
    for (const topic of ['gone', 'home/door', 'home/end']) await device.say(topic, 'x');
    await says('main home/door x', 'main home/end x');
  });

  test('does not send the backlog of one topic to another', async () => {
    const { hub, proxy, configure, status, hears } = await setUp({ publish: ['private'] });
    await proxy.close();
    await hub.send('secret');
    await hub.configure('mqtt', undefined);
    await proxy.open();
    await configure({ publish: ['public'] });
    await hub.send('hello');
    await hears('public tester: hello');
    expect(status()[0]).toMatchObject({ state: 'away', waiting: 2 });
  });

  test('warns of a payload that is too large, and goes on', async () => {
    const { hub, device, status, says } = await setUp({ subscribe: ['in'] });
    await device.say('in', 'x'.repeat(70_000));
    await device.say('in', Buffer.from([0x61, 0xff]));
    await says('main in a\ufffd');
    expect(hub.warnings()).toEqual([
      expect.stringMatching(/\/in .*: message has 70000 bytes; the limit is 64 KiB\. Shorten it\./),
    ]);
    expect(status()).toMatchObject([{ dropped: 1 }]);
  });

  test('counts what the server refuses, and goes on', async () => {
    const server = { acl: ['topic readwrite open'], extra: ['max_packet_size 500'] };
    const { hub, status, hears } = await setUp({ publish: ['open', 'locked'] }, server);
    await hub.send('x'.repeat(600));
    await hub.send('short');
    await hears('open tester: short');
    await until(() =>
      expect(status()).toMatchObject([
        { delivered: 1, refused: 1, lastRefusal: expect.stringContaining('Maximum Packet Size 500') },
        { delivered: 0, refused: 2, lastRefusal: expect.stringContaining('Not authorized') },
      ]),
    );
  });
});
