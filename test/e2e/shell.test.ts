import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeBlocks, HubProcess, IrcClient, later, ROOT } from '@chat/rig';
import { startIrcServer } from '@chat/sandbox';
import { until } from '@chat/testkit';
import { expect, test } from '@jest/globals';

const alone = ['--no-sandbox'];

async function withIrc() {
  const { port, close } = await startIrcServer();
  later(close);
  const alice = await IrcClient.join(port);
  const files = { 'etc/connector.irc.cfg': `server=127.0.0.1\nport=${port}\nfloodDelay=0\n` };
  return { alice, hub: new HubProcess({ files }) };
}

test('docs/shell.md names every command that help shows', async () => {
  const names = (await new HubProcess().run('help')).match(/\b[a-z]+:\w+/g);
  const rows = readFileSync(join(ROOT, 'docs/shell.md'), 'utf8').matchAll(/^\| `(\w+)` +\|([^|]+)/gm);
  const listed = [...rows].flatMap(([, scope, cell]) => cell.match(/\w+/g).map((name) => `${scope}:${name}`));
  expect(names).toEqual(expect.arrayContaining(['chat:send', 'sim:lcd']));
  expect(listed).toEqual(expect.arrayContaining(names));
});

test('the command in docs/shell.md can be installed and typed', async () => {
  const manifest = { name: 'dice', version: '1.0.0', type: 'module', exports: './index.js' };
  const [code = ''] = codeBlocks('docs/shell.md', 'js');
  const files = { 'dice/package.json': JSON.stringify(manifest), 'dice/index.js': code };
  expect(await new HubProcess({ args: alone, files }).run('install ./dice\nroll')).toMatch(
    /^Installed dice 1\.0\.0\.\n.*link it into etc\/bundles\.\n[1-6]$/,
  );
});

test('runs a piped script in order, across an update of itself, with errors apart', async () => {
  const hub = new HubProcess({ args: alone });
  const numbers = Array.from({ length: 2_000 }, (_, n) => String(n).padEnd(100, '.'));
  hub.type(["send it's done", 'lbb', 'update @chat/shell', ...numbers.map((n) => `echo ${n}`)].join('\n'));
  expect(await hub.end()).toBe(1);
  expect(hub.stdout.split('\n')).toEqual([
    expect.stringMatching(/^\d\d:\d\d:\d\d shell: it's done$/),
    expect.stringMatching(/^Updated @chat\/shell /),
    ...numbers,
    '',
  ]);
  expect(hub.stderr).toMatch(/^Unknown command "lbb"\. Did you mean "lb"\?.*\n$/);
});

test('ends by itself on exit while its input stays open', async () => {
  const hub = new HubProcess({ args: alone });
  hub.type('exit');
  expect([await hub.exited, hub.output]).toEqual([0, '']);
});

test('says once that --set goes on winning', async () => {
  const hub = new HubProcess({ args: ['--set', 'journal.maxDays=1'] });
  expect(await hub.run('config:set journal maxdays=2')).toContain('maxDays is also given by --set');
  expect(hub.stderr).toBe('');
});

test('changes settings, and never shows a secret', async () => {
  const { hub } = await withIrc();
  await hub.run('config:set connector.irc format="{sender} says {message}" password=hunter2');
  expect(await hub.run('config:list')).toMatch(
    /format = \{sender\} says \{message\} +\(etc\/connector\.irc\.cfg:4\)/,
  );
  expect(await hub.run('config:help connector.irc')).toMatch(/^password \(.*secret\)$/m);
  await hub.run('config:set connector.irc password hunter2\nconfig:delete connector.irc password format');
  expect(await hub.run('config:list\nlog:tail 100')).not.toContain('format =');
  expect(hub.output).not.toContain('hunter2');
  hub.write({ 'etc/connector.irc.cfg': 'server=127.0.0.1\nport=66o7\n' });
  await hub.shows('66o7');
  expect(await hub.run('diag')).toMatch(
    /latest edit of connector\.irc is not in use: etc\/connector\.irc\.cfg:2/,
  );
});

test('delivers, and ends cleanly, when the reader of its output has gone', async () => {
  const { hub, alice } = await withIrc();
  hub.process.stdout.destroy();
  hub.type('help\nsend one\nsend two');
  expect(await hub.end()).toBe(0);
  await until(() => expect(alice.texts()).toEqual(['<shell> one', '<shell> two']));
  expect(hub.stderr).not.toMatch(/unhandled|^\s+at /m);
});

test('keeps the other channels going while nobody reads its output, and loses no line', async () => {
  const { hub, alice } = await withIrc();
  await Promise.all([alice.meets(), hub.run('echo')]);
  hub.process.stdout.pause();
  hub.type(`send begun\n${`echo ${'x'.repeat(50_000)}\n`.repeat(60)}send last`);
  await alice.sees('begun');
  alice.write('PRIVMSG #osgichat :meanwhile');
  hub.write({ 'etc/tf.cfg': 'port=none\n' });
  await hub.shows('etc/tf.cfg:1');
  expect(alice.texts()).toEqual(['<shell> begun']);
  hub.process.stdout.resume();
  await Promise.all([hub.shows('alice: meanwhile'), hub.shows('shell: last')]);
  expect(hub.stdout.match(/^x{50000}$/gm)).toHaveLength(60);
});
