import { setImmediate as nextTurn } from 'node:timers/promises';
import { ChatBroker, Command, Terminal } from '@chat/api';
import broker from '@chat/broker';
import { startHub, until } from '@chat/testkit';
import { expect, test } from '@jest/globals';
import shell from './index.js';
import { startShell } from '../test/shell.fixture.js';

const command = (scope: string, name: string, run: Command['run']) => ({ scope, name, summary: '', run });

test('sends the rest of the line as it is, and prints it before the next output', async () => {
  const { hub, run } = await startShell();
  const inbox = hub.listen();
  const { out } = await run(`send it's  "done" \\ $HOME\r\n\n  chat:send  two\necho after`);
  expect(out).toBe(`TIME shell: it's  "done" \\ $HOME\nTIME shell:  two\nafter`);
  expect(inbox[0]).toMatchObject({ senderId: 'shell', sender: 'shell', room: 'main', kind: 'text' });
});

test('prints a sent message before the next output also behind a backlog', async () => {
  const { hub, output, run } = await startShell();
  await run('');
  output.stall();
  for (let n = 0; n < 500; n++) await hub.send(`early ${n}`);
  const inbox = hub.listen();
  const ran = run('send mine\necho after');
  await until(() => inbox.length === 1);
  output.flow();
  expect((await ran).out).toMatch(/early 499\nTIME shell: mine\nafter$/);
});

test('sends as the chosen nick to the chosen room, and names other rooms', async () => {
  const { hub, run } = await startShell();
  const inbox = hub.listen({ rooms: ['dev'] });
  expect((await run('nick Ada L\nroom dev\nme waves')).out).toBe(
    'You send as Ada L.\nYou are in the room dev.\nTIME * Ada L waves',
  );
  expect(inbox).toMatchObject([{ sender: 'Ada L', kind: 'action', message: 'waves' }]);
  expect((await run(`room ${'x'.repeat(300)}\nroom`)).err).toContain('the limit is 256 bytes');
  const ran = run('room');
  await hub.send('elsewhere');
  expect((await ran).out).toBe('TIME [main] tester: elsewhere\nYou are in the room dev.');
});

test('runs commands one after another, and reads no further meanwhile', async () => {
  const { hub, input, output } = await startShell();
  let finish: (() => void) | undefined;
  hub.provide(
    Command,
    command('test', 'slow', () => new Promise<void>((resolve) => (finish = resolve))),
  );
  input.write('slow\necho next\n');
  await until(() => !!finish);
  let written = 0;
  while (input.write(`echo ${'x'.repeat(1_000)}\n`) && ++written < 1_000) await nextTurn();
  expect(written).toBeLessThan(200);
  expect(output.text).toBe('');
  finish?.();
  await until(() => output.text.split('\n').length === written + 3);
  expect(output.text).toMatch(/^next\n/);
});

test('refuses a message or a line past its limit, and carries on', async () => {
  const { input, run } = await startShell();
  expect((await run(`send ${'x'.repeat(65_537)}`)).err).toContain('the limit is 64 KiB');
  for (let n = 0; n < 50; n++) input.write('y'.repeat(60_000));
  expect(await run('\necho alive')).toEqual({
    out: 'alive',
    err: 'A line of more than 128 KiB was not run. Shorten it.',
  });
});

test('keeps a character whole that arrives in two chunks', async () => {
  const { input, run } = await startShell();
  await run('');
  const bytes = Buffer.from('echo ä');
  input.write(bytes.subarray(0, -1));
  await nextTurn();
  input.write(bytes.subarray(-1));
  expect((await run('')).out).toBe('ä');
});

test('stops the hub at the end of input, after a last line without a newline, and still prints', async () => {
  const { hub, input, output, stops } = await startShell();
  input.end('\ufeffecho one\necho two');
  await until(() => stops.length === 1);
  await hub.send('late');
  expect(output.text).toMatch(/^one\ntwo\n\S+ tester: late\n$/);
});

test('runs nothing after exit', async () => {
  const { input, output, stops } = await startShell();
  input.end('echo one\nexit\necho two\n');
  await until(() => stops.length > 0);
  for (let turn = 0; turn < 5; turn++) await nextTurn();
  expect([output.text, stops]).toEqual(['one\n', [0]]);
});

test('answers an unknown command with one message and a suggestion', async () => {
  const { run } = await startShell();
  expect(await run('sned hi')).toEqual({
    out: '',
    err: 'Unknown command "sned". Did you mean "send"? "help" lists the commands, and "send TEXT" sends a message.',
  });
  expect((await run(`\x1b[2J${'z'.repeat(5_000)}`)).err).toMatch(/^Unknown command "z{36}…"\. "help"/);
});

test('lists the candidates of an ambiguous name, but keeps help and exit', async () => {
  const { hub, run } = await startShell();
  hub.provide(
    Command,
    command('mail', 'send', (_, print) => print('mailed')),
  );
  expect(await run('send hi\nmail:send')).toEqual({
    out: 'mailed',
    err: '"send" is ambiguous. Type one of: chat:send, mail:send',
  });
  expect((await run('help exit')).out).toBe('shell:exit  Stops the hub, as Ctrl-D does');
});

