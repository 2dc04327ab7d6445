import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { describeWith } from '@chat/rig';
import { type Fault, FAULTS } from '../soak/src/faults.js';
import { soak } from '../soak/src/soak.js';
import { hasPassed } from '../soak/src/verdict.js';

describeWith(['ngircd', 'nats-server', 'prlimit', 'python3'], 'a short soak run', () => {
  test('misses no accepted message in silence and keeps the order, through each kind of fault', async () => {
    const kinds = Object.keys(FAULTS);
    const result = await soak({ seed: 1, messages: 2_000, faults: kinds.length });
    const clean = { missingUnannounced: { count: 0, first: [] }, outOfOrder: { count: 0, first: [] } };
    expect(result).toMatchObject({ accepted: 2_000, near: { ...clean, arrived: 2_000 }, far: clean });
    expect(result.far.missingAnnounced).toBeGreaterThan(0);
    expect(Object.keys(result.faults).sort()).toEqual(kinds.sort());
  }, 300_000);

  test('fails if a backlog is lost', async () => {
    const loseBacklog: Fault = async ({ sender, proxies }, flow) => {
      await proxies.near.close();
      await flow();
      await sender.restart('SIGKILL', () => rmSync(join(sender.dir, 'data'), { recursive: true }));
      await proxies.near.open();
    };
    const { near } = await soak({ seed: 1, messages: 200, faults: 1, kinds: { loseBacklog } });
    expect(near.missingUnannounced.count).toBeGreaterThanOrEqual(40);
    expect(hasPassed(near)).toBe(false);
  }, 180_000);
});
