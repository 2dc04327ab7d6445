import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { describeWith, freePort, makeCertificates, ROOT, startMosquitto } from '@chat/rig';
import { startAedes } from '@chat/rig/aedes';
import { until } from '@chat/testkit';
import { connectDevice } from '../test/device.fixture.js';
import { connect } from '../test/plain.fixture.js';
import { startScripted } from '../test/scripted-server.fixture.js';

const stating = (properties) => (packet) => packet.cmd === 'connect' && { properties };
const shows = (hub, ...states) =>
  until(() => expect(hub.states()).toEqual(states.map((state) => expect.stringMatching(state))));

describe("honours a server's limit on", () => {
  test('subscription identifiers and wildcards', async () => {
    const server = await startScripted(
      stating({ subscriptionIdentifiersAvailable: false, wildcardSubscriptionAvailable: false }),
    );
    const hub = await connect(server.port, { subscribe: ['in', 'a/#'] });
    await shows(hub, /^up/, /no wildcards/, /^up/);
    expect(
      server.got('subscribe').map(({ subscriptions, properties }) => [subscriptions[0].topic, properties]),
    ).toEqual([['in', undefined]]);
    server.write({ cmd: 'publish', topic: 'in', payload: 'hello', qos: 1, messageId: 300 });
    await until(() => expect(server.got('puback')).toMatchObject([{ messageId: 300 }]));
    expect(hub.texts).toEqual(['hello']);
  });

  test('QoS and retaining', async () => {
    const properties = { maximumQoS: 0, retainAvailable: false };
    const server = await startScripted(
      ({ cmd, will }) => cmd === 'connect' && (will.retain ? { reasonCode: 154 } : { properties }),
    );
    await (await connect(server.port, { availabilityTopic: 'hub' })).post('hi');
    const plain = { qos: 0, retain: false };
    await until(() =>
      expect(server.got('publish')).toMatchObject([
        { topic: 'hub', ...plain },
        { topic: 'out', ...plain },
      ]),
    );
  });

  test('messages under way', async () => {
    const server = await startScripted((packet) =>
      packet.cmd === 'publish' ? null : stating({ receiveMaximum: 2 })(packet),
    );
    const hub = await connect(server.port, { publish: ['a', 'b', 'c'] });
    await shows(hub, 'up', 'up', 'up', 'up');
    const posted = hub.post('hi');
    await until(() => server.got('publish').length >= 2);
    // Whatever else it was going to send comes before this acknowledgement.
    server.write({ cmd: 'publish', topic: 'in', payload: 'x', qos: 1, messageId: 1 });
    await until(() => server.got('puback').length === 1);
    expect(server.got('publish')).toHaveLength(2);
    for (const index of [0, 1, 2]) {
      const { messageId } = await until(() => server.got('publish')[index]);
      server.write({ cmd: 'puback', messageId, reasonCode: 0 });
    }
    await posted;
  });

  const manual = readFileSync(join(ROOT, 'docs/delivery.md'), 'utf8');
  const repeatable = Number(/(\d+)[a-z\s]+MQTT/.exec(manual)?.[1]);
  test.each([
    ['and uses one that is high', 100, 100],
    ['but has only as many as the manual says can repeat', 1_000, repeatable],
  ])('messages under way, %s', async (_, receiveMaximum, expected) => {
    const server = await startScripted((packet) =>
      packet.cmd === 'publish' ? null : stating({ receiveMaximum })(packet),
    );
    const hub = await connect(server.port);
    for (let count = 0; count < expected + 50; count++) hub.post(String(count)).catch(() => undefined);
    await until(() => server.got('publish').length >= expected);
    server.write({ cmd: 'publish', topic: 'in', payload: 'x', qos: 1, messageId: 1 });
    await until(() => server.got('puback').length === 1);
    expect(server.got('publish').length).toBe(expected);
  });

  test('silence, and says how long it keeps the session', async () => {
    const server = await startScripted(stating({ serverKeepAlive: 1, sessionExpiryInterval: 60 }));
    const hub = await connect(server.port, { keepAliveSeconds: 600 });
    await until(() => server.got('pingreq').length > 0);
    expect(hub.logged.join()).toContain('for only 60 s');
  });

  test('its quota, by waiting', async () => {
    let tries = 0;
    const server = await startScripted(
      ({ cmd }) => cmd === 'publish' && ++tries === 1 && { reasonCode: 151 },
    );
    await (await connect(server.port)).post('hi');
    expect(tries).toBe(2);
  });
});

