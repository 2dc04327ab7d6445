import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { createMask } from '@chat/api';
import { tempDir } from '@chat/rig';
import { until } from '@chat/testkit';
import { HubLog } from './hub-log.js';

function open(dataDir = join(tempDir(), 'data'), options = {}) {
  const shown = [];
  const terminal = { print: (text) => shown.push(text) };
  const log = new HubLog({
    dataDir,
    headless: false,
    level: 'info',
    format: 'text',
    terminals: () => [terminal],
    mask: createMask(['hunter2']),
    ...options,
  });
  return {
    log,
    shown,
    dataDir,
    irc: log.logger('irc'),
    file: () => readFileSync(join(dataDir, 'hub.log'), 'utf8'),
  };
}

test('writes to a private file, shows warnings too, and keeps announcements out of the file', async () => {
  const { log, irc, shown, file, dataDir } = open();
  irc.debug('detail');
  irc.info('joined');
  irc.warn('kicked');
  log.announce('link');
  await log.close();
  expect(shown).toEqual(['irc: kicked', 'link']);
  expect(file()).toMatch(/^\S+Z info irc: joined\n\S+Z warn irc: kicked\n$/);
  expect(statSync(join(dataDir, 'hub.log')).mode & 0o777).toBe(0o600);
});

test.each([
  [true, ['hub.log']],
  [false, []],
])('touches the data folder only once it is known to be its own: %s', async (owns, files) => {
  let decide;
  const { log, irc, shown, dataDir } = open(tempDir(), {
    ownsDataDir: new Promise((done) => (decide = done)),
  });
  irc.error('early');
  await new Promise(setImmediate);
  expect([shown, readdirSync(dataDir)]).toEqual([['irc: early'], []]);
  decide(owns);
  await log.close();
  expect(readdirSync(dataDir)).toEqual(files);
});

test('masks secrets, and lets no text pose as an entry or reach the terminal as a sequence', () => {
  const { log, irc } = open();
  irc.info('PASS hunter2\x1b[2J\rerror hub: forged');
  expect(log.tail(1)[0].text).toBe('PASS ********\n    error hub: forged');
});

test('keeps three files of 2 MiB, and 1,000 entries in memory', async () => {
  const { log, irc, dataDir } = open();
  const files = () => readdirSync(dataDir).map((name) => join(dataDir, name));
  log.open();
  for (let round = 0; round < 4; round++) {
    for (let line = 0; line < 800; line++) irc.info('x'.repeat(3_000));
    irc.info(`round ${round}`);
    await until(() => readFileSync(join(dataDir, 'hub.log'), 'utf8').includes(`round ${round}`));
  }
  await log.close();
  expect(files()).toHaveLength(3);
  for (const path of files()) expect(statSync(path).size).toBeLessThan(2.1 * 1024 * 1024);
  expect(log.tail(5_000)).toHaveLength(1_000);
});

test('says once that the file cannot be written, and goes on', async () => {
  const blocked = join(tempDir(), 'file');
  writeFileSync(blocked, '');
  const { log, irc, shown } = open(join(blocked, 'data'));
  log.open();
  await until(() => expect(shown).toHaveLength(1));
  irc.warn('still here');
  await log.close();
  expect(shown).toEqual([expect.stringMatching(/^log: Cannot write .*hub.log/), 'irc: still here']);
});

test('writes what waited once the file can be opened, and counts what could not wait', async () => {
  const blocked = join(tempDir(), 'file');
  writeFileSync(blocked, '');
  const { log, irc, shown, file } = open(join(blocked, 'data'));
  for (let line = 1; line <= 10_005; line++) irc.info(`line ${line}`);
  await until(() => expect(shown).toHaveLength(1));
  rmSync(blocked);
  // Five lines, and the two entries that say that the file failed and works again.
  await until(
    () => expect(file()).toMatch(/line 10000\n\S+ error log: 7 entries are missing from \S+hub.log/),
    30_000,
  );
  irc.info('later');
  await log.close();
  expect(file()).toMatch(/^\S+ info irc: line 1\n[^]*later\n$/);
});

test('writes JSON lines', async () => {
  const { log, irc, file } = open(undefined, { format: 'json' });
  irc.info('one "hunter2"\ntwo');
  await log.close();
  expect(JSON.parse(file())).toEqual({
    timestamp: expect.stringMatching(/^\d{4}-.*Z$/),
    level: 'info',
    source: 'irc',
    message: 'one "********"\ntwo',
  });
});

test('follows a change of level, and shows a warning on every terminal', async () => {
  const shown = [];
  const terminals = () => ['a', 'b'].map((name) => ({ print: (text) => shown.push(`${name} ${text}`) }));
  const { log, irc } = open(undefined, { terminals });
  irc.debug('before');
  log.level = 'debug';
  irc.debug('after');
  log.level = 'error';
  irc.warn('hidden');
  irc.error('shown');
  await log.close();
  expect(log.tail(9).map(({ text }) => text)).toEqual(['after', 'shown']);
  expect(shown).toEqual(['a irc: shown', 'b irc: shown']);
});
