import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ChatBroker, Command } from '@chat/api';
import broker from '@chat/broker';
import { Child, later, tempDir } from '@chat/rig';
import { startHub, type TestHub, until } from '@chat/testkit';
import { expect, test } from '@jest/globals';
import shell from '../index.js';
import { type ClientFrame, encode, framesOf, type Hello, type HubFrame } from './frames.js';
import { dial, socketPath } from './socket-file.js';

const start = (dataDir?: string) => startHub({ bundles: { broker, shell }, dataDir });
const endpoints = (hub: TestHub) => hub.get(ChatBroker).status().endpoints;

/** What `chat-all shell` does, without its process. */
async function attach({ dataDir }: { dataDir: string }, hello: Partial<Hello> = {}) {
  const socket = await dial(socketPath(dataDir));
  if (!socket) throw new Error('Nobody listens.');
  later(() => socket.destroy());
  const send = (frame: ClientFrame) => socket.write(encode(frame));
  const seen = { output: '', errors: '', gate: Promise.resolve() as Promise<unknown> };
  const read = async () => {
    for await (const { output = '', errors = '', exit } of framesOf<HubFrame>(socket)) {
      await seen.gate;
      seen.output += output;
      seen.errors += errors;
      if (exit !== undefined) return exit;
    }
    return 'closed';
  };
  send({ hello: { cwd: '/', words: [], ...hello } });
  const type = async (input: string, wanted: string) => {
    send({ input });
    await until(() => expect(seen.output).toContain(wanted));
  };
  return Object.assign(seen, { socket, send, type, exited: read().catch(() => 'closed') });
}

async function command(hub: { dataDir: string }, ...words: string[]) {
  const client = await attach(hub, { words });
  return [await client.exited, client.output, client.errors];
}

test('several shells have a nick and a room each, and one leaves without the others', async () => {
  const hub = await start();
  const [ada, bob] = [await attach(hub), await attach(hub)];
  await bob.type('nick bob\n', 'bob.');
  await ada.type('nick ada\nroom dev\nsend one\nrooms\n', '*  dev');
  await bob.type('send two\n', 'bob: two');
  await until(() => expect(ada.output).toMatch(/\d ada: one\n[^]*\[main\] bob: two\n$/));
  expect(bob.output).toContain('[dev] ada: one');
  ada.send({ input: 'exit\nsend never\n' });
  expect(await ada.exited).toBe(0);
  await until(() => expect(endpoints(hub).map(({ id }) => id)).toEqual(['shell~2']));
  await bob.type('send three\n', 'bob: three');
  expect(bob.output).not.toContain('never');
  bob.socket.destroy();
  await until(() => expect(endpoints(hub)).toEqual([]));
});

test("still shows messages while those on the hub's own terminal are switched off", async () => {
  const hub = await start();
  const ada = await attach(hub);
  await ada.type('scr:disable shell.chat\necho done\n', 'done');
  await hub.send('still here');
  await until(() => expect(ada.output).toContain('still here'));
});

test('a script runs on after a failed line, and ends with 1', async () => {
  const client = await attach(await start());
  client.send({ input: 'lbb\necho on', end: true });
  expect([await client.exited, client.output]).toEqual([1, 'on\n']);
  expect(client.errors).toMatch(/^Unknown command "lbb"/);
});

test('a command gets its arguments as they were split, and nothing but its own output', async () => {
  const hub = await start();
  const inbox = hub.listen();
  hub.provide(Command, {
    scope: 'test',
    name: 'where',
    summary: '',
    async run(_, print, caller) {
      await hub.send('noise');
      print(JSON.stringify(caller));
    },
  });
  expect(await command(hub, 'where', 'a b')).toEqual([0, '{"room":"main","cwd":"/","words":["a b"]}\n', '']);
  expect(await command(hub, 'send', "it's", 'two\nlines')).toEqual([0, '', '']);
  expect(inbox[1]).toMatchObject({ sender: 'shell', message: "it's two\nlines" });
  expect(await command(hub, 'stop', 'a "b')).toEqual([1, '', expect.stringContaining('no bundle "a "b"')]);
  expect(await command(hub, 'log:level "warn"')).toEqual([0, 'The log level is warn.\n', '']);
});

test('a stalled shell holds up nobody, falls behind within a bound, and is told what it missed', async () => {
  const hub = await start();
  const [stalled, inbox] = [await attach(hub), hub.listen()];
  await stalled.type('echo here\n', 'here');
  let resume = (): void => undefined;
  stalled.gate = new Promise<void>((resolve) => (resume = resolve));
  for (let n = 0; n < 3_000; n++) await hub.send(`number ${n} ${'x'.repeat(1_000)}`);
  expect(await hub.get(ChatBroker).drain({ timeoutMs: 20_000 })).toBe(true);
  expect(inbox).toHaveLength(3_000);
  expect(await command(hub, 'diag')).toEqual([0, 'shell~1 is down: nobody reads its output\n', '']);
  resume();
  await until(() => stalled.output.includes('number 2999 '));
  const skipped = Number(/hub: (\d+) earlier messages were skipped/.exec(stalled.output)?.[1]);
  expect(skipped).toBeGreaterThan(1_000);
  expect(stalled.output.match(/tester: number/g)).toHaveLength(3_000 - skipped);
});

