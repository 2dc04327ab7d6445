import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Child, freePort, HubProcess, writeFiles } from '@chat/rig';
import { hubRelay, startBridge } from './bridge.js';
import { type Figure, medians, type Scale } from './figure.js';
import type { Traffic } from './traffic.js';

const TOKEN = 'the-token-of-this-benchmark';
const UPLOAD_BYTES = 25 * 1024 * 1024;
const EVERY_MS = 5;
/** Between two runs of a job, which keeps it below the web's rate limit. */
const PAUSE_MS = 100;

type Job = () => Promise<void>;

/** The 99th percentile of the delay from IRC to IRC, while each job runs again and again. */
async function delayDuring(traffic: Traffic, count: number, jobs: readonly Job[]): Promise<number> {
  const measured = new AbortController();
  const repeat = async (job: Job): Promise<void> => {
    while (!measured.signal.aborted) await job().then(() => sleep(PAUSE_MS));
  };
  const [delays] = await Promise.all([
    traffic.delays(count, EVERY_MS).finally(() => measured.abort()),
    ...jobs.map(repeat),
  ]);
  return delays.toSorted((a, b) => a - b)[Math.ceil(count * 0.99) - 1] ?? NaN;
}

/** Each runs in a process of its own, so that it does not hold up the clients that measure. */
function jobsFor({ dir }: HubProcess, port: number): Record<'search' | 'exportAll' | 'upload', Job> {
  const succeeds = async (child: Child, printed: RegExp): Promise<void> => {
    assert.equal(await child.exited, 0, child.output);
    assert.match(child.output, printed);
  };
  const curl = (path: string, ...args: string[]): Child => {
    const common = ['-sS', '--fail-with-body', '--noproxy', '*', '-H', `Authorization: Bearer ${TOKEN}`];
    return new Child('curl', [...common, ...args, `http://127.0.0.1:${port}/api/${path}`], { cwd: dir });
  };
  writeFiles(dir, { 'large.bin': randomBytes(UPLOAD_BYTES) });
  return {
    // Two words that every message has, and one that only the oldest has, so that the whole history is searched.
    search: () => succeeds(curl('history?search=line+chat+0'), /message 0 is/),
    async exportAll() {
      const [child, file] = [
        new HubProcess({ dir, args: ['export', 'backup.jsonl'] }),
        join(dir, 'backup.jsonl'),
      ];
      assert.equal(await child.exited, 0, child.output);
      assert.ok((await stat(file)).size > 0, 'the export has messages');
      await rm(file);
    },
    upload: () => succeeds(curl('message', '-F', 'gateway=uploads', '-F', 'file=@large.bin'), /large\.bin/),
  };
}

export async function measure({ rounds, of }: Scale): Promise<Figure[]> {
  const port = await freePort();
  const { traffic, child } = await startBridge(hubRelay({ 'etc/web.cfg': `port=${port}\ntoken=${TOKEN}\n` }));
  await child.shows('Listening on');
  const { search, exportAll, upload } = jobsFor(child, port);
  await traffic.run(of(100_000), 2_000);
  // It waits until the index is complete, after which the hub is at rest.
  await search();

  const count = of(1_000);
  const delay = await medians(Math.min(rounds, 3), {
    atRest: () => delayDuring(traffic, count, []),
    busy: () => delayDuring(traffic, count, [search, exportAll, upload]),
  });
  return [
    {
      work: 'IRC to IRC, 99th percentile, during searches, exports and uploads',
      unit: 'ms',
      ours: delay.busy,
      baseline: { name: 'at rest', value: delay.atRest },
      target: { atMostMore: 50 },
    },
  ];
}
