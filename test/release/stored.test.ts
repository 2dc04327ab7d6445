import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { HubProcess, IrcClient, later, ROOT, shared, tempDir } from '@chat/rig';
import { startAedes } from '@chat/rig/aedes';
import { reserve } from '@chat/rig/ports';
import { startBrickDaemon, startIrcServer } from '@chat/sandbox';
import { until } from '@chat/testkit';

// A backlog belongs to an endpoint, whose id holds the port. So these are fixed, and other test runs take turns.
const ports = shared(async () => {
  const ports = { irc: 9667, mqtt: 9883, tf: 9223 };
  for (const port of Object.values(ports)) await until(() => reserve(port), 50_000);
  return ports;
});

const late = (line: string) => `[2025-01-15 12:00:SS] ${line}`;

test.each(['stopped', 'killed'])(
  'delivers, once, the backlog of a hub of 1.0.0 that was %s',
  async (data) => {
    const dir = tempDir();
    cpSync(join(ROOT, 'test/release/stored'), dir, { recursive: true });
    const irc = await startIrcServer({ port: ports().irc });
    later(irc.close);
    const alice = await IrcClient.join(irc.port, 'alice', ['#osgichat', '#dev']);
    const heard = (channel) => alice.texts(channel).map((text) => text.replace(/:\d\d]/, ':SS]'));
    const daemon = await startBrickDaemon({ port: ports().tf });
    later(() => daemon.close());
    const { aedes } = await startAedes({ port: ports().mqtt });
    const published = [];
    aedes.on('publish', ({ topic, payload }, client) => client && published.push(`${topic} ${payload}`));

    const hub = new HubProcess({ dir, args: ['--data', data], env: { TZ: 'UTC' } });
    await hub.run('send today');
    await until(() => {
      expect(heard('#osgichat')).toEqual([
        late('<ann> first'),
        late('* ann waves'),
        late('<ann> Grüße 🌍'),
        '<shell> today',
      ]);
      expect(heard('#dev')).toEqual([late('<ann> for developers')]);
      expect(published).toEqual([
        'home/display [main] ann: first',
        'home/display [main] ann: waves',
        'home/display [main] ann: Grüße 🌍',
        'home/display [main] shell: today',
      ]);
      expect(daemon.screen[2]).toBe('today');
    });
    expect(await hub.run('search delivered')).toContain('ann: delivered before');
    expect(await hub.run('history')).toMatch(/delivered before[^]*first[^]*Grüße 🌍[^]*today/);
    expect([await hub.end(), hub.stderr]).toEqual([0, '']);
  },
);
