import { cpSync, existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import {
  codeBlocks,
  describeWith,
  filesIn,
  HubProcess,
  IrcClient,
  ROOT,
  startNgircd,
  tempDir,
} from '@chat/rig';
import { until } from '@chat/testkit';
import { isRunning } from '../../packages/hubot/test/scripts.fixture.js';

const GUIDE = 'docs/bots.md';
const args = ['--no-sandbox'];
const installed = (path) => realpathSync(join(ROOT, 'packages/hubot/node_modules', path));

const guideFiles = filesIn(GUIDE);

async function play(hub, transcript) {
  for (const step of transcript.split(/^g! /m).slice(1)) {
    const [command, ...output] = step.trimEnd().split('\n');
    const from = hub.stdout.length;
    hub.type(command);
    await until(() => expect(hub.stdout.slice(from)).toContain(output.join('\n')));
  }
}

const hasLoaded = (hub, name) =>
  until(async () => expect(await hub.run('hubot:scripts')).toContain(`${name}: ok`));

test('the guide works as written, from a running hub that has no bot, and kill -9 leaves the brain and no process', async () => {
  const [greet, notes, ping, broken] = codeBlocks(GUIDE, 'console');
  let hub = new HubProcess({ args });
  expect(await hub.run('status --all')).not.toContain('hubot');
  hub.write({ 'etc/scripts/greet.js': guideFiles['etc/scripts/greet.js'] });
  await hasLoaded(hub, 'greet.js');
  await play(hub, greet);
  hub.write({
    'etc/scripts/notes.js': guideFiles['etc/scripts/notes.js'],
    'etc/scripts/busy.js': `module.exports = () => require('fs').writeFileSync('pids',
      process.pid + ' ' + require('child_process').spawn('sleep', ['60']).pid);`,
  });
  await hasLoaded(hub, 'notes.js');
  await play(hub, notes);

  const pids = readFileSync(join(hub.dir, 'pids'), 'utf8').split(' ');
  await hub.kill('SIGKILL');
  await until(() => expect(pids.map(isRunning)).toEqual([false, false]));
  hub = new HubProcess({ args, dir: hub.dir, files: guideFiles });
  await play(hub, ping + broken + notes.slice(notes.lastIndexOf('g! ')));
  expect(await hub.end()).toBe(0);
});

test("finds a package in the working folder, follows --etc and HUBOT_ALIAS, and keeps scripts' output in the log", async () => {
  const pino = join(installed('hubot'), '../pino/pino.js');
  const hub = new HubProcess({
    args: [...args, '--etc', 'settings'],
    env: { HUBOT_ALIAS: '!' },
    files: {
      'settings/hubot.cfg': 'name=marvin\npackages=hubot-local',
      'node_modules/hubot-local/package.json': '{"type":"module","exports":{"import":"./main.js"}}',
      'node_modules/hubot-local/main.js': `export default (robot) => robot.respond(/hi/, (res) => res.send('Local'));`,
      'settings/scripts/noisy.js': `module.exports = (robot) => {
        console.log('noise of console');
        process.stdout.write('noise of stdout');
        robot.logger.info('noise of the robot');
        require(${JSON.stringify(pino)})().info('noise of pino');
      };`,
    },
  });
  hub.type('send marvin hi');
  await hub.shows('marvin: Local');
  hub.type('send !hi');
  await until(() => expect(hub.stdout.match(/marvin: Local/g)).toHaveLength(2));
  expect(hub.output).not.toContain('noise');
  expect((await hub.run('log:tail 50')).match(/noisy\.js: .*noise of/g)).toHaveLength(4);
  expect([await hub.end(), hub.stderr]).toEqual([0, '']);
});

describeWith(['ngircd'], 'a bot on IRC', () => {
  test('hubot-diagnostics answers a ping, and IRC is relayed to IRC while a script spins', async () => {
    const [here, there] = await Promise.all([startNgircd(), startNgircd()]);
    const [alice, bob] = await Promise.all([IrcClient.join(here.port), IrcClient.join(there.port, 'bob')]);
    const dir = tempDir();
    cpSync(installed('hubot-diagnostics'), join(dir, 'node_modules/hubot-diagnostics'), { recursive: true });
    const hub = new HubProcess({
      args,
      dir,
      files: {
        'etc/connector.irc~here.cfg': `server=127.0.0.1:${here.port}\nfloodDelay=0`,
        'etc/connector.irc~there.cfg': `server=127.0.0.1:${there.port}\nfloodDelay=0`,
        'etc/hubot.cfg': 'packages=hubot-diagnostics\nmaxBusySeconds=3600',
        'etc/scripts/spin.js': `import fs from 'node:fs';
          export default (robot) => robot.respond(/spin/, (res) => {
            fs.writeFileSync('spinning', '');
            while (!fs.existsSync('enough'));
            res.reply('Dizzy');
          });`,
      },
    });
    await Promise.all([alice.meets(), bob.meets()]);
    alice.say('hubot ping');
    await Promise.all([alice.sees('<hubot> PONG'), bob.sees('<hubot> PONG')]);

    alice.say('hubot spin');
    await until(() => existsSync(join(dir, 'spinning')));
    alice.say('Still there?');
    await bob.sees('<alice> Still there?');
    bob.say('Yes');
    await alice.sees('<bob> Yes');
    expect(alice.texts().join()).not.toContain('Dizzy');

    hub.write({ enough: '' });
    await bob.sees('<hubot> (re alice: "hubot spin") Dizzy');
  });
});
