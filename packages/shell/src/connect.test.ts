import { PassThrough } from 'node:stream';
import { join } from 'node:path';
import {
  ChatBroker,
  ChatListener,
  createMessage,
  defineBundle,
  defineComponent,
  EndpointHealth,
  provideEndpoint,
} from '@chat/api';
import broker from '@chat/broker';
import { Child, codeBlocks, ROOT } from '@chat/rig';
import { conformanceSuite, until } from '@chat/testkit';
import { expect, test } from '@jest/globals';
import { connectShell } from './index.js';
import { Sink } from '../test/shell.fixture.js';

let streams = { input: new PassThrough(), output: new Sink() };

const plain = defineComponent({
  name: 'plain',
  needs: { broker: ChatBroker },
  provides: [ChatListener, EndpointHealth],
  async activate({ broker }, { provide, defer }) {
    const channel = await connectShell(streams, broker.send);
    defer(channel.close);
    for (const endpoint of channel.endpoints) provideEndpoint(provide, endpoint);
  },
});

const suite = conformanceSuite({
  bundles: { broker, shell: defineBundle({ components: [plain] }) },
  channel: 'shell',
  showsOwnWords: true,
  // For a shell, the far side is away while nobody reads its output.
  isServer: true,
  async startFarSide() {
    const { input, output } = (streams = { input: new PassThrough(), output: new Sink() });
    return {
      config: {},
      say: async (text) => input.write(`send ${text}\n`),
      heard: () => output.text.split('\n'),
      goAway: async () => output.stall(),
      comeBack: async () => output.flow(),
      isConnected: () => input.listenerCount('data') > 0,
      close: async () => void input.destroy(),
    };
  },
});
for (const [name, check] of suite) test(name, check);

test('rejects with CLOSED what it could not print when it closes, and after', async () => {
  const output = new Sink();
  const { listener, close } = await connectShell({ input: new PassThrough(), output }, () => undefined);
  const show = () => listener.onMessage(createMessage({ senderId: 'a', sender: 'a', message: 'hi' }));
  output.stall();
  await Promise.all([expect(show()).rejects.toMatchObject({ code: 'CLOSED' }), close()]);
  await expect(show()).rejects.toMatchObject({ code: 'CLOSED' });
});

test("the README's example runs, and ends by itself", async () => {
  const [code = ''] = codeBlocks('packages/shell/README.md', 'js');
  const cwd = join(ROOT, 'apps/all-in-one');
  const child = new Child(process.execPath, ['--input-type=module', '-e', code], { cwd });
  child.process.stdin.write('send hello\nexit\n');
  expect(await child.exited).toBe(0);
  expect(child.output).toMatch(/^\S+ shell: hello\n\S+ parrot: HELLO\n$/);
});

test('a terminal that was left with Ctrl-D takes another shell', async () => {
  process.env.TERM = 'xterm';
  const input = Object.assign(new PassThrough(), { isTTY: true });
  const output = Object.assign(new Sink(), { isTTY: true });
  const said = [];
  const send = async ({ message }) => void said.push(message);
  const first = await connectShell({ input, output, onExit: () => said.push('left') }, send);
  input.write('\x04');
  await until(() => said.length > 0);
  await first.close();
  const second = await connectShell({ input, output, onExit: () => said.push('left again') }, send);
  input.write('send back\r');
  await until(() => said.length > 1);
  expect(said).toEqual(['left', 'back']);
  await second.close();
});
