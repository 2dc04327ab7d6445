import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { describeWith, HubProcess, startNatsCluster } from '@chat/rig';
import { until } from '@chat/testkit';
import { at, numbered, outsider, plainNode, texts } from '../../packages/nats/test/nats.fixture.js';

const SAID = { a: numbered(4_000, 'a'), b: numbered(4_000, 'b'), c: numbered(2_000, 'c') };
const PATIENCE_MS = 120_000;

const byOrigin = (heard: string[]) =>
  Object.fromEntries(Object.keys(SAID).map((node) => [node, heard.filter((text) => text.startsWith(node))]));

describeWith(['nats-server'], 'three hubs on a cluster of three', () => {
  test('get 10,000 messages once each and in order, while the leader is killed and a hub restarts', async () => {
    const cluster = await startNatsCluster();
    const servers = at(...cluster);
    // It has no broker, which would hide a repeat in the stream.
    const witness = await plainNode(cluster[0], 'witness', { servers, replicas: 3 });
    const start = (node: string, dir?: string) =>
      new HubProcess({
        app: 'display-service',
        dir,
        files: { 'etc/nats.cfg': `servers=${servers}\nnode=${node}\n` },
      });
    const hubs = { a: start('a'), b: start('b'), c: start('c') };
    await until(async () => (await hubs.a.run('nodes')).match(/nats:chat +up/g)?.length === 4, PATIENCE_MS);
    const { streams } = await outsider(cluster[0]);
    const sendHalf = (half: number) => {
      for (const [node, all] of Object.entries(SAID)) {
        const part = all.slice((half * all.length) / 2, ((half + 1) * all.length) / 2);
        hubs[node].type(part.map((text) => `send ${text}`).join('\n'));
      }
    };

    const leader = cluster[Number((await streams.info('chat')).cluster!.leader!.slice(1))];
    sendHalf(0);
    await until(() => witness.heard.length >= 500, PATIENCE_MS);
    await leader.stop('SIGKILL');
    expect(witness.heard.length).toBeLessThan(5_000);
    await hubs.c.run('', PATIENCE_MS);
    expect(await hubs.c.kill('SIGTERM')).toBe(0);
    hubs.c = start('c', hubs.c.dir);
    sendHalf(1);

    const lastOnes = Object.values(SAID).map((all) => all.at(-1));
    await until(() => lastOnes.every((last) => texts(witness.heard).includes(last!)), PATIENCE_MS);
    expect(byOrigin(texts(witness.heard))).toEqual(SAID);
    for (const hub of Object.values(hubs)) {
      for (const last of lastOnes) await hub.shows(`shell: ${last}\n`, 0, PATIENCE_MS);
    }
    for (const { stdout } of [hubs.a, hubs.b]) {
      expect(byOrigin(stdout.match(/(?<=shell: )\w+$/gm)!)).toEqual(SAID);
    }
    // The console of the restarted hub was gone for a moment before its link, so its journal is asked.
    expect(await hubs.c.end()).toBe(0);
    const { dir } = hubs.c;
    expect(await new HubProcess({ app: 'display-service', dir, args: ['export', 'all.jsonl'] }).end()).toBe(
      0,
    );
    const lines = readFileSync(join(dir, 'all.jsonl'), 'utf8').trimEnd().split('\n');
    expect(byOrigin(texts(lines.map((line) => JSON.parse(line))))).toEqual(SAID);
  }, 300_000);
});
