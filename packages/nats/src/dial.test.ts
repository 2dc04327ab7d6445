import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createConnection, createServer, type Socket } from 'node:net';
import { join as joinPath } from 'node:path';
import { pipeline } from 'node:stream';
import { createServer as createTlsServer } from 'node:tls';
import { expect, test } from '@jest/globals';
import {
  describeWith,
  freePort,
  later,
  makeCertificates,
  Server,
  startNats,
  tempDir,
  writeFiles,
} from '@chat/rig';
import { until } from '@chat/testkit';
import { nkeys } from '@nats-io/transport-node';
import { at, isDown, join, startNode, texts } from '../test/nats.fixture.js';

const LOGIN = /the login failed .*check token, user and password, or credentialsFile/;

test('a server that never speaks is named, and no socket is left open', async () => {
  const sockets = new Set<Socket>();
  const silent = createServer((socket) =>
    sockets.add(socket.resume().on('close', () => sockets.delete(socket))),
  );
  const port = await freePort();
  await once(silent.listen(port, '127.0.0.1'), 'listening');
  later(() => silent.close());
  const hub = await startNode({ port }, 'a');
  await isDown(hub, /did not greet as a NATS server does.*tlsHandshakeFirst/);
  await hub.stop();
  await until(() => sockets.size === 0);
});

describeWith(['nats-server'], 'connecting', () => {
  test('passes over servers of the list that are down', async () => {
    const server = await startNats();
    const hub = await join(server, 'a', {
      servers: at({ port: await freePort() }, server, { port: await freePort() }),
    });
    expect(hub.warnings()).toEqual([]);
  });

  test('to a server without JetStream says how to turn it on', async () => {
    const port = await freePort();
    await new Server(port, 'nats-server', ['-a', '127.0.0.1', '-p', String(port)]).start();
    await isDown(await startNode({ port }, 'a'), /start nats-server with -js/);
  });

  test.each([
    ['token: "right-secret"', { token: 'right-secret' }, { token: 'wrong-secret' }],
    [
      'user: al, password: "right-secret"',
      { user: 'al', password: 'right-secret' },
      { user: 'al', password: 'wrong-secret' },
    ],
  ])('works with %s, and no secret reaches the log', async (authorization, right, wrong) => {
    const server = await startNats({ extra: `authorization { ${authorization} }` });
    const [good, bad] = [await join(server, 'a', right), await startNode(server, 'b', wrong)];
    await isDown(bad, LOGIN);
    expect(JSON.stringify([good.log, bad.log])).not.toContain('secret');
  });

  test('works with a credentials file, and says if that is missing or not one', async () => {
    const { extra, creds } = operatorSetup();
    const dir = tempDir();
    writeFiles(dir, { good: creds, bad: 'just words' });
    const server = await startNats({ extra });
    const withFile = (name: string) => ({ credentialsFile: joinPath(dir, name) });
    await join(server, 'a', withFile('good'));
    await join(server, 'content', { credentialsFile: creds });
    await isDown(await startNode(server, 'b', withFile('bad')), LOGIN);
    await isDown(await startNode(server, 'c', withFile('none')), /cannot read credentialsFile.*ENOENT/);
  });

  test('to a leaf node names the key for the domain, and works with it', async () => {
    const leafPort = await freePort();
    const centre = await startNats({
      domain: 'centre',
      extra: `leafnodes { listen: "127.0.0.1:${leafPort}" }`,
    });
    const remote = `leafnodes { remotes: [{ url: "nats://127.0.0.1:${leafPort}" }] }`;
    const leaf = await startNats({ domain: false, extra: remote });
    await isDown(await startNode(leaf, 'lost'), /set domain/);
    const [a, b] = [await join(leaf, 'a', { domain: 'centre' }), await join(centre, 'b')];
    const [atA, atB] = [a.listen(), b.listen()];
    await a.send('there');
    await until(() => expect(texts(atB)).toEqual(['there']));
    await b.send('back');
    await until(() => expect(texts(atA)).toEqual(['there', 'back']));
  });

  test('refuses a server without TLS when TLS is asked for', async () => {
    const server = await startNats();
    await isDown(await startNode(server, 'a', { tls: true }), /TLS failed/);
    await isDown(await startNode(server, 'b', { servers: [`tls://127.0.0.1:${server.port}`] }), /TLS failed/);
  });
});

describeWith(['nats-server', 'openssl'], 'TLS', () => {
  test("verifies the server, and shows the hub's certificate", async () => {
    const { ca, server: own, client } = makeCertificates();
    const server = await startNats({
      extra: `tls { cert_file: "${own.cert}", key_file: "${own.key}", ca_file: "${ca}", verify: true }`,
    });
    const shown = { tlsCert: client.cert, tlsKey: client.key };
    await join(server, 'a', { tlsCa: ca, ...shown });
    await isDown(await startNode(server, 'b', shown), /TLS failed .*certificate.*check tls, tlsCa/);
    await isDown(await startNode(server, 'c', { tlsCa: ca }), /TLS failed/);
  });

  test('can come before the greeting', async () => {
    const { ca, server: own } = makeCertificates();
    const { port: behind } = await startNats();
    // nats-server has handshake_first only from 2.10.4 on.
    const front = createTlsServer({ cert: readFileSync(own.cert), key: readFileSync(own.key) }, (socket) => {
      const plain = createConnection(behind, '127.0.0.1');
      plain.once('data', (info) => {
        socket.write(String(info).replace('{', '{"tls_required":true,'));
        pipeline(socket, plain, socket, () => undefined);
      });
    });
    const port = await freePort();
    await once(front.listen(port, '127.0.0.1'), 'listening');
    later(() => void front.close());
    await join({ port }, 'a', { tlsCa: ca, tlsHandshakeFirst: true });
    await isDown(await startNode({ port }, 'b', { tlsHandshakeFirst: true }), /TLS failed .*certificate/);
  });
});

/** The config of a server in operator mode, and the credentials of a user of its one account with JetStream. */
function operatorSetup() {
  type Pair = ReturnType<typeof nkeys.createUser>;
  const part = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url');
  const jwt = (issuer: Pair, subject: Pair, nats: object) => {
    const claims = {
      iat: 1,
      iss: issuer.getPublicKey(),
      sub: subject.getPublicKey(),
      nats: { ...nats, version: 2 },
    };
    const signed = `${part({ typ: 'JWT', alg: 'ed25519-nkey' })}.${part(claims)}`;
    return `${signed}.${Buffer.from(issuer.sign(new TextEncoder().encode(signed))).toString('base64url')}`;
  };
  const [operator, user] = [nkeys.createOperator(), nkeys.createUser()];
  const [system, account] = [nkeys.createAccount(), nkeys.createAccount()];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const limits = { ...unlimited, conn: -1, mem_storage: -1, disk_storage: -1, streams: -1, consumer: -1 };
  return {
    extra: `operator: "${jwt(operator, operator, { type: 'operator' })}"
      system_account: ${system.getPublicKey()}
      resolver: MEMORY
      resolver_preload {
        ${system.getPublicKey()}: "${jwt(operator, system, { type: 'account' })}"
        ${account.getPublicKey()}: "${jwt(operator, account, { type: 'account', limits })}"
      }`,
    creds: Object.entries({
      'NATS USER JWT': jwt(account, user, { type: 'user', ...unlimited }),
      'USER NKEY SEED': Buffer.from(user.getSeed()).toString(),
    })
      .map(([title, value]) => `-----BEGIN ${title}-----\n${value}\n------END ${title}------\n`)
      .join('\n'),
  };
}
