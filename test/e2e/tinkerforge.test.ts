import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { Child, codeBlocks, freePort, HubProcess, later, ROOT } from '@chat/rig';
import { type BrickDaemonOptions, startBrickDaemon } from '@chat/sandbox';
import { until } from '@chat/testkit';

const README = 'packages/tinkerforge/README.md';

async function simulator(options?: BrickDaemonOptions) {
  const daemon = await startBrickDaemon(options);
  later(() => daemon.close());
  return daemon;
}

const cfg = (port: number) => ({ 'etc/tf.cfg': `host=127.0.0.1\nport=${port}\n` });

const script = (code: string) =>
  new Child(process.execPath, ['--input-type=module', '-e', code], { cwd: join(ROOT, 'apps/all-in-one') });

/** A program with a channel whose time-outs are far longer than a test may take. */
const patientScript = (port: number, rest: string) =>
  script(`
    import { createMessage } from '@chat/api';
    import { connectTinkerforge } from '@chat/tinkerforge';
    const channel = await connectTinkerforge({ host: '127.0.0.1', port: ${port}, timeoutMs: 60000 }, () => {});
    const show = (message) => channel.listener.onMessage(createMessage({ senderId: 's', sender: 's', message }));
    ${rest}`);

/** A port whose listener never accepts and whose queue is full, so that a connection stays pending. */
async function deadPort() {
  const port = await freePort();
  const listener = script(`
    import { createServer } from 'node:net';
    createServer().listen({ host: '127.0.0.1', port: ${port}, backlog: 1 }, () => {
      console.log('listening');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    });`);
  await listener.shows('listening');
  const fillers = [1, 2, 3].map(() => connect(port, '127.0.0.1').on('error', () => undefined));
  later(() => fillers.forEach((socket) => socket.destroy()));
  await Promise.any(fillers.map((socket) => once(socket, 'connect')));
  return port;
}

test('a first run shows what is sent, and motion, on the simulated display', async () => {
  const hub = new HubProcess();
  hub.type('send Hi there\nsim:lcd\nsim:motion\nsim:lcd\nsim:button 0');
  expect(await hub.end()).toBe(0);
  expect(hub.stdout).toMatch(
    /│shell +│\n│Hi there +│[^]*\d sensor: Motion detected[^]*│Motion detected +│[^]*\+1│\n│shell +│\n│Hi there/,
  );
});

test('a piped line reaches the display before the hub exits, and is in its history after a restart', async () => {
  const daemon = await simulator();
  const first = new HubProcess({ files: cfg(daemon.port) });
  first.type("send it's done");
  expect([await first.end(), daemon.screen[2]]).toEqual([0, "it's done"]);
  expect(first.output).not.toMatch(/lcd|Brick Daemon/);

  daemon.plug('lcd20x4');
  new HubProcess({ dir: first.dir });
  await until(() => expect(daemon.screen[2]).toBe("it's done"));
});

test('without a daemon the console gets one line, and the shell works', async () => {
  const hub = new HubProcess({ files: cfg(await freePort()) });
  await hub.shows('No connection to Brick Daemon');
  await until(async () => expect(await hub.run('status')).toMatch(/lcd +down/));
  const before = hub.output.length;
  expect(await hub.run('send anyone?')).toContain('shell: anyone?');
  expect(await hub.end()).toBe(0);
  expect(hub.output.match(/No connection to/g)).toHaveLength(1);
  expect(hub.output.slice(before)).toContain('1 message for lcd not delivered');
});

test("the manual's settings work", async () => {
  const daemon = await simulator({ secret: 'open sesame' });
  const [tf = '', motion = ''] = codeBlocks(README, 'properties');
  const hub = new HubProcess({
    files: {
      'etc/tf.cfg': tf.replace(/^host=.*/, cfg(daemon.port)['etc/tf.cfg']),
      'etc/tf.motion.cfg': motion,
    },
    args: ['--set', 'tf.lcd.room=hall'],
    env: { TF_SECRET: 'open sesame' },
  });
  await until(async () => expect(await hub.run('status')).toMatch(/sensor +up/));
  daemon.motion();
  daemon.motion();
  await until(() => expect(daemon.screen[2]).toBe('Motion detected'));
  expect(await hub.run('config:list')).not.toContain('open sesame');
  expect(await hub.end()).toBe(0);
  expect(hub.stdout.match(/hall.*Motion detected/g)).toHaveLength(1);
});

test("the manual's example runs, and ends by itself on Ctrl-C", async () => {
  const daemon = await simulator();
  const [code = ''] = codeBlocks(README, 'js');
  const address = "host: 'localhost', port: 4223";
  expect(code).toContain(address);
  const example = script(code.replace(address, `host: '127.0.0.1', port: ${daemon.port}`));
  await example.shows('Shown.');
  expect(daemon.screen.slice(1, 3)).toEqual(['Ada', 'Hello, LCD']);
  daemon.motion();
  await example.shows('sensor: Motion detected');
  expect([await example.kill('SIGINT'), example.stderr]).toEqual([0, '']);
});

test("the example for the simulator in the sandbox's manual runs", async () => {
  const code = codeBlocks('packages/sandbox/README.md', 'js').find((block) =>
    block.includes('startBrickDaemon'),
  );
  const example = script(code ?? '');
  expect([await example.exited, example.output]).toEqual([0, 'Hello\n']);
});

test("the library leaves a program's globals as they were", async () => {
  const daemon = await simulator();
  const rest = `globalThis.c = 'mine'; await show('hi'); await channel.close(); console.log(c, 'skip' in globalThis);`;
  const program = patientScript(daemon.port, rest);
  expect([await program.exited, program.output]).toEqual([0, 'mine false\n']);
});

test('a request that a lost connection left unanswered does not keep a program alive', async () => {
  const daemon = await simulator();
  daemon.repliesToLose = 1;
  const program = patientScript(
    daemon.port,
    `channel.endpoints[0].health.watch(({ state }) => state === 'down' && setImmediate(channel.close));`,
  );
  await until(() => daemon.repliesToLose === 0);
  await daemon.close();
  expect(await until(() => !program.isRunning && program.exited)).toBe(0);
});

test('a pending connection does not keep a program alive', async () => {
  const program = patientScript(await deadPort(), 'setTimeout(channel.close, 100);');
  expect(await until(() => !program.isRunning && program.exited)).toBe(0);
});

test('a host that never answers is given up on', async () => {
  const hub = new HubProcess({ files: cfg(await deadPort()), args: ['--set', 'tf.timeoutMs=100'] });
  expect(await hub.shows('No connection')).toContain('it does not answer');
});
