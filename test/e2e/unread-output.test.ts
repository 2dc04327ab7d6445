import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import {
  binOf,
  Child,
  describeWith,
  HubProcess,
  IrcClient,
  later,
  startNgircd,
  tempDir,
  Tmux,
  writeFiles,
} from '@chat/rig';
import { until } from '@chat/testkit';

const COUNT = 600;
const read = (dir, file) => readFileSync(join(dir, file), 'utf8');

/** Writes 4 kB to each stream for each message, which is more in all than a pipe, a terminal and the hub will hold. */
const NOISY = `import { writeFileSync } from 'node:fs';
  import { ChatListener } from '@chat/api';
  writeFileSync('pid', String(process.pid));
  const noise = ('x'.repeat(999) + '\\n').repeat(4).trim();
  const onMessage = () => { console.log(noise); console.error(noise); };
  const activate = (_, { provide }) => void provide(ChatListener, { onMessage }, { id: 'noisy' });
  export default { components: [{ name: 'noisy', provides: [ChatListener], activate }] };`;

describeWith(['ngircd', 'tmux'], 'while nobody reads the output', () => {
  async function bridge() {
    const { port } = await startNgircd();
    const dir = tempDir();
    const cfg = `server=127.0.0.1\nport=${port}\nfloodDelay=0\nchannel=#osgichat,#other\n`;
    writeFiles(dir, { 'etc/connector.irc.cfg': cfg, 'etc/bundles/noisy.js': NOISY });
    const alice = await IrcClient.join(port);
    const bob = await IrcClient.join(port, 'bob', ['#other']);
    const isUp = () =>
      Promise.all([
        alice.meets('osgichat'),
        bob.meets('osgichat', '#other'),
        until(() => expect(read(dir, 'data/hub.log')).toContain('Started')),
      ]);
    const relays = async () => {
      const before = bob.texts().length;
      for (let line = 1; line <= COUNT; line++) alice.say(`line ${line}`);
      await until(() => expect(bob.texts()).toHaveLength(before + COUNT), 30_000);
    };
    return { dir, isUp, relays };
  }

  test.each([[''], ['--headless']])(
    'of a terminal, the hub %s relays, says what it skipped, and can be stopped',
    async (flag) => {
      const { dir, isUp, relays } = await bridge();
      // With a prompt Ctrl-S is a key like any other, so the terminal's own reader is what stops, as a hung link does.
      const tmux = new Tmux(`${process.execPath} ${binOf()} ${flag}; echo $? > status`, { dir });
      const terminal = Number(tmux.command('display', '-p', '#{pid}'));
      later(() => process.kill(terminal, 'SIGCONT'));
      await isUp();
      process.kill(terminal, 'SIGSTOP');
      await relays();
      process.kill(terminal, 'SIGCONT');
      await until(
        () =>
          expect(read(dir, 'data/hub.log')).toMatch(
            /Skipped \d+ lines of standard output while nobody read it/,
          ),
        30_000,
      );

      process.kill(terminal, 'SIGSTOP');
      await relays();
      process.kill(Number(read(dir, 'pid')), 'SIGTERM');
      await until(() => expect(read(dir, 'status')).toBe('0\n'), 30_000);
    },
  );

  test('of a pipe, every line is either shown or counted', async () => {
    const { dir, isUp, relays } = await bridge();
    const hub = new HubProcess({ dir, args: ['--headless'] });
    await isUp();
    hub.process.stdout.pause();
    await relays();
    hub.process.stdout.resume();
    await until(() => {
      const [, skipped] = /Skipped (\d+) lines of standard output/.exec(hub.stderr);
      expect(Number(skipped) + hub.stdout.match(/^x+$/gm).length).toBe(4 * COUNT);
    });
  });
});

describeWith(['prlimit'], 'the log', () => {
  test('resumes when its file can grow again, and nothing that waited is lost', async () => {
    // A limit on the size of files fails a write as a full disk does, and needs no rights.
    const hub = new HubProcess({ args: ['--headless', '--no-sandbox'] });
    const limit = async (bytes) =>
      expect(await new Child('prlimit', ['--pid', String(hub.process.pid), `--fsize=${bytes}:`]).exited).toBe(
        0,
      );
    await until(() => expect(read(hub.dir, 'data/hub.log')).toContain('Started'));
    await limit(read(hub.dir, 'data/hub.log').length + 10);
    hub.process.kill('SIGHUP');
    await hub.shows(/Cannot write data\/hub.log: EFBIG/);
    await limit('unlimited');
    await until(() =>
      expect(read(hub.dir, 'data/hub.log')).toMatch(
        /\n\S+Z info hub: Reading the settings again[^]*Cannot write[^]*can be written again/,
      ),
    );
  });
});
