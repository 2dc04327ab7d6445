import { expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { describeWith, freePort, makeCertificates, startMosquitto, TcpProxy } from '@chat/rig';
import { until } from '@chat/testkit';
import { connectDevice } from '../test/device.fixture.js';
import { connect } from '../test/plain.fixture.js';

test('resolves without a server, and on closing rejects what waits', async () => {
  const hub = await connect(await freePort());
  const waiting = hub.post('one').catch(({ code }) => code);
  await hub.isDown(/ECONNREFUSED/);
  await hub.close();
  expect(await waiting).toBe('CLOSED');
  await expect(hub.post('two')).rejects.toMatchObject({ code: 'CLOSED' });
});

describeWith(['mosquitto'], 'connectMqtt', () => {
  test('acknowledges a message only once it was accepted, and gets it again if it was not', async () => {
    const server = await startMosquitto();
    const device = await connectDevice(server.port);
    const calls = [];
    const hub = await connect(
      server.port,
      {},
      ({ message }) => new Promise((accept, refuse) => calls.push({ message, accept, refuse })),
    );
    await hub.isUp();
    for (const text of ['one', 'two']) await device.say('in', text);
    await until(() => calls.length === 1);
    calls[0].refuse(new Error('The disk is full.'));
    await until(() => calls.length === 2);
    expect(hub.logged.join()).toContain('a message on in was not accepted: The disk is full');
    expect(server.child.output).not.toContain('Received PUBACK from hub');
    calls[1].accept();
    await server.child.shows('Received PUBACK from hub');
    await until(() => expect(calls.map(({ message }) => message)).toEqual(['one', 'one', 'two']));
  });

  test("loses nothing of a burst that is longer than the server's queue", async () => {
    const server = await startMosquitto({ extra: ['max_queued_messages 10'] });
    const device = await connectDevice(server.port);
    let release;
    const released = new Promise((resolve) => (release = resolve));
    const taken = [];
    const hub = await connect(server.port, {}, ({ message }) => released.then(() => taken.push(message)));
    await hub.isUp();
    const texts = Array.from({ length: 200 }, (_, index) => String(index));
    for (const text of texts) await device.say('in', text);
    release();
    await until(() => expect(taken).toEqual(texts));
  });

  test('closes although a send never settles, and leaves that message with the server', async () => {
    const server = await startMosquitto();
    const device = await connectDevice(server.port);
    let isCalled = false;
    const stuck = await connect(server.port, {}, () => new Promise(() => (isCalled = true)));
    await stuck.isUp();
    await device.say('in', 'one');
    await until(() => isCalled);
    await stuck.close();
    const next = await connect(server.port);
    await until(() => expect(next.texts).toEqual(['one']));
  });

  test('waits for a server that starts late, and subscribes again after it restarts', async () => {
    const server = await startMosquitto();
    await server.stop();
    const hub = await connect(server.port);
    for (const text of ['first', 'second']) {
      await hub.isDown(/./);
      await server.start();
      await hub.isUp();
      await (await connectDevice(server.port)).say('in', text);
      await until(() => hub.texts.includes(text));
      await server.stop();
    }
    expect(hub.texts).toEqual(['first', 'second']);
  });

  test('notices a silent server, and sends again, in order, what that did not confirm', async () => {
    const server = await startMosquitto();
    const proxy = await TcpProxy.start(server.port);
    const device = await connectDevice(server.port);
    const hub = await connect(proxy.port, { keepAliveSeconds: 2 });
    await hub.isUp();
    proxy.silence();
    await Promise.all(['one', 'two'].map(hub.post));
    await until(() => expect(device.heard()).toEqual(['out one', 'out two']));
    expect(hub.logged.join()).toContain('No connection to MQTT server');
  });

  test('on closing, lets messages finish and says goodbye', async () => {
    const server = await startMosquitto();
    const hub = await connect(server.port);
    await hub.isUp();
    await Promise.all([hub.post('one'), hub.post('two'), hub.close()]);
    await server.child.shows('Received DISCONNECT from hub');
  });

  test('closes although the server is silent', async () => {
    const proxy = await TcpProxy.start((await startMosquitto()).port);
    const hub = await connect(proxy.port);
    await hub.isUp();
    proxy.silence();
    const waiting = hub.post('one').catch(({ code }) => code);
    await hub.close();
    expect(await waiting).toBe('CLOSED');
    await until(() => proxy.connections === 0);
  });

  test('logs in, and says so without the password if that is wrong', async () => {
    const { port } = await startMosquitto({ users: { hub: 'open-sesame' } });
    await (await connect(port, { username: 'hub', password: 'open-sesame' })).isUp();
    const wrong = await connect(port, { username: 'hub', password: 'shut-sesame', clientId: 'wrong' });
    await wrong.isDown(/Not authorized.*username and password/);
    expect(wrong.logged.join()).not.toContain('sesame');
  });
});

describeWith(['mosquitto', 'openssl'], 'connectMqtt with TLS', () => {
  async function startSecure(...extra) {
    const { ca, server, client } = makeCertificates();
    const { port } = await startMosquitto({
      extra: [`cafile ${ca}`, `certfile ${server.cert}`, `keyfile ${server.key}`, ...extra],
    });
    return { port, ca, client };
  }

  test('relays through a server that it can verify, and no other', async () => {
    const { port, ca } = await startSecure();
    const device = await connectDevice(port, { protocol: 'mqtts', ca: readFileSync(ca) });
    await (await connect(port, { tls: true, tlsCa: ca })).post('secure');
    await until(() => expect(device.heard()).toEqual(['out secure']));
    await (await connect(port, { tls: true })).isDown(/certificate.*tlsCa/);
    await (
      await connect(port, { tls: true, tlsCa: `${ca}.missing` })
    ).isDown(/no such file.*ca\.pem\.missing/);
    await (await connect(port)).isDown(/tls/);
  });

  test('shows a client certificate', async () => {
    const { port, ca, client } = await startSecure('require_certificate true');
    await (await connect(port, { tls: true, tlsCa: ca })).isDown(/./);
    await (await connect(port, { tls: true, tlsCa: ca, tlsCert: client.cert, tlsKey: client.key })).isUp();
  });
});