test("keeps a command's output plain, and shows its error without a stack", async () => {
  const { hub, run } = await startShell();
  const rude = command('test', 'rude', (_, print) => {
    print('\x1b[31mred\x07');
    throw new TypeError('broken\x1b[2J');
  });
  hub.provide(Command, rude);
  expect(await run('rude')).toEqual({ out: 'red', err: 'broken' });
});

test("prints the host's announcements on the output, and its warnings on the errors", async () => {
  const { hub, output, errors } = await startShell();
  hub.get(Terminal).print('hello', 'info');
  hub.get(Terminal).print('careful', 'warn');
  expect([output.text, errors.text]).toEqual(['hello\n', 'careful\n']);
});

test("leaves the host's lines out, and says so, when nobody reads them", async () => {
  const { hub, errors } = await startShell();
  errors.stall();
  for (let n = 0; n < 100; n++) hub.get(Terminal).print('x'.repeat(100_000), 'warn');
  errors.flow();
  hub.get(Terminal).print('again', 'warn');
  await until(() => expect(errors.text).toMatch(/\n89 lines were left out.*\nagain\n$/));
});

test('counts messages as refused once its output is closed, and still sends', async () => {
  const { hub, input, output } = await startShell();
  const inbox = hub.listen();
  output.failure = new Error('write EPIPE');
  input.write('send one\nlb\nsend two\n');
  await until(() => inbox.length === 2);
  await until(() =>
    expect(hub.get(ChatBroker).status().endpoints[0]).toMatchObject({
      id: 'shell',
      state: 'down',
      refused: 2,
    }),
  );
});

test('answers without the broker, says why it cannot send, and keeps its room', async () => {
  const { run } = await startShell();
  const why = 'shell.chat waits for ChatBroker, which broker provides once its bundle runs: start broker';
  expect((await run('room dev\nstop broker')).out).toContain(`Stopped broker 0.0.0.\n  ${why}`);
  expect((await run('send hi')).err).toBe(`Not sent: ${why}`);
  expect((await run('diag')).out).toBe(`broker is stopped: start broker\n${why}`);
  expect((await run('status')).err).toContain('Nothing is being delivered');
  expect((await run('start 1\nsend hi\nroom')).out).toMatch(/shell: hi\nYou are in the room dev\.$/);
});

test.each([
  'stop shell',
  'uninstall 2',
  'scr:disable shell.console',
  'scr:disable shell.admin',
  'scr:disable shell.socket',
])('refuses to lock its user out with %s', async (line) => {
  const { run } = await startShell();
  const { out, err } = await run(`${line}\ndiag`);
  expect(err).toMatch(/nothing could (start|enable) it again/);
  expect(out).toBe('All components are active.');
});

test('updates itself without losing a line, their order, or the room', async () => {
  const { input, output, stops } = await startShell();
  input.end('room dev\nupdate shell\nupdate shell\nsend on\nroom');
  await until(() => stops.length > 0);
  expect(output.text).toMatch(
    /dev\.\n(Updated shell 0\.0\.0\.\n){2}\S+ shell: on\nYou are in the room dev\.\n$/,
  );
  expect(stops).toHaveLength(1);
});

test('says so when something else stops it, and reads on when it is back', async () => {
  const { hub, input, output, run } = await startShell();
  await run('');
  await hub.bundles.stop('shell');
  input.write('send meanwhile\n');
  await until(() => expect(hub.announcements).toEqual([expect.stringContaining('runs on without it')]));
  await hub.bundles.start('shell');
  await until(() => output.text.includes('shell: meanwhile'));
});

test.each([false, true])('leaves no listener behind on its streams (terminal: %s)', async (isTTY) => {
  const { hub, input, output } = await startShell({}, { isTTY });
  const counts = [];
  for (let cycle = 0; cycle < 12; cycle++) {
    input.write(`echo cycle${cycle}\n`);
    await until(() => output.text.includes(`cycle${cycle}\n`));
    await hub.bundles.stop('shell');
    counts.push(
      [input, output].map((stream) => stream.eventNames().map((name) => stream.listenerCount(name))),
    );
    await hub.bundles.start('shell');
  }
  expect(counts.at(-1)).toEqual(counts[0]);
});

test('puts pasted text where the cursor is', async () => {
  const { input, output } = await startShell({}, { isTTY: true });
  input.write('echo []\x1b[Dpasted 😀\r');
  await until(() => expect(output.text).toContain('\n[pasted 😀]\n'));
});

test('leaves the terminal alone in a headless hub', async () => {
  const hub = await startHub({ bundles: { broker, shell } });
  expect(() => hub.get(Terminal)).toThrow(/^Nothing provides Terminal\.$/);
  expect(hub.get(ChatBroker).status().endpoints).toEqual([]);
});

test('stops the hub with the status 1 once a piped line has failed, after running the rest', async () => {
  const { input, output, stops } = await startShell();
  input.end('no-such-command\necho two\n');
  await until(() => stops.length > 0);
  expect([output.text, stops]).toEqual(['two\n', [1]]);
});
