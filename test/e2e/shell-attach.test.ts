import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  binOf,
  Child,
  codeBlocks,
  describeWith,
  HubProcess,
  IrcClient,
  later,
  tempDir,
  Tmux,
  writeFiles,
} from '@chat/rig';
import { startIrcServer } from '@chat/sandbox';
import { until } from '@chat/testkit';
import { expect, test } from '@jest/globals';

async function headless(options: ConstructorParameters<typeof HubProcess>[0] = {}) {
  const hub = new HubProcess({ ...options, args: ['--headless', '--no-sandbox', ...(options.args ?? [])] });
  await hub.shows('Started');
  return hub;
}

async function shell(dir: string, ...args: string[]) {
  const client = new HubProcess({ dir, args: ['shell', ...args] });
  return { status: await client.exited, stdout: client.stdout, stderr: client.stderr };
}

const chatAll = `'${process.execPath}' '${binOf()}'`;

test('the examples of docs/shell.md explain and mend a stopped broker in a headless hub', async () => {
  const hub = await headless();
  const [transcript = ''] = codeBlocks('docs/shell.md', 'console');
  const steps = transcript.split(/^\$ /m).slice(1);
  expect(steps.length).toBeGreaterThan(2);
  for (const step of steps) {
    const [line = '', ...output] = step
      .replace(/ \d+\.\d+\.\d+\.$/gm, '')
      .trim()
      .split('\n');
    const client = new Child('sh', ['-c', line.replace('chat-all', chatAll)], { cwd: hub.dir });
    expect([await client.exited, client.stderr]).toEqual([0, '']);
    for (const wanted of output) expect(client.stdout).toContain(wanted);
  }
  expect(JSON.parse((await shell(hub.dir, 'status', '--json')).stdout)).toMatchObject({
    journal: { state: 'storing' },
    problems: [],
  });
  expect(await shell(hub.dir, 'stop', 'shell')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('nothing could start'),
  });
  expect(await hub.kill()).toBe(0);
  expect(existsSync(join(hub.dir, 'data/shell.sock'))).toBe(false);
});

test('says that no hub runs after kill -9, and attaches to the next one, in a folder with a long path', async () => {
  const args = ['--data', join(tempDir(), 'long'.repeat(40))];
  const first = await headless({ args });
  const script = new HubProcess({ args: ['shell', ...args] });
  await script.run('echo');
  await first.kill('SIGKILL');
  expect([await script.exited, script.stderr]).toEqual([1, expect.stringContaining('The hub has stopped')]);
  expect(await shell(first.dir, ...args, 'lb')).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('No hub runs with the data folder'),
  });
  await headless({ args });
  expect(await shell(first.dir, ...args, 'echo', 'back')).toEqual({
    status: 0,
    stdout: 'back\n',
    stderr: '',
  });
});

test("installs from the attached user's folder, and ends a script that had a failure with 1", async () => {
  const hub = await headless();
  const dir = tempDir();
  const [code = ''] = codeBlocks('docs/shell.md', 'js');
  writeFiles(dir, { 'dice/package.json': '{"name":"dice","type":"module"}', 'dice/index.js': code });
  const script = new HubProcess({ dir, args: ['shell', '--data', join(hub.dir, 'data')] });
  script.type('install ./dice\nrol\nupdate shell\nroll');
  expect(await script.end()).toBe(1);
  expect(script.stdout).toMatch(/^Installed dice.*\n.*\nUpdated @chat\/shell.*\n[1-6]\n$/);
  expect(script.stdout).toContain(join(hub.dir, 'etc/bundles'));
  expect(script.stderr).toMatch(/^Unknown command "rol"/);
});

test.each(['irc-service', 'display-service'] as const)('%s can be attached to as well', async (app) => {
  const { dir } = await headless({ app });
  const client = new HubProcess({ app, dir, args: ['shell', 'lb'] });
  expect([await client.exited, client.stdout]).toEqual([0, expect.stringContaining('@chat/nats')]);
});

