import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { Child, describeWith, freePort, HubProcess, IrcClient, ROOT, startNgircd } from '@chat/rig';
import { until } from '@chat/testkit';

// The script as pnpm runs it, but for the build, which has been done.
const START = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
  .scripts['start:all'].split('&&')
  .at(-1);
const STACK = /^\s+at /m;

async function finished(options) {
  const hub = new HubProcess(options);
  return { status: await hub.end(), stdout: hub.stdout, stderr: hub.stderr, dir: hub.dir };
}

describeWith(['ngircd'], 'the hub with a real IRC server', () => {
  async function network() {
    const { port } = await startNgircd();
    return {
      alice: await IrcClient.join(port),
      files: { 'etc/connector.irc.cfg': `server=127.0.0.1\nport=${port}\n` },
    };
  }

  test('relays both ways, and logs to the data folder', async () => {
    const { alice, files } = await network();
    const hub = new HubProcess({ files, args: ['--data', 'elsewhere'] });
    await alice.meets('osgichat');
    alice.say('hello hub');
    await hub.shows(/^\d\d:\d\d:\d\d alice: hello hub$/m);
    hub.type('chat:send hello "IRC"');
    await until(() => expect(alice.texts()).toEqual(['<shell> hello "IRC"']));
    expect(await hub.end()).toBe(0);
    expect(hub.stderr).toBe('');
    expect(readFileSync(join(hub.dir, 'elsewhere/hub.log'), 'utf8')).toMatch(/Connected to[^]*Stopped\.\n$/);
  });

  test('delivers a piped line before it exits, in the folder that pnpm was called in', async () => {
    const { alice, files } = await network();
    const { dir } = await finished({ files, args: ['check'] });
    const env = { ...process.env, INIT_CWD: dir };
    const hub = new Child('sh', ['-c', START], { cwd: ROOT, env });
    hub.process.stdin.end("send it's done\n");
    expect(await hub.exited).toBe(0);
    await alice.sees(/^:osgichat!\S+ QUIT/);
    expect(alice.texts()).toEqual(["<shell> it's done"]);
  });

  test.each([
    ['SIGINT', []],
    ['SIGTERM', []],
    ['SIGTERM', ['--headless']],
  ])('quits IRC properly on %s %j, and ends by itself', async (signal, args) => {
    const { alice, files } = await network();
    const hub = new HubProcess({ files, args });
    await alice.meets('osgichat');
    expect(await hub.kill(signal)).toBe(0);
    // ngircd puts the client's own words in quotes, and has its own for a connection that just closes.
    await alice.sees(/^:osgichat!\S+ QUIT :"/);
    expect(hub.output).not.toContain('left something open');
  });

  test('gets the signal that pnpm passes to its script', async () => {
    const { alice, files } = await network();
    const { dir } = await finished({ files, args: ['check'] });
    const script = new Child('sh', ['-c', START], { cwd: ROOT, env: { ...process.env, INIT_CWD: dir } });
    await alice.meets('osgichat');
    // Ends a hub that the signal did not reach, which would otherwise outlive the test.
    script.process.once('exit', () => script.process.stdin.end());
    expect(await script.kill('SIGTERM')).toBe(0);
  });

  test('runs on without input when headless, logging to stderr', async () => {
    const { alice, files } = await network();
    const hub = new HubProcess({ files, args: ['--headless'] });
    hub.process.stdin.end('send never\n');
    await alice.meets('osgichat');
    await until(() => expect(hub.stderr).toMatch(/ info irc: Connected to/));
    expect([hub.isRunning, hub.stdout, alice.texts()]).toEqual([true, '', []]);
  });

  test('stops only the component whose setting is invalid', async () => {
    const { alice, files } = await network();
    const hub = new HubProcess({ files: { ...files, 'etc/tf.cfg': '# mine\nport=42z3\n' } });
    hub.type('send still here');
    expect(await hub.end()).toBe(0);
    expect(hub.stderr).toBe(
      'config: etc/tf.cfg:2: port must be 1 to 65535, got "42z3". tf stays off until that is fixed.\n',
    );
    await until(() => expect(alice.texts()).toEqual(['<shell> still here']));
  });
});

test('takes two signals at once for one, and waits for what is undelivered until a further one', async () => {
  const stuck = `import { ChatListener } from '@chat/api';
    const activate = (_, { provide }) => void provide(ChatListener, { onMessage: () => new Promise(() => {}) }, { id: 'stuck' });
    export default { components: [{ name: 'stuck', provides: [ChatListener], activate }] };`;
  const files = { 'stuck/package.json': '{ "type": "module" }', 'stuck/index.js': stuck };
  const hub = new HubProcess({ files, args: ['--no-sandbox'] });
  await hub.run('install ./stuck\nsend hello');
  hub.process.kill('SIGINT');
  hub.process.kill('SIGTERM');
  await hub.shows('Waiting for undelivered messages (1)');
  expect(await hub.kill('SIGINT')).toBe(0);
});

test('a headless hub reads its secrets again on SIGHUP, and its log says why it stopped', async () => {
  const files = { 'etc/journal.cfg': 'maxDays=${file:days}', days: '3\n' };
  const hub = new HubProcess({ files, args: ['--headless', '--log-format', 'json'] });
  await hub.shows('Started ');
  hub.write({ days: '4\n' });
  const from = hub.output.length;
  hub.process.kill('SIGHUP');
  await hub.shows('New settings for journal.', from);
  expect(await hub.kill('SIGTERM')).toBe(0);
  expect(readFileSync(join(hub.dir, 'data/hub.log'), 'utf8')).toBe(hub.stderr);
  expect(
    hub.stderr
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(
    expect.objectContaining({ level: 'info', source: 'hub', message: 'Stopping because of SIGTERM.' }),
  );
});

test('the shell masks a secret that is typed into the chat, and leaves a word that came from a variable', async () => {
  const files = { 'etc/tf.cfg': 'secret=hunter2\nhost=127.0.0.1\nport=${env:PORT}' };
  const env = { PORT: String(await freePort()) };
  const hub = new HubProcess({ files, env, args: ['--no-sandbox'] });
  const shown = await hub.run(`send it is hunter2\nsend see ${env.PORT}\nhistory\nsearch hunter2`);
  expect(shown.match(/shell: it is \*{8}$/gm)).toHaveLength(3);
  expect(shown.match(/shell: see \d+$/gm)).toHaveLength(2);
});

test('SIGHUP stops a hub with a prompt, whose terminal is then gone', async () => {
  const hub = new HubProcess({ args: ['--no-sandbox'] });
  await hub.run('lb');
  expect(await hub.kill('SIGHUP')).toBe(0);
  expect(readFileSync(join(hub.dir, 'data/hub.log'), 'utf8')).toContain('Stopping because of SIGHUP.');
});

describe('the command line', () => {
  test.each([
    [['--headles'], 'Unknown flag --headles. Did you mean "--headless"?'],
    [['chek'], 'Unknown command "chek". Did you mean "check"?'],
    [['status'], 'To give it to a running hub: chat-all shell status'],
    [['check', 'more'], 'Too many arguments'],
    [['--etc'], 'Not enough arguments following: etc'],
    [['--sandbox=yes'], '--sandbox takes no value.'],
    [['--set', 'port'], '--set takes PID.KEY=VALUE'],
    [['--config', 'none.yaml'], '--config none.yaml: there is no such file.'],
  ])('refuses %j with one line and status 2', async (args, message) => {
    const { status, stdout, stderr } = await finished({ args });
    expect([status, stdout, stderr.trimEnd().split('\n')]).toEqual([
      2,
      '',
      [expect.stringContaining(message)],
    ]);
  });

  test('resolve says why each bundle is there', async () => {
    const { status, stdout } = await finished({ args: ['resolve'] });
    expect(status).toBe(0);
    expect(stdout).toMatch(/^@chat\/irc +\d+\.\d+\.\d+ +wanted$/m);
    expect(stdout).toMatch(/^@chat\/broker +\S+ +provides ChatBroker, which @chat\/shell needs$/m);
  });

  test.each([
    [[], {}, true],
    [['--no-sandbox'], {}, false],
    [[], { 'etc/journal.cfg': '' }, false],
    [[], { '.chatrc.yaml': 'journal: {}' }, false],
    [['--', '--sandbox'], { 'etc/journal.cfg': '' }, true],
  ])('with %j and %j, the sandbox is on: %s', async (args, files, isOn) => {
    expect((await finished({ args: [...args, 'resolve'], files })).stdout.includes('@chat/sandbox')).toBe(
      isOn,
    );
  });

  test('check validates everything, masks secrets, and starts nothing', async () => {
    const files = { 'etc/tf.cfg': 'secret=hunter2', 'etc/connector.irc.cfg': 'nick=bot' };
    const { status, stdout, stderr, dir } = await finished({ args: ['check'], files });
    expect([status, stdout]).toEqual([1, 'tf: ok\n  secret=********\n']);
    expect(stderr).toBe('error: etc/connector.irc.cfg: server is required. Give it a value.\n');
    expect(() => readFileSync(join(dir, 'data/hub.log'))).toThrow(/ENOENT/);
  });

  test.each([
    ['.chatrc', 'tf: { port: 7 }'],
    ['.chatrc.json', '{ "tf": { "port": 7 } }'],
    ['package.json', '{ "chat": { "tf": { "port": 7 } } }'],
    ['chat.config.mjs', 'export default { tf: { port: 7 } }'],
    ['chat.config.cjs', 'module.exports = { tf: { port: 7 } }'],
  ])('finds the config file %s', async (name, content) => {
    expect((await finished({ args: ['check'], files: { [name]: content } })).stdout).toBe(
      'tf: ok\n  port=7\n',
    );
  });

  test('check names a folder that is not there, and a value that no setting can have', async () => {
    const files = { 'chat.config.mjs': 'export default { tf: { port: 70000n, host: /a/ } }' };
    const { stderr } = await finished({ args: ['check', '--etc', 'ect'], files });
    expect(stderr).toMatch(/--etc ect: there is no such folder[^]*host must be text[^]*port must be 1 to/);
  });

  test.each(['export default {', 'export const tf = {}'])(
    'fails with one line on the config file %j',
    async (text) => {
      const { status, stderr } = await finished({ files: { 'chat.config.mjs': text } });
      expect(status).toBe(1);
      expect(stderr).toMatch(/^chat-all: chat.config.mjs: did not load: .*\n$/);
      expect(stderr).not.toMatch(STACK);
    },
  );
});
