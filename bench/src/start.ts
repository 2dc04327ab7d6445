import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Child, HubProcess, IrcClient, startNgircd, tempDir } from '@chat/rig';
import { ircSettings, residentMegabytes } from './bridge.js';
import { type Figure, medians, type Scale } from './figure.js';

const IDLE_MS = 15_000;

export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  const { port } = await startNgircd();
  const alice = await IrcClient.join(port);
  const dir = tempDir();
  const startBare = (): Child =>
    new Child(process.execPath, ['-e', 'console.log("ready"); process.stdin.resume()']);
  const startHub = (): Child => {
    const hub = new HubProcess({ dir, files: { 'etc/connector.irc.cfg': ircSettings(port) } });
    // With piped input there is no prompt. The answer to the first command comes at the same moment.
    hub.type('echo ready');
    return hub;
  };
  const untilReady = (start: () => Child) => async () => {
    const began = performance.now();
    const child = start();
    while (!child.stdout.includes('ready')) await once(child.process.stdout, 'data');
    const time = performance.now() - began;
    await child.kill();
    return time;
  };
  const time = await medians(rounds * 3, { hub: untilReady(startHub), bare: untilReady(startBare) });

  const idle = (start: () => Child, settled: () => Promise<void>) => async () => {
    const child = start();
    await settled();
    const size = residentMegabytes(child);
    await child.kill();
    return size;
  };
  const size = await medians(Math.min(rounds, 3), {
    hub: idle(startHub, () => alice.meets().then(() => sleep(of(IDLE_MS)))),
    bare: idle(startBare, () => sleep(1_000)),
  });
  const name = 'bare node';
  return [
    {
      work: 'Start to prompt',
      unit: 'ms',
      ours: time.hub,
      baseline: { name, value: time.bare },
      target: { atMost: 8 },
    },
    {
      work: 'Idle RSS',
      unit: 'MB',
      ours: size.hub,
      baseline: { name, value: size.bare },
      target: { atMost: 2.3 },
    },
  ];
}