// Only root can become another user.
(process.getuid?.() === 0 ? test : test.skip)(
  'another user cannot attach, even in an open folder',
  async () => {
    const hub = await headless();
    for (const folder of [hub.dir, join(hub.dir, 'data')]) chmodSync(folder, 0o777);
    // The user changes after the loading, as the checkout may be closed to others.
    const code = `
    import bundle from '@chat/shell';
    const attach = (word) => bundle.subcommands[0].run(['echo', word], { dataDir: process.argv[1] });
    await attach('owner');
    process.setgid(65534);
    process.setuid(65534);
    await attach('stranger').catch((error) => console.log(error.message));`;
    const args = ['--input-type=module', '-e', code, join(hub.dir, 'data')];
    const client = new Child(process.execPath, args, { cwd: join(binOf(), '..') });
    await client.exited;
    expect(client.output).toMatch(/^owner\nCannot attach .*only the user who runs the hub may.*\n$/);
  },
);

describeWith(['tmux'], 'on a terminal', () => {
  async function withIrc() {
    const { port, close } = await startIrcServer();
    later(close);
    const settings = `server=127.0.0.1\nport=${port}\nfloodDelay=0\n`;
    const files = { 'etc/connector.irc.cfg': `${settings}channel=#osgichat,#out\n` };
    return { files, alice: await IrcClient.join(port), bob: await IrcClient.join(port, 'bob', ['#out']) };
  }

  test('an attached shell has messages, warnings, completion and history, and leaves the hub running', async () => {
    const { files, alice } = await withIrc();
    const hub = await headless({ files });
    const once = `${chatAll} shell; echo "status $?"`;
    const script = `before=$(stty -g); ${once}; ${once}; [ "$before" = "$(stty -g)" ] && echo restored`;
    const terminal = new Tmux(script, { dir: hub.dir });
    await Promise.all([alice.meets(), terminal.shows(/^Attached as shell~1.*\ng!$/)]);
    terminal.type('sen\t');
    await terminal.shows(/g! send$/);
    alice.say('hello');
    await terminal.shows(/\n\S+ alice: hello\ng! send$/);
    terminal.type('back\r');
    await alice.sees('<shell> back');
    hub.write({ 'etc/tf.cfg': 'port=none\n' });
    await terminal.shows(/etc\/tf\.cfg:1[^]*g!$/);
    terminal.type('rooms\r');
    await terminal.shows(/g! rooms\n[^]*g!$/);
    terminal.press('C-d');
    await terminal.shows(/status 0\nAttached.*\ng!$/);
    terminal.press('Up');
    await terminal.shows(/status 0\nAttached.*\ng! rooms$/);
    terminal.press('C-c');
    await terminal.shows(/status 0\nrestored$/);
    expect(hub.isRunning).toBe(true);
  });

  test.each(['the hub', 'an attached shell'])(
    'while nobody reads the terminal of %s, relaying goes on, and it says what it skipped',
    async (whose) => {
      const { files, alice, bob } = await withIrc();
      const dir = whose === 'the hub' ? tempDir() : (await headless({ files })).dir;
      if (whose === 'the hub') writeFiles(dir, files);
      const terminal = new Tmux(whose === 'the hub' ? chatAll : `${chatAll} shell`, { dir, columns: 400 });
      await Promise.all([alice.meets(), bob.meets('osgichat', '#out'), terminal.shows(/g!$/)]);

      // A stopped tmux reads its pty no more than a hung ssh link does.
      const server = Number(terminal.command('display-message', '-p', '#{pid}'));
      process.kill(server, 'SIGSTOP');
      try {
        for (let n = 1; n <= 2_500; n++) {
          alice.say(`${'x'.repeat(300)} number ${n}`);
          if (n % 250 === 0) await bob.sees(`number ${n}`);
        }
        expect(bob.texts()).toHaveLength(2_500);
        await until(async () =>
          expect((await shell(dir, 'diag')).stdout).toContain('nobody reads its output'),
        );
      } finally {
        process.kill(server, 'SIGCONT');
      }
      const screen = await terminal.shows(/number 2500\ng!$/);
      expect(screen).toMatch(/hub: \d+ earlier messages were skipped.*\n.* number 1501\n/);
    },
  );
});