describeWith(['mosquitto'], "past mosquitto's message_size_limit", () => {
  test.each([
    [1, ['out']],
    [2, ['out', 'more']],
  ])('a message with QoS %i to %j is refused, and the next goes on', async (qos, publish) => {
    const { port } = await startMosquitto({ extra: ['message_size_limit 200'] });
    const device = await connectDevice(port);
    const hub = await connect(port, { qos, publish });
    await expect(hub.post('x'.repeat(500))).rejects.toThrow(/probably for its size/);
    await hub.post('after');
    await until(() => expect(device.heard().sort()).toEqual(publish.map((topic) => `${topic} after`).sort()));
  });
});

describe('only one topic is down when the server', () => {
  test('denies its subscription, until it allows it', async () => {
    let isAllowed = false;
    const server = await startScripted(
      ({ subscriptions }) => subscriptions?.[0].topic === 'secret' && !isAllowed && { granted: [135] },
    );
    const hub = await connect(server.port, { subscribe: ['in', 'secret'] });
    await shows(hub, /^up/, /denies the subscription.*Not authorized/, /^up/);
    await hub.post('still');
    isAllowed = true;
    await shows(hub, /^up/, /^up/, /^up/);
    expect(server.got('connect')).toHaveLength(1);
  });

  test.each([
    ['denies it in MQTT 3.1.1', null, /denies the subscription/],
    ['hangs up on its subscription', new Error('No.'), /hangs up on a subscription to secret/],
  ])('%s', async (_, error, reason) => {
    const authorizeSubscribe = (_, wish, done) =>
      wish.topic === 'secret' ? done(error, null) : done(null, wish);
    const { port } = await startAedes({ authorizeSubscribe });
    const hub = await connect(port, { subscribe: ['secret', 'in'] });
    await shows(hub, reason, /^up/, /^up/);
    await (await connectDevice(port)).say('in', 'hello');
    await until(() => expect(hub.texts).toEqual(['hello']));
  });

  test('hangs up on its messages', async () => {
    const { port } = await startAedes({
      authorizePublish: (_, { topic }, done) => done(topic === 'locked' ? new Error('No.') : null),
    });
    const device = await connectDevice(port);
    const hub = await connect(port, { publish: ['locked', 'out'] });
    void hub.post('one').catch(() => undefined);
    await shows(hub, /^up/, /hangs up on a message to locked/, /^up/);
    void hub.post('two').catch(() => undefined);
    await until(() => expect(device.heard()).toContain('out two'));
  });
});

test('finishes a message that the server hands over with QoS 2, though 1 was asked for', async () => {
  const { port, aedes } = await startAedes();
  const hub = await connect(port, { subscribe: ['in/#'] });
  await hub.isUp();
  const finished = [];
  aedes.on('ack', (packet, { id }) => id === 'hub' && finished.push(packet?.cmd));
  await (await connectDevice(port)).say('in/a', 'exactly', { qos: 2 });
  await until(() => expect([hub.texts, finished]).toEqual([['exactly'], ['pubrel']]));
});

async function relaysThrough(port, settings) {
  const device = await connectDevice(port);
  const hub = await connect(undefined, settings);
  await hub.isUp();
  await Promise.all([hub.post('there'), device.say('in', 'back')]);
  await until(() => expect([device.heard(), hub.texts]).toEqual([['out there'], ['back']]));
}

describe('WebSocket', () => {
  test('relays both ways', async () => {
    const { port, webPort } = await startAedes({ web: { path: '/mqtt' } });
    await relaysThrough(port, { server: `ws://127.0.0.1:${webPort}/mqtt` });
  });

  test('names a port of the wrong kind, and a wrong path', async () => {
    const { port, webPort } = await startAedes({ web: { path: '/mqtt' } });
    await (await connect(webPort)).isDown(`WebSocket port.* write server=ws://127.0.0.1:${webPort}/mqtt`);
    await (
      await connect(port, { server: 'ws://127.0.0.1' })
    ).isDown(`plain MQTT port write server=127.0.0.1:${port}`);
    await (await connect(webPort, { server: 'ws://127.0.0.1/other' })).isDown(/400.*the path/);
  });
});

describeWith(['openssl'], 'WebSocket with TLS', () => {
  test('relays through a server that it can verify, and no other', async () => {
    const { ca, server: tls } = makeCertificates();
    const { port, webPort } = await startAedes({ web: { path: '/', tls } });
    const server = `wss://127.0.0.1:${webPort}`;
    await relaysThrough(port, { server, tlsCa: ca });
    await (await connect(undefined, { server })).isDown(/certificate.*tlsCa/);
  });
});

describeWith(['mosquitto'], "mosquitto's WebSocket port", () => {
  test('relays both ways, and is named when it is taken for a plain one', async () => {
    const webPort = await freePort();
    const { port } = await startMosquitto({
      extra: [`listener ${webPort} 127.0.0.1`, 'protocol websockets', 'socket_domain ipv4'],
    });
    await relaysThrough(port, { server: `ws://127.0.0.1:${webPort}` });
    await (await connect(webPort)).isDown(/WebSocket port.* write server=ws:/);
  });
});
