import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import {
  binary,
  binOf,
  Child,
  codeBlocks,
  describeWith,
  HubProcess,
  later,
  tempDir,
  writeFiles,
} from '@chat/rig';
import { until } from '@chat/testkit';

const line = (id, message = `text of ${id}`) =>
  JSON.stringify({
    id,
    time: 1_700_000_000_000,
    senderId: 'web',
    sender: 'ada',
    message,
    room: 'main',
    kind: 'text',
  });

async function chatAll(dir, args, { files = {}, input = '' } = {}) {
  const child = new HubProcess({ dir, args, files });
  child.process.stdin.write(input);
  return { status: await child.end(), stdout: child.stdout, stderr: child.stderr };
}

test('exports beside a running hub, which refuses an import', async () => {
  const hub = new HubProcess({ args: ['--no-sandbox'] });
  await hub.run('send hello');
  expect(JSON.parse((await chatAll(hub.dir, ['export'])).stdout)).toMatchObject({
    sender: 'shell',
    message: 'hello',
  });
  expect(await chatAll(hub.dir, ['import'], { input: line('a') })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('in use'),
  });
  await hub.run('send again');
  await hub.kill('SIGKILL');
  expect((await chatAll(hub.dir, ['export'])).stdout).toMatch(/hello.*\n.*again/);
});

test('imports a file as an editor saves it, once, and exports the same text to a new private file', async () => {
  const dir = tempDir();
  const lines = [
    line('a', 'nul \0 \ud83d \u2028 "ä"\n'),
    ...Array.from({ length: 2_500 }, (_, n) => line(`n${n}`)),
  ];
  const files = { 'in.jsonl': `\ufeff${lines.join('\r\n')}\r\n\r\n` };
  expect((await chatAll(dir, ['import', 'in.jsonl'], { files })).stdout).toBe(
    'Imported 2501 messages; 0 already there.\n',
  );
  expect((await chatAll(dir, ['import'], { input: `${lines[1]}\n${line('b')}` })).stdout).toBe(
    'Imported 1 message; 1 already there.\n',
  );

  expect(await chatAll(dir, ['export', 'out.jsonl'])).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(readFileSync(join(dir, 'out.jsonl'), 'utf8')).toBe([...lines, line('b'), ''].join('\n'));
  expect(statSync(join(dir, 'out.jsonl')).mode & 0o777).toBe(0o600);
  expect((await chatAll(dir, ['export', 'in.jsonl'])).stderr).toContain('in.jsonl: it exists already');
  expect(readFileSync(join(dir, 'in.jsonl'), 'utf8')).toBe(files['in.jsonl']);
});

test('names a bad line, and imports nothing', async () => {
  const dir = tempDir();
  const good = Array.from({ length: 1_200 }, (_, n) => `${line(`n${n}`)}\n`).join('');
  for (const [bad, reason] of [
    ['{"id": "cut', 'it is not JSON'],
    ['{"sender":"a","senderId":"a","message":"a"}', 'a message needs "id" and "time"'],
    [line('x').replace('1700000000000', '1700000000'), '"time" is 1700000000.*look like seconds'],
    [line('x', ''), 'message must be text'],
    ['['.repeat(500_000) + ']'.repeat(500_000), 'a message needs'],
  ]) {
    const { status, stderr } = await chatAll(dir, ['import', 'in.jsonl'], {
      files: { 'in.jsonl': good + bad },
    });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(`in.jsonl, line 1201: ${reason}.*Nothing was imported`),
    ]);
  }
  expect(await chatAll(dir, ['export'])).toMatchObject({ status: 0, stdout: '' });
});

test('imports UTF-16, and refuses a line without an end', async () => {
  const dir = tempDir();
  const text = `${line('a', 'Grüße 😀')}\n`;
  await chatAll(dir, ['import'], { input: Buffer.from(`\ufeff${text}`, 'utf16le') });
  const files = { 'in.jsonl': `${line('b')}\n${'x'.repeat(3_000_000)}` };
  expect((await chatAll(dir, ['import', 'in.jsonl'], { files })).stderr).toContain(
    'from line 2 on: a line has more than 2,000,000 characters. Nothing was imported.',
  );
  expect((await chatAll(dir, ['export'])).stdout).toBe(text);
});

