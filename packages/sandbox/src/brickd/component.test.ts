import { expect, test } from '@jest/globals';
import { ChatBroker, defineBundle } from '@chat/api';
import broker from '@chat/broker';
import { isListening, later } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import tinkerforge from '@chat/tinkerforge';
import { tf } from './component.js';
import { startDaemon } from './daemon.js';

const start = () =>
  startHub({ bundles: { broker, tinkerforge, sandbox: defineBundle({ components: [tf] }) } });

test('draws the display in a box once it has what was sent', async () => {
  const hub = await start();
  await hub.send('Hi there', { time: new Date(2020, 0, 1, 9, 5, 7).getTime() });
  expect((await hub.run('sim:lcd')).split('\n')).toEqual([
    '┌────────────────────┐',
    '│09:05:07            │',
    '│tester              │',
    '│Hi there            │',
    '│                    │',
    '└────────────────────┘',
  ]);
  expect(hub.announcements).toEqual([expect.stringMatching(/simulated.*etc\/tf\.cfg/)]);
});

test('counts each motion and each press, however soon they follow the start and one another', async () => {
  const hub = await start();
  for (const line of ['sim:motion', 'sim:motion', 'sim:motion', 'sim:button 0']) await hub.run(line);
  expect(await hub.run('sim:button 0')).toMatch(/ \+2│\n│sensor +│\n│Motion detected/);
});

test('swaps in the other devices', async () => {
  const hub = await start();
  for (const line of ['sim:plug lcd128x64', 'sim:plug motion', 'sim:unplug lcd20x4']) await hub.run(line);
  expect(await hub.run('sim:unplug motion2')).toBe('Plugged in: lcd128x64 (UID Big), motion (UID Mo1).');
  await hub.run('sim:motion');
  expect(await hub.run('sim:lcd')).toMatch(/Motion detected[^]*\[Back\]/);
});

test.each(['stop', 'restart', 'rubbish'])('provokes the fault %s, and mends it', async (fault) => {
  const hub = await start();
  await hub.run('sim:lcd');
  await hub.run(`sim:fault ${fault}`);
  await hub.send('meanwhile');
  await until(() => hub.log.some(({ text }) => text.startsWith('Lost LCD')));
  await hub.run('sim:fault none');
  await until(async () => expect(await hub.run('sim:lcd')).toContain('meanwhile'));
});

test('keeps its port while it is stopped, so that it can always return', async () => {
  const hub = await start();
  await hub.run('sim:lcd');
  await hub.run('sim:fault stop');
  const [, port] = await until(async () => /127\.0\.0\.1:(\d+)/.exec(await hub.run('sim:lcd')));
  expect(await isListening(Number(port))).toBe(true);
});

test('lets nothing through while it is silent', async () => {
  const hub = await start();
  const inbox = hub.listen();
  for (const line of ['sim:motion', 'sim:fault silence', 'sim:motion', 'sim:fault none', 'sim:motion'])
    await hub.run(line);
  expect(inbox).toHaveLength(2);
});

test('says so when the hub does not reach what it shows', async () => {
  const hub = await start();
  await hub.run('sim:lcd');
  await hub.run('sim:fault stop');
  expect(await hub.run('sim:lcd')).toContain("The hub's lcd is down: no connection to Brick Daemon");
});

test('stays while the broker is stopped', async () => {
  const hub = await start();
  await hub.bundles.stop('broker');
  expect(hub.components.diagnose('tf.motion')).toMatch(/^tf.motion waits for ChatBroker, [^;]*$/);
  await until(async () => expect(await hub.run('sim:lcd')).toContain('No messages yet'));
});

test('explains wrong use', async () => {
  const hub = await start();
  await expect(hub.run('sim:button')).rejects.toThrow('sim:button takes one of 0, 1, 2, 3.');
  await expect(hub.run('sim:button 4')).rejects.toThrow('sim:button takes one of 0, 1, 2, 3.');
  await expect(hub.run('sim:fault rubish')).rejects.toThrow('Did you mean "rubbish"?');
  await hub.run('sim:unplug lcd20x4');
  await expect(hub.run('sim:lcd')).rejects.toThrow('Try: sim:plug lcd20x4');
  await hub.run('sim:unplug motion2');
  await expect(hub.run('sim:motion')).rejects.toThrow('Try: sim:plug motion2');
});

test('makes way for a daemon that the user configures, and returns when that is removed', async () => {
  const hub = await start();
  await hub.run('sim:lcd');
  const own = await startDaemon();
  later(() => own.close());
  await hub.configure('tf', own.settings);
  await hub.send('on the real one');
  await until(() => own.screen[2] === 'on the real one');
  // The row shows before the drawing is complete, and only that confirms the message.
  await hub.get(ChatBroker).drain({ id: 'lcd', timeoutMs: 20_000 });
  await until(() => expect(hub.run('sim:lcd')).rejects.toMatchObject({ code: 'NO_SIMULATOR' }));
  await hub.configure('tf', undefined);
  await until(async () => expect(await hub.run('sim:lcd')).toContain('No messages yet'));
  expect(hub.warnings()).toEqual([]);
});
