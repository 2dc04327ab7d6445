import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import {
  binary,
  Child,
  codeBlocks,
  describeWith,
  filesIn,
  HubProcess,
  IrcClient,
  later,
  ROOT,
  startNats,
  startNgircd,
  TcpProxy,
  tempDir,
  writeFiles,
} from '@chat/rig';
import { startBrickDaemon } from '@chat/sandbox';
import { until } from '@chat/testkit';
import { numbered, outsider, plainNode, texts } from '../../packages/nats/test/nats.fixture.js';

const GUIDE = 'docs/splitting.md';
const set = (settings) => Object.entries(settings).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
const lists = (hub, wanted) => until(async () => expect(await hub.run('nodes')).toMatch(wanted));

function display({ port }, node, dir?) {
  const args = set({ 'nats.servers': `127.0.0.1:${port}`, 'nats.node': node });
  return new HubProcess({ app: 'display-service', args, dir });
}

describeWith(['nats-server', 'ngircd'], 'the two halves of the guide', () => {
  test('show an IRC line on the LCD and motion on IRC, also after one was away', async () => {
    const [nats, ngircd, brickd] = [await startNats(), await startNgircd(), await startBrickDaemon()];
    later(() => brickd.close());
    const dir = tempDir();
    const rule = 'rules.spam.pattern=casino\nrules.spam.drop=yes\n';
    writeFiles(dir, { ...filesIn(GUIDE, 'ini'), 'etc/irc/moderation.cfg': rule });
    const half = (name: 'irc' | 'display', addresses) => {
      const [, flags] = new RegExp(`start:${name} (.*)`).exec(codeBlocks(GUIDE, 'sh').join('\n'))!;
      const args = [...flags.split(' '), ...set({ 'nats.servers': `127.0.0.1:${nats.port}`, ...addresses })];
      return new HubProcess({ app: `${name}-service`, dir, args });
    };
    const startIrc = () =>
      half('irc', { 'connector.irc.server': '127.0.0.1', 'connector.irc.port': ngircd.port });
    const alice = await IrcClient.join(ngircd.port);
    const [irc, shell] = [startIrc(), half('display', { 'tf.host': '127.0.0.1', 'tf.port': brickd.port })];
    // Until then `nodes` fails, and a line that failed would make the exit status 1.
    await until(async () => expect(await shell.run('status --all')).toMatch(/nats:chat +up/));
    await lists(shell, /^display \(this hub\): up, all rooms\n[^]*sensor +up[^]*^irc: up[^]*#osgichat +up/m);

    alice.say('casino');
    alice.say('hello display');
    await until(() => expect(brickd.screen.join('\n')).toMatch(/alice[^]*hello display/));
    brickd.motion();
    await until(() => expect(alice.texts()).toEqual(['<sensor> Motion detected']));
    expect(await shell.run('history')).toMatch(/^(?![^]*casino)[^]*hello display/);

    expect(await irc.kill()).toBe(0);
    await lists(shell, /^irc: away, last seen/m);
    await shell.run('send while you were out');
    const again = startIrc();
    await until(() =>
      expect(alice.texts()).toEqual(['<sensor> Motion detected', '<shell> while you were out']),
    );
    expect([await shell.end(), await again.kill()]).toEqual([0, 0]);
    expect(irc.stderr + again.stderr).not.toMatch(/ error |left something open/);
  });
});

describeWith(['nats-server'], 'a node', () => {
  test('is not taken for its own twin after kill -9, while a real twin is told so', async () => {
    const nats = await startNats();
    const other = await plainNode(nats, 'other');
    const first = display(nats, 'a');
    await lists(first, /^a \(this hub\): up/m);
    const twin = display(nats, 'a');
    await twin.shows('another running hub has the node name a');
    await twin.end();

    await other.say('before');
    await first.shows('other: before');
    await first.kill('SIGKILL');
    await other.say('meanwhile');
    const again = display(nats, 'a', first.dir);
    await again.shows('other: meanwhile');
    expect(again.output).toMatch(/^\S+ other: meanwhile\n$/);
  });

  test("can be the plain app of the package's README", async () => {
    const nats = await startNats();
    const other = await plainNode(nats, 'other');
    const [code] = codeBlocks('packages/nats/README.md', 'js');
    const bot = new Child(process.execPath, ['--input-type=module', '-e', code], {
      cwd: join(ROOT, 'apps/all-in-one'),
      env: { ...process.env, NATS_SERVER: `127.0.0.1:${nats.port}` },
    });
    await bot.shows('Connected to NATS');
    await other.say('ping');
    await until(() => expect(texts(other.heard)).toEqual(['pong']));
    expect(await bot.kill('SIGINT')).toBe(0);
  });
});

describeWith(['nats-server', 'ngircd', 'prlimit'], 'a node whose disk is full', () => {
  test('goes on relaying, and after kill -9 reads again what IRC had not taken, and no more', async () => {
    const [nats, ngircd] = [await startNats(), await startNgircd()];
    const [proxy, alice] = [await TcpProxy.start(ngircd.port), await IrcClient.join(ngircd.port)];
    const [a, far] = [await plainNode(nats, 'a'), await outsider(nats)];
    const files = {
      'etc/nats.cfg': `servers=127.0.0.1:${nats.port}\nnode=b`,
      'etc/connector.irc.cfg': `server=127.0.0.1\nport=${proxy.port}\nfloodDelay=0\nformat={message}`,
    };
    const b = new HubProcess({ files });
    await lists(b, /#osgichat +up/);
    execFileSync(binary('prlimit'), [`--pid=${b.process.pid}`, '--fsize=0:']);
    await a.say('relayed');
    await until(async () => {
      const record = await far.streams.getMessage('chat_nodes', { last_by_subj: 'chat_nodes.b' });
      expect(record?.string()).toContain('"chat.*.*":{"sequence":1,');
    });
    expect(alice.texts()).toEqual(['relayed']);

    await proxy.close();
    await lists(b, /#osgichat +down/);
    for (const text of numbered(20, 'm')) await a.say(text);
    await b.shows('a: m19');
    // A change of settings ends the link, which saves whatever it takes for safe.
    b.write({ 'etc/nats.cfg': `${files['etc/nats.cfg']}\nrooms=main` });
    await lists(b, /^b \(this hub\): up, rooms main/m);
    await b.kill('SIGKILL');
    await proxy.open();
    new HubProcess({ dir: b.dir });
    await until(() => expect(alice.texts()).toEqual(['relayed', ...numbered(20, 'm')]));
  });
});

describeWith(['nats-server', 'python3'], 'the wire format of the guide', () => {
  test('lets a program in another language join', async () => {
    const nats = await startNats();
    const node = await plainNode(nats, 'hub');
    const [entry] = codeBlocks(GUIDE, 'json');
    await (await outsider(nats)).publish('chat.main.door', entry);
    const door = new Child('python3', ['-c', codeBlocks(GUIDE, 'python')[0], '127.0.0.1', String(nats.port)]);
    expect(await door.exited).toBe(0);
    expect(JSON.parse(door.stdout)).toMatchObject({ stream: 'chat', seq: 2 });
    await until(() =>
      expect(node.heard).toMatchObject([
        JSON.parse(entry).messages[0],
        { sender: 'door', message: 'opened' },
      ]),
    );
  });
});

test("the systemd unit's command line runs a hub until it is told to stop", async () => {
  const unit = readFileSync(join(ROOT, 'examples/systemd/chat@.service'), 'utf8');
  const dir = tempDir();
  const args = /^ExecStart=\S+ node (.*)/m
    .exec(unit)![1]
    .replaceAll('%i', 'display-service')
    .split(' ')
    .map((word) => word.replace(/^\/(?=etc|var)/, `${dir}/`).replace(/^\/opt\/chat-hub\//, ROOT));
  const hub = new Child(process.execPath, args, { cwd: dir });
  hub.process.stdin.end();
  await until(() =>
    readFileSync(join(dir, 'var/lib/chat/display-service/hub.log'), 'utf8').includes('Started'),
  );
  expect([hub.isRunning, await hub.kill()]).toEqual([true, 0]);
});

test.each(['irc-service', 'display-service'] as const)(
  "%s takes the compose file's settings",
  async (app) => {
    const compose = readFileSync(join(ROOT, 'examples/docker/compose.yaml'), 'utf8');
    const [, flags] = new RegExp(`apps/${app}/bin.js\\n((?: +- --set.*\\n)+)`).exec(compose)!;
    const args = flags.replace(/\$\{.*\}/g, '127.0.0.1').match(/--\S+/g)!;
    const hub = new HubProcess({ app, args: ['check', ...args] });
    expect([await hub.end(), hub.stderr]).toEqual([0, '']);
  },
);