test('says what is missing, and creates nothing for it', async () => {
  const dir = tempDir();
  expect(await chatAll(dir, ['export'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no journal in .*--data/),
  });
  expect(await chatAll(dir, ['import', 'typo.jsonl'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Cannot read typo.jsonl'),
  });
  expect(existsSync(join(dir, 'data'))).toBe(false);
});

test("takes the README's line of JSON", async () => {
  const [example] = codeBlocks('packages/journal/README.md', 'json');
  const dir = tempDir();
  await chatAll(dir, ['import'], { input: example });
  expect((await chatAll(dir, ['export'])).stdout).toBe(example);
});

// File modes bind root only once it has given up the capability to override them.
const OBEYING_MODES =
  process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : [];

describeWith(OBEYING_MODES.slice(0, 1), 'a read-only folder', () => {
  test('does not stop the chat, and is used again once it is writable', async () => {
    const dir = tempDir();
    await chatAll(dir, ['import'], { input: line('a') });
    const data = join(dir, 'data');
    const files = readdirSync(data).map((name) => join(data, name));
    const protect = (isOn) => {
      for (const path of files) chmodSync(path, isOn ? 0o400 : 0o600);
      chmodSync(data, isOn ? 0o500 : 0o700);
    };
    protect(true);
    later(() => protect(false));

    const [program, ...words] = [...OBEYING_MODES, process.execPath, binOf()];
    const start = (...args) => new Child(program, [...words, ...args], { cwd: dir });
    await start('export').shows(line('a'));
    const hub = start('--no-sandbox');
    hub.process.stdin.write('send from memory\n');
    await hub.shows(/not being stored.*writable[^]*shell: from memory/);
    protect(false);
    await until(() => existsSync(join(data, 'journal.db-wal')), 40_000);
    await until(async () => {
      const from = hub.output.length;
      hub.process.stdin.write('send stored\nhistory\necho done\n');
      return /text of a\n[^]*shell: stored/.test(await hub.shows('done', from));
    });
  });
});

describeWith(['prlimit'], 'a disk that fills up', () => {
  test('does not stop the chat, shows in status, and is used again when it has space', async () => {
    const hub = new HubProcess({ args: ['--no-sandbox'] });
    await hub.run('send before');
    const limitFiles = (bytes) =>
      execFileSync(binary('prlimit'), [`--pid=${hub.process.pid}`, `--fsize=${bytes}:`]);
    limitFiles(statSync(join(hub.dir, 'data/journal.db-wal')).size);
    expect(await hub.run('send during')).toContain('shell: during');
    await hub.shows('Messages are not being stored');
    expect(await hub.run('status')).toMatch(/not being stored/i);
    limitFiles('unlimited');
    await hub.run('send after');
    await hub.shows('Messages are being stored again');
    expect((await hub.run('history')).match(/before|during|after/g)).toEqual(['before', 'after']);
  });

  test('lets a moderator purge, also what it could not store, and that holds after kill -9', async () => {
    const hub = new HubProcess({ args: ['--no-sandbox'] });
    await hub.run('send stored spam');
    execFileSync(binary('prlimit'), [`--pid=${hub.process.pid}`, '--fsize=8000:']);
    expect(await hub.run('send more spam\npurge shell')).toContain('Deleted 2 messages');
    await hub.kill('SIGKILL');
    expect(await new HubProcess({ args: ['--no-sandbox'], dir: hub.dir }).run('history')).not.toContain(
      'spam',
    );
  });
});

describeWith(['prlimit'], 'a journal that has filled its disk', () => {
  test('shrinks to a lower limit and stores again, with no restart', async () => {
    const dir = tempDir();
    const input = Array.from({ length: 100 }, (_, n) => line(`n${n}`, '-'.repeat(60_000))).join('\n');
    await chatAll(dir, ['import'], { input });
    const size = () => statSync(join(dir, 'data/journal.db')).size;
    const hub = new HubProcess({ dir, args: ['--no-sandbox'] });
    await hub.run('send before');
    execFileSync(binary('prlimit'), [`--pid=${hub.process.pid}`, `--fsize=${size()}:`]);
    await until(async () => /not being stored/.test(await hub.run(`send ${'-'.repeat(60_000)}\nstatus`)));
    writeFiles(dir, { 'etc/journal.cfg': 'maxMegabytes=1\n' });
    await until(() => size() < 1024 * 1024);
    await hub.run('send after');
    await hub.shows('Messages are being stored again');
    expect(await hub.run('history 1')).toContain('after');
  });
});
