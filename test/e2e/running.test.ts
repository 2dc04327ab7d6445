import { chmodSync, copyFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, jest, test } from '@jest/globals';
import {
  binary,
  binOf,
  Child,
  codeBlocks,
  describeWith,
  freePort,
  IrcClient,
  later,
  launchChromium,
  makeCertificates,
  ROOT,
  Server,
  startNgircd,
  tempDir,
  writeFiles,
} from '@chat/rig';
import { until } from '@chat/testkit';

// Each test starts a dozen processes.
jest.setTimeout(120_000);

const PAGE = 'docs/running.md';
const example = (words) => codeBlocks(PAGE, 'sh').find((block) => block.includes(words));

/** A folder for a hub, and a shell in it that has the command `chat-all`. */
function machine(files) {
  const dir = tempDir();
  writeFiles(dir, { ...files, 'bin/chat-all': `#!/bin/sh\nexec '${process.execPath}' '${binOf()}' "$@"` });
  chmodSync(join(dir, 'bin/chat-all'), 0o755);
  const env = { ...process.env, PATH: `${dir}/bin:${process.env.PATH}` };
  const spawn = (script) => new Child('sh', ['-ec', script], { cwd: dir, env });
  const read = (file) => (existsSync(join(dir, file)) ? readFileSync(join(dir, file), 'utf8') : '');

  async function sh(script, status = 0) {
    const child = spawn(script);
    child.process.stdin.end();
    expect(`${await child.exited}: ${child.output}`).toMatch(new RegExp(`^${status}: `));
    return child.output;
  }

  /** Starts the hub as the page does. The result signals it, and waits for its end. */
  async function start() {
    const starts = () => read('data/hub.log').split('hub: Started').length;
    const before = starts();
    const parent = spawn(`${example('nohup')}echo $!; wait $!`);
    const pid = parseInt(await parent.shows('\n'));
    const kill = (signal) => (parent.isRunning && process.kill(pid, signal), parent.exited);
    later(() => kill('SIGKILL'));
    await until(() => expect(starts()).toBeGreaterThan(before), 30_000);
    return kill;
  }
  return { dir, sh, start, read };
}

describeWith(['ngircd'], 'a hub started with nohup', () => {
  test('is mended from outside, and keeps a bot through an edit and kill -9', async () => {
    const { port } = await startNgircd();
    const alice = await IrcClient.join(port);
    const { dir, sh, start, read } = machine({
      'etc/connector.irc.cfg': `server=127.0.0.1\nport=${port}\nfloodDelay=0`,
    });
    const kill = await start();
    await alice.meets();

    await sh('chat-all shell stop broker');
    await alice.sees(/^:osgichat!\S+ QUIT/);
    expect(await sh('chat-all shell diag')).toMatch(/@chat\/broker is stopped.*start/);
    await sh('chat-all shell start broker');
    await alice.meets();
    await sh(example('shell diag'));
    await alice.sees('The backup is done');
    expect(await sh('chat-all --headless', 1)).toContain(
      'To attach to the hub that runs there: chat-all shell --data data',
    );
    expect(read('data/hub.log')).not.toMatch(/hub: Stop|To attach/);

    const answers = async (text) => {
      const from = alice.lines.length;
      alice.say('!ping');
      await alice.sees(`<ping> ${text}`, from);
    };
    const [bot] = codeBlocks(PAGE, 'js');
    expect(bot.trimEnd().split('\n').length).toBeLessThanOrEqual(15);
    writeFiles(dir, { 'etc/bundles/ping.js': bot });
    await until(() => expect(read('data/hub.log')).toContain('Installed ping'));
    await answers('pong');
    writeFiles(dir, { 'etc/bundles/ping.js': bot.replace("'pong'", "'peng'") });
    await until(() => expect(read('data/hub.log')).toContain('Updated ping'));
    await answers('peng');

    const from = alice.lines.length;
    await kill('SIGKILL');
    await alice.sees(/^:osgichat!\S+ QUIT/, from);
    await start();
    await alice.meets();
    // Whatever the killed hub had not yet confirmed comes first.
    await sh('chat-all shell send back');
    await alice.sees('> back', from);
    await answers('peng');

    writeFiles(dir, { 'etc/bundles/ping.js': `\n${bot.replace('const ping', 'const const')}` });
    await until(() => expect(read('data/hub.log')).toContain('did not load'));
    expect(await sh('chat-all shell diag')).toContain('etc/bundles/ping.js:4');
    await answers('peng');
  });
});

// Only root can become another user.
describeWith(['setpriv'], 'another user of the machine', () => {
  (process.getuid() === 0 ? test : test.skip)(
    'cannot attach, even if the data folder is open to all',
    async () => {
      const { dir, start } = machine({});
      await start();
      for (const folder of [dir, join(dir, 'data')]) chmodSync(folder, 0o755);
      // Node and the checkout may be where that user cannot read them, so this is a bare client.
      const node = join(dir, 'bin/node');
      copyFileSync(process.execPath, node);
      const script = `net.connect('data/shell.sock', () => process.exit(0)).on('error', ({ code }) => console.log(code))`;
      const connect = async (user) => {
        const client = new Child(
          binary('setpriv'),
          [`--reuid=${user}`, `--regid=${user}`, '--clear-groups', node, '-e', script],
          { cwd: dir },
        );
        return [await client.exited, client.output];
      };
      expect([await connect(0), await connect(65534)]).toEqual([
        [0, ''],
        [0, 'EACCES\n'],
      ]);
    },
  );
});

