import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import {
  describeWith,
  freePort,
  inspircdTls,
  IrcClient,
  makeCertificates,
  startInspircd,
  startInspircdWithAtheme,
  startNgircd,
} from '@chat/rig';
import {
  allUp,
  fast,
  hears,
  isDown,
  joinedHub,
  onBothServers,
  startIrcHub,
} from '../../test/servers.fixture.js';

const account = { name: 'relay', password: 'correct-horse' };

for (const name of ['ngircd', 'inspircd']) {
  describeWith([name, 'openssl'], `TLS, on ${name}`, () => {
    async function startTls() {
      const { ca, server: pair, client } = makeCertificates();
      const port = await freePort();
      const start = (keys: typeof pair) =>
        name === 'ngircd'
          ? startNgircd({ extra: `[SSL]\nCertFile = ${keys.cert}\nKeyFile = ${keys.key}\nPorts = ${port}` })
          : startInspircd({ extra: inspircdTls(port, keys) });
      return { ca, port, pair, client, start };
    }

    test('refuses an unknown authority, and relays once tlsCa names it', async () => {
      const { ca, port, pair, start } = await startTls();
      const alice = await IrcClient.join((await start(pair)).port);
      const hub = await startIrcHub(fast(port, { tls: true }));
      await isDown(hub, /certificate.*set tlsCa/);
      await hub.send('in private');
      await hub.configure('connector.irc', fast(port, { tls: true, tlsCa: ca }));
      await hears(alice, ['<tester> in private']);
    });

    test('refuses a certificate for another name', async () => {
      const { ca, port, client, start } = await startTls();
      await start(client);
      await isDown(await startIrcHub(fast(port, { tls: true, tlsCa: ca })), /does not match/);
    });
  });
}

describeWith(['ngircd', 'openssl'], 'a mistake in the TLS settings', () => {
  test('is named: a missing file, a key that does not fit, a plain port', async () => {
    const { port } = await startNgircd();
    const { client, server } = makeCertificates();
    const hub = await startIrcHub(fast(port, { tls: true, tlsCa: 'missing.pem' }));
    await isDown(hub, /cannot read tlsCa.*missing\.pem/);
    await hub.configure('connector.irc', fast(port, { tls: true, tlsCert: client.cert, tlsKey: server.key }));
    await isDown(hub, /matching PEM pair/);
    await hub.configure('connector.irc', fast(port, { tls: true, timeoutSeconds: 1 }));
    await isDown(hub, /TLS/);
  });
});

onBothServers('a server password', (_, name) => {
  test('lets the hub in if it is right, and is never shown', async () => {
    const { port } = await (name === 'ngircd'
      ? startNgircd({ extra: '[Global]\nPassword = open-sesame' })
      : startInspircd({ password: 'open-sesame' }));
    const hub = await startIrcHub(fast(port, { password: 'shut-sesame' }));
    await isDown(hub, /password|denied/i);
    await hub.configure('connector.irc', fast(port, { password: 'open-sesame' }));
    await allUp(hub);
    expect(JSON.stringify(hub.log)).not.toContain('sesame');
  });
});

onBothServers('without services', (start) => {
  test.each([
    ['saslPassword', /does not offer SASL/],
    ['nickservPassword', /NickServ is not there/],
  ])('a login by %s fails, and nothing is joined', async (key, reason) => {
    const { port } = await start();
    const alice = await IrcClient.join(port);
    await isDown(await startIrcHub(fast(port, { [key]: 'secret' })), reason);
    await alice.names();
    expect(alice.lines.join()).not.toContain(':osgichat!');
  });
});

describeWith(['inspircd', 'atheme-services', 'openssl'], 'with Atheme', () => {
  /** An IRC channel that only those who are logged in may join. */
  async function registeredOnly(port: number) {
    const alice = await IrcClient.join(port);
    alice.write('MODE #osgichat +R');
    await alice.sees(/MODE #osgichat :?\+R/);
    return alice;
  }

  test.each(['saslPassword', 'nickservPassword'])(
    'logs in by %s before it joins an IRC channel for registered users',
    async (key) => {
      const { port } = await startInspircdWithAtheme(account);
      const alice = await registeredOnly(port);
      const hub = await joinedHub(fast(port, { account: 'relay', [key]: account.password }));
      await hub.send('let in');
      await hears(alice, ['<tester> let in']);
      expect(hub.warnings()).toEqual([]);

      await hub.configure('connector.irc', fast(port));
      await isDown(hub, /cannot join.*\(477\)/);
    },
  );

  test.each(['saslPassword', 'nickservPassword'])('never joins after a wrong %s', async (key) => {
    const { port } = await startInspircdWithAtheme(account);
    const alice = await IrcClient.join(port);
    const hub = await startIrcHub(fast(port, { account: 'relay', [key]: 'wrong-horse' }));
    await isDown(hub, new RegExp(`the login failed: .*; check account and ${key}`));
    await alice.names();
    expect(alice.lines.join()).not.toContain(':osgichat!');
    expect(JSON.stringify(hub.log)).not.toContain('horse');
  });

  test('says so if NickServ does not know the account', async () => {
    const { port } = await startInspircdWithAtheme(account);
    const hub = await startIrcHub(fast(port, { account: 'nobody', nickservPassword: 'secret' }));
    await isDown(hub, /nobody is not a registered/);
  });

  test('logs in by SASL EXTERNAL with the client certificate of the account, and with no other', async () => {
    const { ca, server, client } = makeCertificates();
    const { fingerprint256 } = new X509Certificate(readFileSync(client.cert));
    const fingerprint = fingerprint256.replaceAll(':', '').toLowerCase();
    const tlsPort = await freePort();
    const { port } = await startInspircdWithAtheme({ ...account, fingerprint }, inspircdTls(tlsPort, server));
    const alice = await registeredOnly(port);
    const showing = ({ cert, key }: typeof client) =>
      fast(tlsPort, { tls: true, tlsCa: ca, tlsCert: cert, tlsKey: key, sasl: 'external' });

    const hub = await startIrcHub(showing(server));
    await isDown(hub, /the login failed.*tlsCert/);
    await hub.send('by certificate');
    await hub.configure('connector.irc', showing(client));
    await hears(alice, ['<tester> by certificate']);
  });
});
