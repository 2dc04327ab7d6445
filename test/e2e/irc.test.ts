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
import { startZnc, ZNC_PASSWORD } from '@chat/rig/znc';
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
    const [script] = codeBlocks('docs/embedding.md', 'js');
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

describeWith(['ngircd', 'znc'], "the manual's configuration for ZNC", () => {
  test('relays what is said while the hub is killed, once and in order', async () => {
    const { port } = await startNgircd();
    const [alice, znc] = await Promise.all([
      IrcClient.join(port, 'alice', ['#lobby', '#copy']),
      startZnc(port),
    ]);
    const [, config] = codeBlocks(MANUAL, 'properties');
    const local = config
      .replace(/^server=.*/m, `server=127.0.0.1:${znc.port}`)
      .replace('#lobby', '#lobby, #copy\nfloodDelay=0');
    const files = { 'etc/connector.irc.cfg': local };
    const env = { ZNC_PASSWORD: ZNC_PASSWORD.split(':')[1] };
    const texts = Array.from({ length: 200 }, (_, index) => `line ${index + 1}`);
    const first = new HubProcess({ files, env });
    await alice.meets('osgichat', '#copy');
    for (const text of texts.slice(0, 3)) alice.say(text, '#lobby');
    await until(() => alice.texts('#copy').length === 3);
    await until(async () => /#copy +up .*\b3 +0 +0 +0/.test(await first.run('status')));
    await first.kill('SIGKILL');

    for (const text of texts.slice(3)) alice.say(text, '#lobby');
    const second = new HubProcess({ dir: first.dir, env });
    await until(() => alice.texts('#copy').length >= 200);
    alice.say('end', '#lobby');
    await until(() =>
      expect(alice.texts('#copy')).toEqual([...texts, 'end'].map((text) => `<alice> ${text}`)),
    );
    expect(second.output).not.toMatch(/missing|bounce-me/);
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
      files: { 'etc/connector.irc.cfg': config.replace(/^server=.*/m, `server=127.0.0.1:${tlsPort}`) },
      env: { IRC_PASSWORD: account.password, NODE_EXTRA_CA_CERTS: ca },
    });
    hub.type('send Extra, extra');
    await until(() => expect(alice.texts('#news')).toEqual(['Extra, extra']));
    await until(() => expect(alice.texts('#lobby')).toEqual(['<shell> Extra, extra']));
    expect(alice.texts('#dev')).toEqual([]);
    expect(hub.output).not.toContain(account.password);
  });
});
