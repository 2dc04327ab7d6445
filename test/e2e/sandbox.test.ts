import { existsSync, readFileSync } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { join } from 'node:path';
import { binary, Child, describeWith, HubProcess, IrcClient, later, tempDir } from '@chat/rig';
import { startIrcServer } from '@chat/sandbox';
import { until } from '@chat/testkit';
import { expect, test } from '@jest/globals';

const ADDRESS = /IRC server at 127\.0\.0\.1:(\d+)/;

async function ircPort(hub: HubProcess, from = 0) {
  return Number(ADDRESS.exec(await hub.shows(ADDRESS, from))?.[1]);
}

test('a first run says what stands in, delivers a piped line, and ends without a warning', async () => {
  const hub = new HubProcess();
  hub.type('send Hi there\nsim:lcd');
  expect(await hub.end()).toBe(0);
  expect(hub.stderr).toBe('');
  expect(hub.stdout).toMatch(/^Sandbox: stand-in IRC server at .* #osgichat.* etc\/connector\.irc\.cfg$/m);
  expect(hub.stdout).toMatch(/shell: Hi there\n[^]*│Hi there +│/);
  const next = new HubProcess({ dir: hub.dir, args: ['--no-sandbox'] });
  expect(await next.run('status')).not.toContain('irc:');
});

test('the IRC server gives way to a configured one, and comes back', async () => {
  const hub = new HubProcess();
  const alice = await IrcClient.join(await ircPort(hub));
  await alice.meets();
  const real = await startIrcServer();
  later(real.close);
  const bob = await IrcClient.join(real.port, 'bob');
  await hub.run(`config:set connector.irc server=127.0.0.1 port=${real.port}`);
  await Promise.all([bob.meets(), alice.sees('The sandbox has stopped'), hub.shows('is configured now')]);
  expect(await hub.run('status')).not.toContain('away');
  const from = hub.output.length;
  hub.type('config:delete connector.irc');
  await (await IrcClient.join(await ircPort(hub, from))).meets();
  expect(hub.stderr).toBe('');
});

describeWith(['ii'], 'a real IRC client in the sandbox', () => {
  test('talks with the shell, the display and the sensor', async () => {
    const hub = new HubProcess();
    const [port, dir] = [await ircPort(hub), tempDir()];
    await (await IrcClient.join(port, 'watcher')).meets();
    new Child(binary('ii'), ['-s', '127.0.0.1', '-p', String(port), '-n', 'ada', '-i', dir]);
    const path = (name: string) => join(dir, '127.0.0.1', name);
    const reads = (name: string, text: string) =>
      until(() => readFileSync(path(name), 'utf8').includes(text));
    await reads('out', 'Welcome');
    await appendFile(path('in'), '/j #osgichat\n');
    await reads('#osgichat/out', 'has joined');
    await until(() => existsSync(path('#osgichat/in')));
    await appendFile(path('#osgichat/in'), 'Hello from ii\n');
    await hub.shows('ada: Hello from ii');
    expect(await hub.run('send Hi there\nsim:lcd')).toContain('│Hi there');
    await reads('#osgichat/out', '<osgichat> <shell> Hi there');
    hub.type('sim:motion');
    await Promise.all([hub.shows('sensor: Motion detected'), reads('#osgichat/out', 'Motion detected')]);
    expect(await hub.run('sim:lcd')).toContain('│Motion detected');
  });
});
