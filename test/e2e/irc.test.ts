import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import {
  Child,
  codeBlocks,
  describeWith,
  freePort,
  HubProcess,
  inspircdTls,
  IrcClient,
  makeCertificates,
  ROOT,
  startInspircdWithAtheme,
  startNgircd,
} from '@chat/rig';
import { until } from '@chat/testkit';

const MANUAL = 'packages/irc/README.md';
const configFor = (port: number, more = '') => ({
  'etc/connector.irc.cfg': `server=127.0.0.1\nport=${port}\n${more}`,
});

describeWith(['ngircd'], 'a hub with an IRC server', () => {
  test('relays both ways, joins an IRC channel that is added to the file, and quits on SIGTERM', async () => {
    const { port } = await startNgircd();
    const alice = await IrcClient.join(port, 'alice', ['#osgichat', '#dev']);
    const hub = new HubProcess({ files: configFor(port) });
    await alice.meets();
    hub.type('send Hi there');
    await until(() => expect(alice.texts()).toEqual(['<shell> Hi there']));
    alice.say('Hello back');
    await hub.shows('alice: Hello back');

    hub.write(configFor(port, 'channel=#osgichat, #dev\nchannels.#dev.format={sender} says {message}'));
    await alice.meets('osgichat', '#dev');
    alice.say('bridged');
    await until(() => expect(alice.texts('#dev')).toEqual(['alice says bridged']));
    expect(alice.lines.join()).not.toContain(' QUIT ');

    expect(await hub.kill('SIGTERM')).toBe(0);
    await alice.sees(/^:osgichat!\S+ QUIT .*Leaving/);
  });

  test('delivers piped input to a server on its default limits before it exits', async () => {
    const { port } = await startNgircd({ defaultLimits: true });
    const alice = await IrcClient.join(port);
    const hub = new HubProcess({ files: configFor(port) });
    hub.type("send it's done");
    expect(await hub.end()).toBe(0);
    await until(() => expect(alice.texts()).toEqual(["<shell> it's done"]));
    expect(hub.output).not.toContain('not delivered');
  });

  test("the manual's app, which is the example, relays both ways and ends by itself", async () => {
    const [script] = codeBlocks(MANUAL, 'js');
    expect(script).toBe(readFileSync(join(ROOT, 'examples/embed-irc/index.js'), 'utf8'));
    const { port } = await startNgircd();
    const alice = await IrcClient.join(port);
    const args = ['--input-type=module', '--eval', script, 'index.js', '127.0.0.1', String(port)];
    const app = new Child(process.execPath, args, { cwd: join(ROOT, 'apps/all-in-one') });
    await alice.meets();
    alice.say('hello');
    await app.shows('alice: hello');
    app.process.stdin.end('Hello from Node\n');
    expect(await app.exited).toBe(0);
    await until(() => expect(alice.texts()).toEqual(['<me> Hello from Node']));
  });
});

describeWith(['inspircd', 'atheme-services', 'openssl'], "the manual's configuration", () => {
  test('logs in over TLS and maps its IRC channels', async () => {
    const { ca, server } = makeCertificates();
    const tlsPort = await freePort();
    const account = { name: 'relay', password: 'correct-horse' };
    const { port } = await startInspircdWithAtheme(account, inspircdTls(tlsPort, server));
    const alice = await IrcClient.join(port, 'alice', ['#lobby', '#dev', '#news']);
    const [config] = codeBlocks(MANUAL, 'properties');
    const hub = new HubProcess({
      files: { 'etc/connector.irc.cfg': config.replace(/^server=.*/m, `server=127.0.0.1\nport=${tlsPort}`) },
      env: { IRC_PASSWORD: account.password, NODE_EXTRA_CA_CERTS: ca },
    });
    hub.type('send Extra, extra');
    await until(() => expect(alice.texts('#news')).toEqual(['Extra, extra']));
    await until(() => expect(alice.texts('#lobby')).toEqual(['<shell> Extra, extra']));
    expect(alice.texts('#dev')).toEqual([]);
    expect(hub.output).not.toContain(account.password);
  });
});
