import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, test } from '@jest/globals';
import { until } from '@chat/testkit';
import {
  Child,
  describeWith,
  freePort,
  IrcClient,
  isListening,
  shared,
  startNgircd,
  TcpProxy,
} from './index.js';
import { reserve } from './ports.js';

test('keeps a port from other processes before its server starts, and while that is down', async () => {
  const proxy = await TcpProxy.start(await freePort());
  await proxy.close();
  const ports = [await freePort(), proxy.port];
  const script = `const { reserve } = await import('${new URL('../dist/ports.js', import.meta.url)}');
    console.log(await reserve(${ports[0]}), await reserve(${ports[1]}));`;
  const other = new Child(process.execPath, ['--input-type=module', '--eval', script], { env: {} });
  await other.exited;
  expect(other.output).toBe('false false\n');
  await proxy.open();
  expect(await isListening(proxy.port)).toBe(true);
});

test('does not hand out a port that a stranger listens on', async () => {
  const stranger = createServer().listen(0, '127.0.0.1').unref();
  await once(stranger, 'listening');
  expect(await reserve(stranger.address().port)).toBe(false);
  stranger.close();
});

describe('a shared server', () => {
  const proxy = shared(async () => TcpProxy.start(await freePort()));
  test.each(['first', 'second'])('is there for the %s test', async () => {
    expect(await isListening(proxy().port)).toBe(true);
  });
});

describeWith(['ngircd'], 'the rig', () => {
  test('cuts one client off through the proxy while another stays', async () => {
    const server = await startNgircd();
    const proxy = await TcpProxy.start(server.port);
    const alice = await IrcClient.join(server.port);
    const bob = await IrcClient.join(proxy.port, 'bob');
    await alice.meets('bob');
    bob.say('hello');
    await until(() => expect(alice.texts()).toEqual(['hello']));
    proxy.cut();
    await alice.sees(/^:bob!\S+ QUIT/);
    expect(await alice.names()).toEqual(['alice']);
  });
});
