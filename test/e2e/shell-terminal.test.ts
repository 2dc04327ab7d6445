import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { binOf, describeWith, IrcClient, later, tempDir, Tmux } from '@chat/rig';
import { startIrcServer } from '@chat/sandbox';
import { until } from '@chat/testkit';
import { expect, test } from '@jest/globals';

const TIME = /\d\d:\d\d:\d\d/g;

/** A hub on a terminal of 40 columns, and somebody on IRC who can talk to it. */
async function start({ dir = tempDir(), env = '' } = {}) {
  const { port, close } = await startIrcServer();
  later(close);
  const settings = ['server=127.0.0.1', `port=${port}`]
    .map((each) => `--set connector.irc.${each}`)
    .join(' ');
  const hub = `${env} '${process.execPath}' '${binOf()}' ${settings}`;
  const script = `before=$(stty -g); ${hub}; echo "status $?"; [ "$before" = "$(stty -g)" ] && echo restored`;
  const terminal = new Tmux(script, { dir, columns: 40 });
  const alice = await IrcClient.join(port);
  await Promise.all([alice.meets(), terminal.shows(/g!$/)]);
  const enter = (line: string) => terminal.type(`${line}\r`);
  const rows = (...expected: string[]) =>
    until(() => expect(terminal.screen().replace(TIME, 'TIME').split('\n')).toEqual(expected));
  return { terminal, alice, dir, enter, rows };
}

describeWith(['tmux'], 'the shell on a terminal', () => {
  test('prints messages above the line being typed, also when that is wrapped or wide', async () => {
    const { terminal, alice, rows } = await start();
    const [first, second] = [`g! send x${'日'.repeat(15)}`, `${'本'.repeat(5)}${'a'.repeat(30)}`];
    terminal.type(first.slice(3) + second);
    await rows(first, second);
    alice.say('one');
    await rows('TIME alice: one', first, second);
    terminal.type('end');
    terminal.press('Home', 'Right', 'Right', 'Right', 'Right', 'Right', 'Delete');
    await terminal.shows(/send 日/);
    alice.say('two \x1b[2J\x1b]0;title\x07');
    await terminal.shows(/two/);
    terminal.type('x\r');
    await rows(
      ...['TIME alice: one', 'TIME alice: two', first, second, 'end'],
      ...['TIME shell:', `         | x${'日'.repeat(14)}`, `日本本本本本${'a'.repeat(28)}`, 'aaend', 'g!'],
    );
  });

  test('completes commands and arguments, and lists the candidates', async () => {
    const { terminal, rows } = await start();
    const tab = async (typed: string, completed: RegExp) => {
      terminal.type(`${typed}\t`);
      await terminal.shows(completed);
    };
    await tab('log:l', /g! log:level$/);
    await tab('d', /g! log:level debug$/);
    terminal.press('C-u');
    await tab('log:', /log:tail/);
    await rows('log:level  log:tail', 'g! log:');
  });

  test('recalls lines after a restart, but no secret', async () => {
    const first = await start();
    first.enter('echo kept');
    first.enter('config:set connector.irc~x password=hunter2');
    first.enter('confg:set connector.irc password=hunter2');
    await first.terminal.shows(/Unknown command[^]*g!$/);
    first.terminal.press('Up');
    await first.terminal.shows(/g! echo kept$/);
    const file = join(first.dir, 'data/shell-history');
    expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['echo kept\n', 0o600]);
    first.terminal.press('C-c');
    await first.terminal.shows(/status 0\nrestored$/);
    const second = await start({ dir: first.dir });
    second.terminal.press('Up', 'Enter');
    await second.rows('g! echo kept', 'kept', 'g!');
  });

  test('updates itself, uses colour, and restores the terminal after Ctrl-D', async () => {
    const { terminal, alice, enter } = await start();
    enter('update @chat/shell\rsend on');
    await terminal.shows(/Updated @chat\/shell \S+\n\S+ shell: on\ng!$/);
    expect(terminal.screen('-e')).toContain('\x1b[');
    terminal.press('C-d');
    await terminal.shows(/shell: on\nstatus 0\nrestored$/);
    await alice.sees(/^:osgichat\S+ QUIT :Quit/);
  });

  test.each(['NO_COLOR=1', 'TERM=dumb'])('has a prompt and no colour with %s', async (env) => {
    const { terminal, enter, rows } = await start({ env });
    enter('send plain');
    await rows('g! send plain', 'TIME shell: plain', 'g!');
    expect(terminal.screen('-e')).not.toContain('\x1b[');
    enter('exit');
    await terminal.shows(/status 0\nrestored$/);
  });
});