test('a shell lasts through an update of the shell, with its room, its lines and its failure', async () => {
  const hub = await start();
  const [idle, client] = [await attach(hub), await attach(hub)];
  await idle.type('room dev\n', 'dev.');
  client.send({ input: 'lbb\nroom dev\nupdate shell\nsend on\n', end: true });
  expect(await client.exited).toBe(1);
  expect(client.output).toMatch(/Updated shell 0\.0\.0\.\n\S+ shell: on\n$/);
  await idle.type('send still\n', 'shell: still');
  expect(idle.output).not.toContain('[dev]');
  expect(await command(hub, 'update', 'shell')).toEqual([0, 'Updated shell 0.0.0.\n', '']);
});

test('two prompts share the history file, and Ctrl-Z at one does not suspend the hub', async () => {
  const hub = await start();
  const hello = { terminal: {}, widths: { output: 80 } };
  const [one, two] = [await attach(hub, hello), await attach(hub, hello)];
  await Promise.all([one.type('', 'g! '), two.type('', 'g! ')]);
  await one.type('\x1aecho a\r', '\na\n');
  await two.type('echo b\r', '\nb\n');
  expect(readFileSync(join(hub.dataDir, 'shell-history'), 'utf8')).toBe('echo a\necho b\n');
});

test('refuses a 33rd shell, and still runs a command', async () => {
  const hub = await start();
  for (let n = 0; n < 32; n++) await attach(hub);
  await until(() => expect(endpoints(hub)).toHaveLength(32));
  const late = await attach(hub);
  expect([await late.exited, late.errors]).toEqual([1, expect.stringContaining('32 shells are attached')]);
  expect(await command(hub, 'echo', 'hi')).toEqual([0, 'hi\n', '']);
});

test.each(['GET / HTTP/1.1\n', 'null\n', '{"hello":{}}\n', 'x'.repeat(5_000_000)])(
  'hangs up on what is not a shell, and carries on (%#)',
  async (text) => {
    const hub = await start();
    const socket = await dial(socketPath(hub.dataDir));
    socket?.resume().write(text);
    await until(() => socket?.destroyed === true);
    expect(await command(hub, 'echo', 'hi')).toEqual([0, 'hi\n', '']);
  },
);

test.each([10, 200])(
  'has a private socket in a folder with a name of %i letters, until it stops',
  async (length) => {
    const dataDir = join(tempDir(), 'd'.repeat(length));
    const hub = await start(dataDir);
    expect(readdirSync(dataDir)).toEqual(['shell.sock']);
    expect(lstatSync(socketPath(dataDir)).mode & 0o777).toBe(0o600);
    expect(await command(hub, 'echo', 'hi')).toEqual([0, 'hi\n', '']);
    await hub.stop();
    expect(readdirSync(dataDir)).toEqual([]);
  },
);

test('takes the place of a socket that a killed hub left', async () => {
  const dataDir = tempDir();
  const code = `require('net').createServer().listen('shell.sock', () => process.kill(process.pid, 'SIGKILL'))`;
  await new Child(process.execPath, ['-e', code], { cwd: dataDir }).exited;
  expect([existsSync(socketPath(dataDir)), await dial(socketPath(dataDir))]).toEqual([true, undefined]);
  expect(await command(await start(dataDir), 'echo', 'hi')).toEqual([0, 'hi\n', '']);
});

test('leaves the socket of a living hub alone, also when it stops', async () => {
  const first = await start();
  const inbox = first.listen();
  const second = await start(first.dataDir);
  await command(first, 'send', 'one');
  await second.stop();
  await command(first, 'send', 'two');
  expect(inbox.map(({ message }) => message)).toEqual(['one', 'two']);
});

test('puts back a socket that was removed', async () => {
  const hub = await start();
  rmSync(socketPath(hub.dataDir));
  await until(() => existsSync(socketPath(hub.dataDir)));
  expect(await command(hub, 'echo', 'hi')).toEqual([0, 'hi\n', '']);
});

test('warns of a file that is in the way, and leaves it', async () => {
  const dataDir = join(tempDir(), 'data');
  mkdirSync(dataDir);
  writeFileSync(socketPath(dataDir), 'mine');
  const hub = await start(dataDir);
  expect(hub.warnings()).toEqual([expect.stringContaining('something else has that name')]);
  expect(readFileSync(socketPath(dataDir), 'utf8')).toBe('mine');
});

test('a terminal is told a cause once, in whole words, and a program gets a line for each component', async () => {
  const components = ['radio', 'lamp'].map((name) => ({ name, needs: { ChatBroker }, activate() {} }));
  const hub = await startHub({ bundles: { broker, shell, demo: { components } } });
  const onTerminal = async (...words: string[]) => {
    const client = await attach(hub, { words, widths: { output: 50, errors: 20 } });
    await client.exited;
    return (client.output + client.errors).trimEnd().split('\n');
  };
  expect(await onTerminal('stop', 'broker')).toEqual([
    'Stopped broker 0.0.0.',
    '  shell.chat, radio and lamp wait for ChatBroker,',
    '    which broker provides once its bundle runs:',
    '    start broker',
  ]);
  expect(await onTerminal('diag')).toEqual([
    'broker is stopped: start broker',
    'shell.chat, radio and lamp wait for ChatBroker,',
    '  which broker provides once its bundle runs:',
    '  start broker',
  ]);
  expect(await onTerminal('diag', 'a', 'b')).toEqual(['Usage: scr:diag', '  [COMPONENT]']);
  const lines = ['shell.chat', 'radio', 'lamp'].map(
    (name) => `${name} waits for ChatBroker, which broker provides once its bundle runs: start broker\n`,
  );
  expect(await command(hub, 'diag')).toEqual([0, `broker is stopped: start broker\n${lines.join('')}`, '']);
});
