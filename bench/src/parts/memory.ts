import assert from 'node:assert/strict';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { binOf, Child, cleanUp, freePort, HubProcess, ROOT } from '@chat/rig';
import { between } from '../bridge.js';
import { type Figure, inTurns, median, milliseconds, type Pair, type Scale } from '../figure.js';
import { folderWith, residentMegabytes, startHub } from '../hub.js';
import { CHAT_NETWORKS, settingsOf, startIrc, startSide } from '../networks.js';
import { showsAll } from '../shown.js';
import { Talk } from '../talk.js';

const IDLE_MS = 15_000;
const APPS = {
  hub: [binOf()],
  smaller: [join(ROOT, 'bench/baselines/smaller-app.js')],
  bare: ['-e', 'console.log("ready"); process.stdin.resume()'],
};

/** Resolves once it takes commands. Piped input gets no prompt, so the answer to a command stands for it. */
async function startApp(args: readonly string[], cwd: string): Promise<Child> {
  const child = new Child(process.execPath, args, { cwd });
  child.process.stdin.write('echo ready\n');
  const signal = AbortSignal.timeout(60_000);
  while (!child.stdout.includes('ready')) await once(child.process.stdout, 'data', { signal });
  return child;
}

async function onIrc(args: readonly string[]): Promise<Child> {
  const irc = await startIrc();
  const child = await startApp(args, folderWith(settingsOf(irc)));
  await irc.alice.meets();
  return child;
}

/** It has posted a line on each, as some load their HTTP client only then. */
async function onAllNetworks(): Promise<Child> {
  const sides = await Promise.all(CHAT_NETWORKS.map((name) => startSide(name)));
  const [hub, mark] = [await startHub(settingsOf(...sides)), Talk.mark()];
  await sides[0]?.say(mark);
  for (const side of sides.slice(1)) await showsAll(side, [mark]);
  return hub;
}

/** The IRC relay with a third server that is never started, so that every message also waits for that. */
async function waiting(total: number): Promise<Pair> {
  const [from, to, port] = [await startIrc(), await startIrc(), await freePort()];
  const dir = folderWith({ ...settingsOf(from, to), 'connector.irc~absent': { server: '127.0.0.1', port } });
  const hub = new HubProcess({ args: ['--headless'], dir });
  await Promise.all([from.alice.meets(), to.alice.meets()]);
  const [traffic, sizes] = [between(from, to), [] as number[]];
  while (sizes.length < 100)
    sizes.push(await traffic.rate(total / 100, 2_000).then(() => residentMegabytes(hub)));
  await hub.kill();
  assert.ok(
    hub.stderr.includes(`${total} messages for irc://127.0.0.1:${port}/`),
    'all of them were waiting',
  );
  return { ours: median(sizes.slice(-3)), baseline: median(sizes.slice(7, 10)) };
}

export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  const dir = folderWith(settingsOf(await startIrc()));
  const timeOf = (args: readonly string[]) => async () => {
    const started = startApp(args, dir);
    return milliseconds(() => started).finally(async () => (await started).kill());
  };
  const start = await inTurns(rounds ** 2, timeOf(APPS.hub), timeOf(APPS.bare));

  // Idle processes do not disturb each other, so the copies of all rounds wait together.
  const starts = [
    onAllNetworks,
    () => onIrc(APPS.hub),
    () => onIrc(APPS.smaller),
    () => startApp(APPS.bare, dir),
  ];
  const idle = await Promise.all(starts.map((one) => Promise.all(Array.from({ length: rounds }, one))));
  await sleep(of(IDLE_MS));
  const [all = NaN, hub = NaN, smaller = NaN, bare = NaN] = idle.map((copies) =>
    median(copies.map(residentMegabytes)),
  );
  await cleanUp();
  return [
    {
      work: 'Seven networks idle, beside Node',
      unit: ' MB',
      ours: all,
      baseline: bare,
      target: { atMost: 3 },
    },
    {
      work: 'Unconfigured bundles, beside none',
      unit: ' MB',
      ours: hub,
      baseline: smaller,
      target: { atMost: 1.1 },
    },
    { work: '500,000 waiting, beside 50,000', unit: ' MB', ...(await waiting(of(500_000))) },
    { work: 'Start, beside Node', unit: ' ms', ...start },
  ];
}