test('a backup of a running hub is restored into another folder', async () => {
  const [first, second] = [machine({ 'etc/journal.cfg': 'maxDays=7' }), machine({})];
  await first.start();
  await first.sh('chat-all shell send kept');
  await first.sh(example('chat-all backup'));
  copyFileSync(join(first.dir, 'backup.tar.gz'), join(second.dir, 'backup.tar.gz'));
  await second.sh(example('chat-all restore'));
  expect(second.read('etc/journal.cfg')).toBe('maxDays=7');
  expect(await second.sh('chat-all export')).toContain('"message":"kept"');
});

test('a copy of the folders is put back, brought up to date from an export, and checked', async () => {
  const { sh, start } = machine({ 'etc/journal.cfg': 'maxDays=7' });
  await sh('echo send before | chat-all');
  await sh(example('tar -czf'));
  const kill = await start();
  await sh('chat-all shell send after');
  await sh(example('chat-all export'));
  expect(await kill('SIGTERM')).toBe(0);

  const messages = async () => (await sh('chat-all export 2> /dev/null')).match(/(?<="message":")\w+/g);
  await sh('mkdir replaced && mv etc data replaced/ && tar -xzf backup.tar.gz');
  expect(await messages()).toEqual(['before']);
  await sh(example('chat-all import'));
  expect(await messages()).toEqual(['before', 'after']);
  expect(await sh(example('--version'))).toMatch(/^\d+\.\d+\.\d+\njournal: ok\n {2}maxDays=7\n$/);
});

describeWith(['nginx', 'openssl', 'chromium'], 'behind nginx', () => {
  test('the page works with TLS under a sub-path, and the API shows a broken bundle and takes a new token on SIGHUP', async () => {
    const [inner, outer] = [await freePort(), await freePort()];
    const { server } = makeCertificates();
    const site = codeBlocks(PAGE, 'nginx')[0]
      .replace('listen 443', `listen 127.0.0.1:${outer}`)
      .replace(':8080', `:${inner}`)
      .replace('/etc/ssl/chat/fullchain.pem', server.cert)
      .replace('/etc/ssl/chat/privkey.pem', server.key);
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
      (kind) => `${kind}_temp_path ${kind};`,
    );
    const [first, second] = ['a', 'b'].map((letter) => letter.repeat(32));
    const { dir, sh, start } = machine({
      'etc/web.cfg': `${codeBlocks(PAGE, 'ini')[0].replace('chat.example.org', `localhost:${outer}`)}port=${inner}`,
      'secrets/web-token': `${first}\n`,
      'nginx.conf': `daemon off; master_process off; pid nginx.pid; events {} http { access_log off; ${temporary.join(' ')} ${site} }`,
    });
    await Promise.all([
      start(),
      new Server(outer, 'nginx', ['-p', dir, '-c', 'nginx.conf', '-e', 'stderr']).start(),
    ]);

    const browser = await launchChromium();
    later(() => browser.close());
    const page = await browser.newPage({ ignoreHTTPSErrors: true });
    const url = `https://localhost:${outer}/hub`;
    await page.goto(`${url}#token=${first}`);
    await page.getByText('Connected', { exact: true }).waitFor();
    await sh('chat-all shell send from the shell');
    await page.getByText('from the shell', { exact: true }).waitFor();
    const box = page.getByRole('textbox', { name: 'Message' });
    await box.fill('from the page');
    await box.press('Enter');
    await until(async () => expect(await sh('chat-all shell history')).toContain('from the page'));

    writeFiles(dir, { 'etc/bundles/bot.js': 'let 1;' });
    const ask = (token) =>
      page.request.get(`${url}/api/status`, { headers: { authorization: `Bearer ${token}` } });
    await until(async () =>
      expect((await (await ask(first)).json()).brokenBundles).toEqual([
        { name: 'bot', problem: expect.stringContaining('etc/bundles/bot.js:1') },
      ]),
    );
    rmSync(join(dir, 'etc/bundles/bot.js'));

    const statusWith = async (token) => (await ask(token)).status();
    writeFiles(dir, { 'secrets/web-token': second });
    await sh(example('kill -HUP'));
    await until(async () => expect([await statusWith(first), await statusWith(second)]).toEqual([401, 200]));
  });
});

describeWith(['systemd-analyze'], 'the systemd unit', () => {
  test('passes verify, with the credential of its README, and a misspelt key would not', async () => {
    const unit = readFileSync(join(ROOT, 'examples/systemd/chat@.service'), 'utf8');
    const verify = async (text) => {
      const dir = tempDir();
      writeFiles(dir, {
        'chat@all-in-one.service': text + codeBlocks('examples/systemd/README.md', 'ini')[0],
      });
      const child = new Child(binary('systemd-analyze'), ['verify', join(dir, 'chat@all-in-one.service')]);
      // It also looks at the units that this one is ordered after.
      return [await child.exited, child.output.split('\n').filter((line) => line.includes('chat@'))];
    };
    expect(await verify(unit)).toEqual([0, []]);
    expect((await verify(unit.replace('Restart=', 'Restrat=')))[1]).toEqual([
      expect.stringContaining('Restrat'),
    ]);
  });
});
